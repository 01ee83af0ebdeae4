import type * as Ast from "../../grammar/ast.js";
import { bounds, witness } from "../model/cases.js";
import { didYouMean, fail } from "../model/diagnostic.js";
import { and, apply, type Expr, is, namesIn, not, ON, type Operator, or, partner } from "../model/expr.js";
import { type Domain, describeDomain, type Field, FLAG } from "../model/pool.js";
import { alreadyReported } from "./findings.js";
import type { Scope } from "./scope.js";

/** Resolves the names in a term and checks its types. */

type Type = Pick<Domain, "kind" | "labels">;

interface Typed {
  readonly expr: Expr;
  readonly type: Type;
}

const INTEGER: Type = { kind: "integer" };
const POPULATION: Expr = apply("count", ON);
const ARITHMETIC: Readonly<Record<string, Operator>> = {
  "+": "+",
  "-": "-",
  "*": "*",
  "/": "div",
  "%": "mod",
};

const FUNCTIONS = new Map<string, { arity: number; build: (operands: Expr[]) => Expr }>([
  ["abs", { arity: 1, build: (operands) => apply("abs", ...operands) }],
  ["min", { arity: 2, build: (operands) => apply("min", ...operands) }],
  ["max", { arity: 2, build: (operands) => apply("max", ...operands) }],
  ["clamp", { arity: 3, build: ([value, low, high]) => apply("min", apply("max", value, low), high) }],
]);

const CENSUSES = new Map<string, (where: Expr) => Typed>([
  ["count", (where) => ({ expr: apply("count", where), type: INTEGER })],
  ["all", (where) => ({ expr: is(apply("count", where), POPULATION), type: FLAG })],
  ["none", (where) => ({ expr: is(apply("count", where), 0), type: FLAG })],
]);

function describe({ kind, labels }: Type): string {
  if (labels) return `one of ${describeDomain({ kind, labels, min: 0, max: labels.length - 1 })}`;
  return kind === "flag" ? "on or off" : "a number";
}

export function fieldNamed(name: Ast.Name, scope: Scope): Field {
  const variable = scope.variables.get(name.text);
  if (!variable) {
    const labels = [...scope.variables.values()].flatMap(({ field }) => field?.labels ?? []);
    const starred = name.text.endsWith("*") && scope.variables.has(name.text.slice(0, -1));
    let hint = didYouMean(name.text, [...scope.variables.keys(), ...scope.constants.keys(), ...labels]);
    if (starred) hint = `declare it with \`var\`, or to multiply write \`${name.text.slice(0, -1)} * …\``;
    if (scope.constants.has(name.text) || labels.includes(name.text)) {
      fail(`${name.text} is a constant, and a variable is needed here`, {
        place: name.place,
        hint: "compare a variable with it, or assign it to one",
      });
    }
    fail(`unknown name ${name.text}`, { place: name.place, hint: hint ?? "declare it on a `var` line" });
  }
  if (variable.hidden) fail(variable.hidden.title, { place: name.place, hint: variable.hidden.hint });
  return variable.field ?? alreadyReported();
}

function lowerName({ name, owner, place }: Ast.Term & { kind: "name" }, scope: Scope, wanted?: Type): Typed {
  if (!owner) {
    const label = wanted?.labels?.indexOf(name.text) ?? -1;
    if (wanted && label >= 0) return { expr: label, type: wanted };
    const constant = scope.constants.get(name.text);
    if (constant !== undefined && (name.text !== "c" || scope.real || !scope.variables.has("c"))) {
      return numeral(constant, { place }, scope);
    }
    if (name.text === "n" && scope.agents) return { expr: POPULATION, type: INTEGER };
  }
  const field = fieldNamed(name, scope);
  if (!owner) {
    if (scope.meeting !== "either") return { expr: field.name, type: field };
    fail(`which agent's ${name.text} is this?`, {
      place,
      hint: `write first.${name.text} or second.${name.text}`,
    });
  }
  const side = ["first", "second"].indexOf(owner.text);
  if (side < 0)
    fail(`${owner.text} names no agent`, {
      place: owner.place,
      hint: "the two agents of a rule are `first` and `second`",
    });
  if (scope.meeting === undefined) {
    fail(`${owner.text}.${name.text} cannot stand here`, {
      place,
      hint: "`first` and `second` belong after a rule's `:=` and in its `when`",
    });
  }
  const own = scope.meeting === "either" ? 0 : scope.meeting;
  return { expr: side === own ? field.name : partner(field.name), type: field };
}

