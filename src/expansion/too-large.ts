import { PopcrnError } from "../model/diagnostic.js";
import { sizeOf } from "../model/pool.js";
import type { Ruleset } from "../model/ruleset.js";

/** How far an expansion got before it gave up. */
export interface Extent {
  readonly species: number;
  readonly reactions: number;
  /** Whether every species had been found by then. */
  readonly complete: boolean;
}

/** A whole number with commas. `toLocaleString` would load locale data, which slows every start. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export function roughly(count: number): string {
  return count < 1e7 ? grouped(Math.round(count)) : count.toExponential(1).replace("e+", "e");
}

/** The number of states that the fields allow, whether or not they can be produced. */
export function stateSpace({ pools }: Ruleset): number {
  return pools.reduce(
    (sum, pool) => sum + pool.fields.reduce((product, field) => product * sizeOf(field), 1),
    0,
  );
}

/** A ruleset that has no flat network within the limit. It can still be run and exported as rules. */
export class TooLarge extends PopcrnError {
  constructor(ruleset: Ruleset, { species, reactions, complete }: Extent, limit: number) {
    const estimate = complete
      ? `about ${roughly(species)} species and ${roughly(reactions)} reactions`
      : `an estimated size of up to ${roughly(stateSpace(ruleset))} species; the first ${roughly(species)} already make ${roughly(reactions)} reactions`;
    const onePool =
      ruleset.pools.length === 1 && ruleset.rules.some((rule) => rule.origin.line === undefined);
    super([
      {
        title: `the flat network is too large: it has ${estimate}, and the limit is ${roughly(limit)} reactions (--max-reactions)`,
        hint: `${onePool ? "use --scheme compact, or " : ""}export the rules as .json or .bngl; simulate and validate run them without expanding`,
      },
    ]);
  }
}
