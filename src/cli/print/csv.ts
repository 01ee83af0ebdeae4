import type { Numbered } from "../../validation/report.js";
import { trace } from "../../validation/trace.js";
import type { FinalState, Trial } from "../../validation/trial.js";

/** A name as a cell. One that a spreadsheet would take for a formula gets an apostrophe before it. */
function cell(name: string): string {
  const text = /^[=+\-@\t\r]/.test(name) ? `'${name}` : name;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Each run again, on a grid: the time, the observables and, for a flat network, every species. */
export function* csv(
  trial: Trial,
  runs: readonly Numbered<FinalState>[],
  points: number,
  numbered: boolean,
): Generator<string> {
  const { method } = trial.engine;
  const ids = method === "agent" ? [] : (trial.model.network?.species.map(({ id }) => id) ?? []);
  const observed = trial.observables.map(({ name }) => name);
  const names = observed.map((name) => (ids.includes(name) || name === "time" ? `count(${name})` : name));
  const mark = method === "leap" ? ["approximate"] : [];
  yield `${[...(numbered ? ["run"] : []), "time", ...names, ...ids, ...mark].map(cell).join()}\n`;
  for (const { run, seed, time } of runs) {
    for (const { time: now, observables, counts = {} } of trace(trial, seed, time, points, ids.length > 0)) {
      yield `${[...(numbered ? [run + 1] : []), now, ...observed.map((name) => observables[name]), ...ids.map((id) => counts[id]), ...mark.map(() => 1)].join()}\n`;
    }
  }
}