function numeral(value: number, { place }: Ast.Located, scope: Scope): Typed {
  if (scope.real ? Number.isFinite(value) : Number.isSafeInteger(value))
    return { expr: value, type: INTEGER };
  return fail(Math.abs(value) < 2 ** 53 ? `${value} is not a whole number` : "this number is too large", {
    place,
    hint: "formulas compute with whole numbers below 2^53; fractions belong in rates, weights and bounds",
  });
}

function lowerArithmetic(term: Ast.Term & { kind: "binary" }, scope: Scope): Typed {
  const [left, right] = [number(term.left, scope), number(term.right, scope)];
  const operator = scope.real && term.operator === "/" ? "/" : ARITHMETIC[term.operator];
  if ("/%".includes(term.operator)) {
    if (scope.agents && typeof right !== "number")
      fail("an expectation can only divide by a constant", {
        place: term.right.place,
        hint: "multiply the other side",
      });
    if (witness(is(right, 0), scope.domains))
      fail("this divisor can be 0", { place: term.right.place, hint: "write max(divisor, 1)" });
  }
  const expr = apply(operator, left, right);
  if (typeof expr === "number") return numeral(expr, term, scope);
  if (!scope.agents && bounds(expr, scope.domains).some((end) => Math.abs(end) >= 2 ** 53)) {
    fail("this can grow past 2^53", {
      place: term.place,
      hint: "bound a part of it with clamp(value, low, high)",
    });
  }
  return { expr, type: INTEGER };
}

/** Lowers two terms that must have one type. A label takes its meaning from the other term. */
function lowerAlike(a: Ast.Term, b: Ast.Term, scope: Scope, wanted?: Type): [Typed, Typed] {
  const couldBeLabel = (term: Ast.Term): boolean =>
    term.kind === "name" && !scope.variables.has(term.name.text) && !scope.constants.has(term.name.text);
  if (couldBeLabel(a) && !couldBeLabel(b)) return lowerAlike(b, a, scope, wanted).reverse() as [Typed, Typed];
  const first = lower(a, scope, wanted);
  const second = lower(b, scope, first.type);
  if (String(first.type.labels) !== String(second.type.labels)) mismatch(b, second.type, first.type);
  return [first, second];
}

function lowerCall({ callee, operands, place }: Ast.Term & { kind: "call" }, scope: Scope): Typed {
  const census = CENSUSES.get(callee.text);
  const known = FUNCTIONS.get(callee.text);
  if (!census && !known) {
    const names = [...FUNCTIONS.keys(), ...CENSUSES.keys()];
    fail(`unknown function ${callee.text}`, {
      place: callee.place,
      hint: didYouMean(callee.text, names) ?? `the functions are ${names.join(", ")}`,
    });
  }
  const arity = known?.arity ?? 1;
  if (operands.length !== arity)
    fail(`${callee.text} takes ${arity}, not ${operands.length}, values`, {
      place,
      hint: "separate the values with commas",
    });
  if (known) return { expr: known.build(operands.map((operand) => number(operand, scope))), type: INTEGER };
  if (!census || !scope.agents) {
    fail(`${callee.text}() cannot stand here: an agent sees only itself`, {
      place,
      hint: "count, all and none belong in `expect` lines; in a thread, use `if exists (…):`",
    });
  }
  return census(condition(operands[0], { ...scope.agents, constants: scope.constants }));
}

