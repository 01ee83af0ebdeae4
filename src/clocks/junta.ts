import { and, apply, type Expr, is, not, OFF, ON, partner } from "../model/expr.js";
import { below, FLAG } from "../model/pool.js";
import type { Reactant, Rule, Update } from "../model/ruleset.js";
import { SOURCE_LAYER, type Source, type SourceNeeds, sourceFlag } from "./source.js";

const LEVEL = "source.level";
const CLIMBING = "source.climbing";

/**
 * Junta election after Gąsieniec and Stachowiak. A molecule climbs while it keeps meeting others at
 * least as high, so each level holds about the square of the share below it. One that has stopped
 * takes over any higher level that it hears of, and is no longer X. The first molecule to reach the
 * top level never hears of a higher one, so X never dies out.
 */
export function junta({ pool, flag, n }: SourceNeeds): Source {
  const top = Math.ceil(Math.log2(Math.log2(n))) + 2;
  const molecule = (...conditions: Expr[]): Reactant => ({ pool, guard: and(...conditions) });
  const rule = (
    purpose: string,
    first: Reactant,
    second: Reactant,
    when: Expr,
    update: Update,
    other: Update = {},
  ): Rule => ({
    origin: { layer: SOURCE_LAYER, purpose },
    rate: 1,
    first,
    second,
    ...(when !== ON && { when }),
    outcomes: [{ probability: 1, first: update, second: other }],
  });
  const fresh = and(CLIMBING, is(LEVEL, 0));
  const climber = molecule(CLIMBING, apply(">", LEVEL, 0));
  const stop = { [CLIMBING]: OFF };
  const climb = { [LEVEL]: apply("min", apply("+", LEVEL, 1), top), [CLIMBING]: apply("<", LEVEL, top - 1) };
  const levels = Array.from({ length: top }, (_, level) => level);
  return {
    fields: [
      sourceFlag(flag, ON),
      {
        name: LEVEL,
        ...below(top + 1),
        start: 0,
        layer: SOURCE_LAYER,
        tags: [...levels, top].map((level) => `l${level}`),
      },
      { name: CLIMBING, ...FLAG, start: ON, layer: SOURCE_LAYER, tags: ["", "climbing"] },
    ],
    rules: [
      rule("two fresh molecules part", molecule(fresh), molecule(fresh), ON, { [LEVEL]: 1 }, stop),
      rule("a fresh molecule is too late", molecule(fresh), molecule(not(fresh)), ON, stop),
      rule("climb", climber, molecule(), apply("<=", LEVEL, partner(LEVEL)), climb),
      rule("stop climbing", climber, molecule(), apply(">", LEVEL, partner(LEVEL)), stop),
      ...levels.map((level) =>
        rule(
          "hear of a higher level",
          molecule(not(CLIMBING), is(LEVEL, level)),
          molecule(apply(">", LEVEL, level)),
          ON,
          { [LEVEL]: partner(LEVEL), [flag]: OFF },
        ),
      ),
    ],
    startRounds: 20 * Math.log(n),
    stops: false,
  };
}
