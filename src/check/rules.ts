import type * as Ast from "../../grammar/ast.js";
import { witness } from "../model/cases.js";
import { fail, within } from "../model/diagnostic.js";
import { and, apply, type Expr, namesIn, ON, partner, type Side, substitute } from "../model/expr.js";
import { AGENT } from "../model/pool.js";
import type { Outcome, Rule, Update } from "../model/ruleset.js";
import { minimalUpdate } from "./minimal-update.js";
import type { Scope } from "./scope.js";
import { condition, fieldNamed, positive, valueFor } from "./terms.js";
import { checkRange, checkWritable } from "./writes.js";

function partsOf(term: Ast.Term | undefined): Ast.Term[] {
  if (!term) return [];
  return term.kind === "and" ? term.operands.flatMap(partsOf) : [term];
}

/** In `(F := A & B)`, B could be a part of F's value or a flag to turn on. Neither is guessed. */
function checkUnambiguous(parts: readonly Ast.Term[], scope: Scope): void {
  parts.forEach((part, at) => {
    const following = parts[at + 1];
    if (
      part.kind !== "set" ||
      !following ||
      following.kind === "set" ||
      fieldNamed(part.target, scope).kind !== "flag"
    )
      return;
    fail(`is this a part of the value of ${part.target.text}, or an update of its own?`, {
      place: following.place,
      hint: `put the whole value in brackets, as in \`${part.target.text} := (A & B)\`, and any other update before it`,
    });
  });
}

/** One bracket of a right-hand side. `given` is the rule's whole condition, seen from that agent. */
function checkUpdate({ term, place }: Ast.Pattern, side: Side, given: Expr, scope: Scope): Update {
  const parts = partsOf(term);
  checkUnambiguous(parts, scope);
  const formula = and(...parts.flatMap((part) => (part.kind === "set" ? [] : [condition(part, scope)])));
  const update = within(place, () => minimalUpdate(formula, given, scope));
  for (const part of parts) {
    if (part.kind !== "set") continue;
    const field = fieldNamed(part.target, scope);
    if (update.has(field.name) || namesIn(formula).includes(field.name)) {
      fail(`this right-hand side sets ${part.target.text} twice`, {
        place: part.place,
        hint: "keep one of the two",
      });
    }
    const value = valueFor(field, part.value, { ...scope, meeting: side });
    checkRange(field, value, given, part.place, scope);
    update.set(field.name, value);
  }
  // `(A) + … -> (A & B) + …` restates A, and so neither writes it nor needs the right to.
  const changes = [...update].filter(([name, value]) => {
    const restated = typeof value === "number" || value === name;
    return !restated || (value !== name && witness(and(apply("!=", name, value), given), scope.domains));
  });
  for (const [name] of changes) checkWritable(name, place, scope);
  return Object.fromEntries(changes);
}

/** Whether every outcome leaves `other` alone and takes nothing from it. */
function ignores(outcomes: readonly Outcome[], own: "first" | "second", other: "first" | "second"): boolean {
  return outcomes.every(
    (outcome) =>
      Object.keys(outcome[other]).length === 0 &&
      Object.values(outcome[own]).every((value) => namesIn(value, 1).length === 0),
  );
}

export function checkRule(rule: Ast.Rule, scope: Scope): Rule {
  const [first, second] = [rule.first, rule.second].map(({ term }) => ({
    pool: AGENT,
    guard: term ? condition(term, scope) : ON,
  }));
  const when = rule.when ? condition(rule.when, { ...scope, meeting: "either" }) : ON;
  const given = and(first.guard, partner(second.guard), when);
  const mirrored = and(
    second.guard,
    partner(first.guard),
    substitute(when, (name) => partner(name)),
  );
  const weights = rule.outcomes.map(({ weight }) => (weight ? positive(weight, scope) : 1));
  const total = weights.reduce((sum, weight) => sum + weight);
  const outcomes = rule.outcomes.map((outcome, at) => ({
    probability: weights[at] / total,
    first: checkUpdate(outcome.first, 0, given, scope),
    second: checkUpdate(outcome.second, 1, mirrored, scope),
  }));
  const common = {
    origin: { layer: scope.thread ?? "", line: rule.place.line },
    rate: rule.rate ? positive(rule.rate, scope) : 1,
  };
  if (when !== ON) return { ...common, first, second, when, outcomes };
  if (second.guard === ON && ignores(outcomes, "first", "second")) return { ...common, first, outcomes };
  if (first.guard === ON && ignores(outcomes, "second", "first")) {
    return {
      ...common,
      first: second,
      outcomes: outcomes.map((outcome) => ({ ...outcome, first: outcome.second, second: {} })),
    };
  }
  return { ...common, first, second, outcomes };
}
