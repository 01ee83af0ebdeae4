import { OFF } from "../model/expr.js";
import { type Source, type SourceNeeds, sourceFlag } from "./source.js";

const SEEDS = 3;

/** A few X in the initial mixture, for a lab that can pipette them. */
export function seeded({ flag }: SourceNeeds): Source {
  return {
    fields: [sourceFlag(flag, OFF)],
    rules: [],
    seed: { flag, count: SEEDS },
    startRounds: 0,
    stops: false,
  };
}
