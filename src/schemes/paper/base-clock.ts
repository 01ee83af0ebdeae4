import { filterFields, filterRules } from "../../clocks/filter.js";
import { oscillatorFields, oscillatorRules } from "../../clocks/oscillator.js";
import { not } from "../../model/expr.js";
import { AGENT, type Field } from "../../model/pool.js";
import type { Rule } from "../../model/ruleset.js";
import { agent, counterFields, counterRules } from "./counter.js";

/** The flag X. An agent that has it is the source in every clock, and takes part in all else as usual. */
export const SOURCE_FLAG = "source.X";

/** One clock of the hierarchy, as it would run at full speed. */
export interface Clock {
  /** The field that counts modulo m. */
  readonly counter: string;
  readonly fields: readonly Field[];
  /** The oscillator, the filter and the counter. At most one rule of each matches an ordered pair. */
  readonly layers: readonly (readonly Rule[])[];
}

/** Sections 5.1 and 5.2 of the paper: the oscillator, the clock modulo 3 that reads it, and the counter. */
export function baseClock(level: number, modulus: number, rate: number): Clock {
  const field = (name: string): string => `clock${level}.${name}`;
  const layer = (name: string): string => `clock ${level} ${name}`;
  const oscillator = {
    layer: layer("oscillator"),
    members: agent(not(SOURCE_FLAG)),
    species: field("species"),
    aggressive: field("aggressive"),
  };
  const filter = { layer: layer("filter"), pool: AGENT, phase: field("phase"), run: field("run") };
  const counter = {
    layer: layer("counter"),
    modulus,
    phase: filter.phase,
    trigger: field("T"),
    value: field("counter"),
  };
  return {
    counter: counter.value,
    fields: [...oscillatorFields(oscillator), ...filterFields(filter), ...counterFields(counter)],
    layers: [
      oscillatorRules(oscillator, rate, agent(SOURCE_FLAG)),
      filterRules(filter, oscillator),
      counterRules(counter),
    ],
  };
}
