import { type Binding, witness } from "../model/cases.js";
import { fail } from "../model/diagnostic.js";
import { and, apply, conjuncts, type Expr, evaluator, is, namesIn, not, OFF, or } from "../model/expr.js";
import { sizeOf, valuesOf } from "../model/pool.js";
import type { Scope } from "./scope.js";
import { describeCase } from "./writes.js";

/** A rule's right-hand side is a formula, and the rule changes as little as it must to satisfy it. */

const MOST_STATES = 1024;

/** The variable and the value that `A`, `!A` or `v == 3` demands. */
function asLiteral(expr: Expr): [string, number] | undefined {
  if (typeof expr === "string") return [expr, 1];
  if (typeof expr === "number" || typeof expr[1] !== "string") return undefined;
  if (expr[0] === "not") return [expr[1], 0];
  return expr[0] === "==" && typeof expr[2] === "number" ? [expr[1], expr[2]] : undefined;
}

function statesOf(names: readonly string[], scope: Scope): number[][] {
  if (names.reduce((product, name) => product * sizeOf(scope.domains(name)), 1) > MOST_STATES) {
    fail("this right-hand side has too many cases to find its minimal update", {
      hint: "say what each variable becomes, as in `(A & !B)` or `(v := 0)`",
    });
  }
  return names.reduce<number[][]>(
    (states, name) =>
      states.flatMap((state) => valuesOf(scope.domains(name)).map((value) => [...state, value])),
    [[]],
  );
}

/** The targets whose set of changed variables contains no other target's. */
function nearest(state: readonly number[], targets: readonly number[][]): number[][] {
  const changes = targets.map((target) =>
    target.reduce((set, value, at) => (value === state[at] ? set : set | (1 << at)), 0),
  );
  const distinct = [...new Set(changes)];
  const minimal = new Set(
    distinct.filter((set) => !distinct.some((other) => other !== set && (other & set) === other)),
  );
  return targets.filter((_, at) => minimal.has(changes[at]));
}

function searchedUpdate(formula: Expr, given: Expr, scope: Scope): Map<string, Expr> {
  const names = namesIn(formula);
  const states = statesOf(names, scope);
  const holds = evaluator(formula, (name) => names.indexOf(name));
  const targets = states.filter((state) => holds(state));
  const update = new Map<string, Expr>();
  const triggers = names.map(() => new Map<number, Expr>());
  const equals = (name: string, value: number): Expr =>
    scope.domains(name).kind !== "flag" ? is(name, value) : [not(name), name][value];
  for (const state of states) {
    const here = and(...names.map((name, at) => equals(name, state[at])));
    if (holds(state) || !witness(and(here, given), scope.domains)) continue;
    const [target, rival] = nearest(state, targets);
    if (rival) {
      const bindings = names.map((name, at): Binding => ({ name, side: 0, value: state[at] }));
      fail(`this right-hand side has no single minimal update${describeCase(bindings, scope)}`, {
        hint: "say which variable changes, as in `(A & !B)` or `(v := 0)`, or list the choices as outcomes",
      });
    }
    target.forEach((value, at) => {
      if (value !== state[at]) triggers[at].set(value, or(triggers[at].get(value) ?? OFF, here));
    });
  }
  names.forEach((name, at) => {
    for (const [value, trigger] of triggers[at])
      update.set(name, apply("if", trigger, value, update.get(name) ?? name));
  });
  return update;
}

/** The new values that make `formula` hold, for an agent of which `given` is known. */
export function minimalUpdate(formula: Expr, given: Expr, scope: Scope): Map<string, Expr> {
  if (!witness(formula, scope.domains))
    fail("no agent can satisfy this right-hand side", {
      hint: "remove the contradiction, or check the variable's range",
    });
  const parts = conjuncts(formula);
  const entangled = new Set(parts.flatMap((part) => (asLiteral(part) ? [] : namesIn(part))));
  const update = new Map<string, Expr>();
  const rest: Expr[] = [];
  for (const part of parts) {
    const literal = asLiteral(part);
    if (literal && !entangled.has(literal[0])) update.set(...literal);
    else rest.push(part);
  }
  return new Map([...update, ...searchedUpdate(and(...rest), given, scope)]);
}
