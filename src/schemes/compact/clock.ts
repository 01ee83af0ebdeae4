import { type Filter, filterFields, filterRules } from "../../clocks/filter.js";
import {
  type Oscillator,
  oscillatorFields,
  oscillatorRate,
  oscillatorRules,
} from "../../clocks/oscillator.js";
import type { Source } from "../../clocks/source.js";
import { and, is, ON } from "../../model/expr.js";
import type { Reactant, Ruleset } from "../../model/ruleset.js";

/** The compact scheme's clock: the source, the oscillator and the filter, each on molecules of its own. */

export const SOURCE = { pool: "source", flag: "X" };
const OSCILLATOR: Oscillator = {
  layer: "oscillator",
  members: { pool: "oscillator", guard: ON },
  species: "species",
  aggressive: "aggressive",
};
const FILTER: Filter = { layer: "filter", pool: "filter", phase: "phase", run: "run" };

/** The filter molecules that have entered a phase and seen nothing of the next. */
export function tick(phase: number): Reactant {
  return { pool: FILTER.pool, guard: and(is(FILTER.phase, phase), is(FILTER.run, 0)) };
}

export function compactClock(source: Source, c: number): Ruleset {
  return {
    pools: [
      { name: SOURCE.pool, prefix: "", fields: source.fields, ...(source.seed && { seed: source.seed }) },
      { name: OSCILLATOR.members.pool, prefix: "", fields: oscillatorFields(OSCILLATOR) },
      { name: FILTER.pool, prefix: "Filter", fields: filterFields(FILTER) },
    ],
    rules: [
      ...source.rules,
      ...oscillatorRules(OSCILLATOR, oscillatorRate(c), { pool: SOURCE.pool, guard: SOURCE.flag }),
      ...filterRules(FILTER, OSCILLATOR),
    ],
  };
}