function lower(term: Ast.Term, scope: Scope, wanted?: Type): Typed {
  scope.findings.grow(term.place);
  switch (term.kind) {
    case "number":
      return numeral(term.value, term, scope);
    case "truth":
      return { expr: Number(term.value), type: FLAG };
    case "name":
      return lowerName(term, scope, wanted);
    case "not":
      return { expr: not(condition(term.operand, scope)), type: FLAG };
    case "negate":
      return { expr: apply("-", 0, number(term.operand, scope)), type: INTEGER };
    case "and":
    case "or":
      return {
        expr: (term.kind === "and" ? and : or)(...term.operands.map((each) => condition(each, scope))),
        type: FLAG,
      };
    case "binary": {
      if (term.operator in ARITHMETIC) return lowerArithmetic(term, scope);
      const [left, right] = lowerAlike(term.left, term.right, scope);
      return { expr: apply(term.operator as Operator, left.expr, right.expr), type: FLAG };
    }
    case "call":
      return lowerCall(term, scope);
    case "if": {
      const [yes, no] = lowerAlike(term.yes, term.no, scope, wanted);
      const type = yes.type.kind === no.type.kind ? yes.type : INTEGER;
      return { expr: apply("if", condition(term.condition, scope), yes.expr, no.expr), type };
    }
    case "every":
      return {
        expr: forEach(term.index, scope, (inner) => condition(term.body, inner)).reduce(
          (all, each) => and(all, each),
          ON,
        ),
        type: FLAG,
      };
    case "set":
      return fail("`:=` cannot stand inside a formula", {
        place: term.place,
        hint: "compare with `==`; in a rule, `:=` stands on the right, joined to the rest with `&`",
      });
  }
}

function mismatch(term: Ast.Term, found: Type, wanted: Type): never {
  const hint =
    found.kind !== "flag" && wanted.kind === "flag"
      ? "compare it with something, as in `v > 0`"
      : "check the variable's declaration";
  return fail(`this is ${describe(found)}, where ${describe(wanted)} is needed`, { place: term.place, hint });
}

/** Lowers a term that must be of the type of `wanted`. A flag may stand for 0 or 1. */
export function valueFor(wanted: Type, term: Ast.Term, scope: Scope): Expr {
  const { expr, type } = lower(term, scope, wanted);
  const fits = wanted.kind === "flag" ? type.kind === "flag" : String(type.labels) === String(wanted.labels);
  return fits ? expr : mismatch(term, type, wanted);
}

export const condition = (term: Ast.Term, scope: Scope): Expr => valueFor(FLAG, term, scope);
export const number = (term: Ast.Term, scope: Scope): Expr => valueFor(INTEGER, term, scope);

export function constant(term: Ast.Term, scope: Scope): number {
  const value = number(term, scope);
  if (typeof value === "number") return value;
  const [name = "a count"] = [...namesIn(value, 0), ...namesIn(value, 1)];
  return fail(`this must be known at compile time, but it depends on ${name}`, {
    place: term.place,
    hint: "use a number or a `param`",
  });
}

/** A rate, a weight or the factor of a bound. */
export function positive(term: Ast.Term, scope: Scope): number {
  const value = constant(term, { ...scope, real: true });
  if (value >= 1e-9 && value <= 1e9) return value;
  return fail(`this is ${value}, but must lie between 1e-9 and 1e9`, {
    place: term.place,
    hint: "rates, weights and bounds are positive",
  });
}

/** Runs `visit` once for each value of an index, which is a constant in the scope that it gets. */
export function forEach<T>({ name, low, high }: Ast.Index, scope: Scope, visit: (scope: Scope) => T): T[] {
  if (scope.variables.has(name.text))
    fail(`${name.text} is already a variable`, { place: name.place, hint: "give the index another name" });
  const results: T[] = [];
  for (let value = constant(low, scope), last = constant(high, scope); value <= last; value++) {
    results.push(visit({ ...scope, constants: new Map(scope.constants).set(name.text, value) }));
  }
  return results;
}
