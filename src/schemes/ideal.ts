import { type Program, type Statement, statementsIn, type Thread } from "../model/program.js";
import type { ClockMode } from "../model/protocol.js";
import type { Construction } from "./scheme.js";

/** The statements at which the interpreter lets time pass, after the head of the outer loop. */
export function stopsOf(thread: Thread): Statement[] {
  return statementsIn(thread.body).filter(
    (statement) => statement.kind === "execute" || statement.kind === "branch",
  );
}

/** No construction at all: the reference interpreter runs the program as it stands. */
export function ideal(program: Program, _clock: ClockMode, n: number): Construction {
  const itineraries = program.threads.map((thread) => {
    const places = [thread, ...stopsOf(thread), { text: "end of the pass", line: thread.line }];
    const anywhere = places.map((_, slot) => slot);
    const shortest = stopsOf(thread).reduce(
      (least, stop) => Math.min(least, stop.kind === "execute" ? stop.rounds : least),
      program.c,
    );
    const slots = places.map(({ text, line }) => ({ label: text, line, next: anywhere }));
    return { thread: thread.name, field: `${thread.name}:slot`, slotRounds: shortest * Math.log(n), slots };
  });
  return { program, itineraries, startRounds: 0, runRounds: 0, clockStops: false };
}
