import { OFF, ON } from "../model/expr.js";
import { onMeeting } from "../model/ruleset.js";
import { FILTER_LENGTH } from "./filter.js";
import { SOURCE_LAYER, type Source, type SourceNeeds, sourceFlag } from "./source.js";

/** X + X → X + spent. About n/t are left at time t, and the last one never goes (paper, section 5.2). */
export function eliminate({ pool, flag, n }: SourceNeeds): Source {
  const X = { pool, guard: flag };
  return {
    fields: [sourceFlag(flag, ON)],
    rules: [onMeeting({ layer: SOURCE_LAYER, purpose: "two sources meet" }, X, X, { [flag]: OFF })],
    startRounds: 100 * n ** (1 / FILTER_LENGTH),
    stops: false,
  };
}
