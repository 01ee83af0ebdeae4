import { and, apply, type Expr, is } from "../model/expr.js";
import { below, type Field } from "../model/pool.js";
import { onMeeting, type Reactant, type Rule } from "../model/ruleset.js";
import { next, type Oscillator, ofSpecies, PHASES } from "./oscillator.js";

/** How many sightings in a row move a molecule on. A longer filter tolerates more X, so this sets the paper's ε. */
export const FILTER_LENGTH = 4;

/** Where a filter's state is kept. */
export interface Filter {
  readonly layer: string;
  readonly pool: string;
  readonly phase: string;
  readonly run: string;
}

export function filterFields({ layer, phase, run }: Filter): Field[] {
  return [
    { name: phase, ...below(3), start: 0, layer, recovers: true, tags: ["p0", "p1", "p2"] },
    {
      name: run,
      ...below(FILTER_LENGTH),
      start: 0,
      layer,
      recovers: true,
      tags: Array.from({ length: FILTER_LENGTH }, (_, length) => `r${length}`),
    },
  ];
}

/**
 * Turns "most molecules are A(i)" into "all molecules are in phase i" (paper, section 5.2). The paper
 * counts every A(i + 1) and resets on anything else. Heeding only aggressive molecules, which are rare
 * until their species dominates, slips far less often at the sizes that can be simulated.
 */
export function filterRules({ layer, pool, phase, run }: Filter, oscillator: Oscillator): Rule[] {
  const last = FILTER_LENGTH - 1;
  const aggressive = (species: number): Reactant => ofSpecies(oscillator, species, oscillator.aggressive);
  return PHASES.flatMap((i) => {
    const waiting = (runs: Expr): Reactant => ({ pool, guard: and(is(phase, i), runs) });
    return [
      onMeeting({ layer, purpose: "count a sighting" }, waiting(apply("<", run, last)), aggressive(next(i)), {
        [run]: apply("+", run, 1),
      }),
      onMeeting({ layer, purpose: "enter the next phase" }, waiting(is(run, last)), aggressive(next(i)), {
        [phase]: next(i),
        [run]: 0,
      }),
      onMeeting({ layer, purpose: "start counting again" }, waiting(apply(">", run, 0)), aggressive(i), {
        [run]: 0,
      }),
    ];
  });
}
