import { and, type Expr, namesIn, ON, partner } from "./expr.js";
import type { Pool } from "./pool.js";

/** New values by field. Every term reads the values from before the meeting. */
export type Update = Readonly<Record<string, Expr>>;

export interface Reactant {
  readonly pool: string;
  readonly guard: Expr;
}

export interface Outcome {
  readonly probability: number;
  readonly first: Update;
  readonly second: Update;
}

/** Where a rule comes from: a thread and a source line, or a layer of the clock. */
export interface Origin {
  readonly layer: string;
  readonly line?: number;
  /** What the rule is for, in a few words. */
  readonly purpose?: string;
}

/**
 * Every ordered pair of molecules meets at rate 1/(n − 1), and a rule that matches the pair fires
 * at `rate` times that. A rule with no `second` fires at `rate` on each molecule that it matches.
 */
export interface Rule {
  readonly origin: Origin;
  readonly rate: number;
  readonly first: Reactant;
  readonly second?: Reactant;
  /** A condition on both molecules, seen from the first. */
  readonly when?: Expr;
  /** With the probability that these leave over, nothing changes. */
  readonly outcomes: readonly Outcome[];
}

/** A whole finite-state protocol, clocks included. */
export interface Ruleset {
  readonly pools: readonly Pool[];
  readonly rules: readonly Rule[];
}

/** The commonest kind of rule: `first` changes when it meets `second`, which stays as it is. */
export function onMeeting(origin: Origin, first: Reactant, second: Reactant, update: Update, rate = 1): Rule {
  return { origin, rate, first, second, outcomes: [{ probability: 1, first: update, second: {} }] };
}

/** The same molecule under a further condition. */
export function having(reactant: Reactant, ...conditions: Expr[]): Reactant {
  return { pool: reactant.pool, guard: and(reactant.guard, ...conditions) };
}

/** The same rule, for molecules that all satisfy `condition`. */
export function restrict(rule: Rule, condition: Expr): Rule {
  const narrowed = ({ pool, guard }: Reactant): Reactant => ({ pool, guard: and(condition, guard) });
  return { ...rule, first: narrowed(rule.first), ...(rule.second && { second: narrowed(rule.second) }) };
}

/** All that must hold for `rule` to fire, seen from its first molecule. */
export function conditionOf(rule: Rule): Expr {
  return and(rule.first.guard, partner(rule.second?.guard ?? ON), rule.when ?? ON);
}

/** The values that `rule` may write, all seen from its first molecule. */
export function valuesWritten(rule: Rule): Expr[] {
  return rule.outcomes.flatMap(({ first, second }) => [
    ...Object.values(first),
    ...Object.values(second).map(partner),
  ]);
}

/** The fields that `rule` reads on either molecule. */
export function fieldsRead(rule: Rule): string[] {
  return [conditionOf(rule), ...valuesWritten(rule)].flatMap((expr) => [
    ...namesIn(expr, 0),
    ...namesIn(expr, 1),
  ]);
}

/** The fields that `rule` may write on one of its molecules, each once. */
export function fieldsWritten(rule: Rule, molecule: "first" | "second"): string[] {
  return [...new Set(rule.outcomes.flatMap((outcome) => Object.keys(outcome[molecule])))];
}
