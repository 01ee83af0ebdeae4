import { and, apply, type Expr, is, not, OFF, ON, or } from "../../model/expr.js";
import { below, type Field, FLAG } from "../../model/pool.js";
import { conditionOf, type Outcome, onMeeting, type Rule, type Update } from "../../model/ruleset.js";
import { baseClock, type Clock } from "./base-clock.js";
import { agent, takeTheLarger } from "./counter.js";

/** Section 5.3 of the paper: each clock schedules the meetings of the next, and so slows it by a factor of log n. */

export interface Hierarchy {
  readonly fields: readonly Field[];
  readonly rules: readonly Rule[];
  /** The fields that make up a time path, innermost first: the first clock's counter, then the snapshots. */
  readonly hands: readonly string[];
}

const newCopy = (name: string): string => `${name}'`;

/** One meeting gives each layer one draw. A rule's rate is then its chance, and these are the draws' dividing points. */
function cuts(rule: Rule): number[] {
  let sum = 0;
  return rule.outcomes.map(({ probability }) => {
    sum += rule.rate * probability;
    return sum;
  });
}

/** What one meeting, with this draw, makes of each field of the first agent. */
function afterMeeting({ fields, layers }: Clock, draw: number): Update {
  const happening = layers.flat().flatMap((rule) => {
    const outcome = rule.outcomes[cuts(rule).findIndex((cut) => draw < cut)];
    return outcome ? [{ condition: conditionOf(rule), update: outcome.first }] : [];
  });
  const newValue = (name: string): Expr => {
    const byValue = new Map<string, { value: Expr; condition: Expr }>();
    for (const { condition, update } of happening.filter((each) => name in each.update)) {
      const key = JSON.stringify(update[name]);
      byValue.set(key, { value: update[name], condition: or(byValue.get(key)?.condition ?? OFF, condition) });
    }
    return [...byValue.values()].reduceRight<Expr>(
      (otherwise, { value, condition }) => apply("if", condition, value, otherwise),
      name,
    );
  };
  return Object.fromEntries(fields.map(({ name }) => [newCopy(name), newValue(name)]));
}

/** The two rules by which the clock below runs `clock` along random matchings. */
function matchingRules(clock: Clock, driver: string, trigger: string, layer: string): Rule[] {
  const points = [
    ...new Set([0, 1, ...clock.layers.flat().flatMap(cuts)].map((cut) => Number(cut.toPrecision(12)))),
  ].sort((a, b) => a - b);
  const outcomes = points.slice(1).map((end, at): Outcome => {
    const update = { ...afterMeeting(clock, (points[at] + end) / 2), [trigger]: OFF };
    return { probability: end - points[at], first: update, second: update };
  });
  const at = (remainder: number): Expr => is(apply("mod", driver, 4), remainder);
  const ready = agent(at(0), trigger);
  const commit = {
    ...Object.fromEntries(clock.fields.map(({ name }) => [name, newCopy(name)])),
    [trigger]: ON,
  };
  return [
    {
      origin: { layer, purpose: "meet, and keep the result for later" },
      rate: 1,
      first: ready,
      second: ready,
      outcomes,
    },
    onMeeting({ layer, purpose: "take over the result" }, agent(at(2), not(trigger)), agent(at(2)), commit),
  ];
}

/** At the start of its own cycle the clock below stores this clock's counter, and two steps later all agree on it. */
function snapshotRules(
  clock: Clock,
  driver: string,
  snapshot: string,
  modulus: number,
  layer: string,
): Rule[] {
  return [
    onMeeting(
      { layer, purpose: "take a snapshot" },
      agent(is(driver, 0), apply("!=", snapshot, clock.counter)),
      agent(is(driver, 0)),
      { [snapshot]: clock.counter },
    ),
    ...takeTheLarger({ layer, purpose: "agree on the snapshot" }, snapshot, modulus, is(driver, 2)),
  ];
}

/** `rates` holds each clock's oscillator rate, innermost first. */
export function hierarchy(modulus: number, rates: readonly number[]): Hierarchy {
  const clocks = rates.map((rate, at) => baseClock(at + 1, modulus, rate));
  const [base] = clocks;
  const upper = clocks.slice(1).map((clock, at) => {
    const level = at + 2;
    const driver = clocks[at].counter;
    const [trigger, snapshot] = [`clock${level}.S`, `clock${level}.snapshot`];
    const [matching, snapshots] = [`clock ${level} matching`, `clock ${level} snapshot`];
    const fields: Field[] = [
      ...clock.fields,
      ...clock.fields.map((field) => ({ ...field, name: newCopy(field.name), layer: matching })),
      { name: trigger, ...FLAG, start: ON, layer: matching, recovers: true },
      { name: snapshot, ...below(modulus), start: 0, layer: snapshots, recovers: true },
    ];
    return {
      fields,
      snapshot,
      rules: [
        ...matchingRules(clock, driver, trigger, matching),
        ...snapshotRules(clock, driver, snapshot, modulus, snapshots),
      ],
    };
  });
  return {
    fields: [...base.fields, ...upper.flatMap((level) => level.fields)],
    rules: [...base.layers.flat(), ...upper.flatMap((level) => level.rules)],
    hands: [base.counter, ...upper.map((level) => level.snapshot)],
  };
}

/** The paper's Π: it holds for an agent whose clocks point at the leaf with this path, outermost step first. */
export function timePath({ hands }: Hierarchy, path: readonly number[]): Expr {
  return and(...path.toReversed().map((step, level) => is(hands[level], 4 * step)));
}
