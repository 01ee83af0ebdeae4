import { type Filter, filterFields, filterRules } from "../../clocks/filter.js";
import {
  next,
  type Oscillator,
  ofSpecies,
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

/** The source acts on the oscillator at this share of the oscillator's own rate. Measured, not proved. */
const SOURCE_SHARE = 0.3;

/** The filter molecules that have entered a phase and seen nothing of the next. */
export function tick(phase: number): Reactant {
  return { pool: FILTER.pool, guard: and(is(FILTER.phase, phase), is(FILTER.run, 0)) };
}

export function compactClock(source: Source, c: number): Ruleset {
  const rate = oscillatorRate(c);
  const aggressive = (phase: number): Reactant => ofSpecies(OSCILLATOR, phase, OSCILLATOR.aggressive);
  return {
    pools: [
      { name: SOURCE.pool, prefix: "", fields: source.fields, ...(source.seed && { seed: source.seed }) },
      { name: OSCILLATOR.members.pool, prefix: "", fields: oscillatorFields(OSCILLATOR) },
      { name: FILTER.pool, prefix: "Filter", fields: filterFields(FILTER) },
    ],
    rules: [
      ...source.rules,
      ...oscillatorRules(OSCILLATOR, rate, { pool: SOURCE.pool, guard: SOURCE.flag }, SOURCE_SHARE * rate),
      ...filterRules(FILTER, (phase) => ({ raises: aggressive(next(phase)), resets: aggressive(phase) })),
    ],
  };
}
