import { printable } from "../../model/diagnostic.js";
import type { SimulationResults } from "../results.js";
import { APPROXIMATE, countsText, plural, rounds } from "./words.js";

export function simulationLines({ runs, planned, approximate }: SimulationResults): string[] {
  return [
    ...runs.flatMap(({ seed, time, events, silentSince, observables, counts }) => {
      const present = Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
      const silence = silentSince === undefined ? "" : `, silent since round ${rounds(silentSince)}`;
      return [
        `seed ${seed}: ${plural(events, "event")} in ${rounds(time)} rounds${silence}`,
        `  ${countsText(Object.keys(observables).length > 0 ? observables : present) || "no molecules are left"}`,
      ];
    }),
    ...(runs.length < planned ? [`${runs.length} of ${plural(planned, "planned run")}`] : []),
    ...(approximate ? [APPROXIMATE] : []),
  ];
}

export function simulationText(results: SimulationResults): string {
  return simulationLines(results)
    .map((line) => `${printable(line)}\n`)
    .join("");
}
