import { loopDepth, type Program } from "../model/program.js";
import type { ClockMode, Model, Protocol } from "../model/protocol.js";

/** What a scheme makes of a program: something to run, and how to follow it as it runs. */
export interface Construction
  extends Pick<Model, "ruleset" | "program">,
    Pick<Protocol, "itineraries" | "startRounds" | "runRounds" | "clockStops"> {}

export type Construct = (program: Program, clock: ClockMode, n: number) => Construction;

/** About how long a tick lasts. Measured: the oscillator's rate is set so that this is well over c ln n. */
export function tickRounds(c: number, n: number): number {
  return 3 * c * Math.log(n);
}

/** A flat program may halve something in each pass, and so need log n of them. One with loops does that inside a pass. */
export function passesToAnswer(program: Program, n: number): number {
  return loopDepth(program) === 0 ? Math.log2(n) + 20 : 3;
}

/** A ruleset is the same for every n, so a source that dies out is fitted at this one and scales from there. */
const TYPICAL_POPULATION = 3000;
const LIFETIME_MARGIN = 2;

/** What the clock's source must know of a program whose passes take `passRounds`. */
export function demandOf(
  program: Program,
  passRounds: (n: number) => number,
): { depth: number; lifetime: number } {
  const depth = loopDepth(program);
  const rounds =
    LIFETIME_MARGIN * passesToAnswer(program, TYPICAL_POPULATION) * passRounds(TYPICAL_POPULATION);
  return { depth, lifetime: rounds / Math.log(TYPICAL_POPULATION) ** (depth + 2) };
}
