import { fail } from "./diagnostic.js";
import { type Expr, FUNCTIONS, operandsOf, type Reference, references, substitute } from "./expr.js";
import type { Domain } from "./pool.js";

/** Reasoning about terms over finite domains, by splitting on one field at a time. */

export interface Binding extends Reference {
  readonly value: number;
}

export type Domains = (name: string) => Domain;

type Interval = readonly [low: number, high: number];

export function bind(expr: Expr, { name, side, value }: Binding): Expr {
  return substitute(expr, (other, otherSide) => (other === name && otherSide === side ? value : undefined));
}

function corners(compute: (a: number, b: number) => number, a: Interval, b: Interval): Interval {
  const values = a.flatMap((x) => b.map((y) => compute(x, y)));
  return [Math.min(...values), Math.max(...values)];
}

/** An interval that holds every value of `expr`. It may be wider than needed. */
export function bounds(expr: Expr, domains: Domains): Interval {
  if (typeof expr === "number") return [expr, expr];
  if (typeof expr === "string") return [domains(expr).min, domains(expr).max];
  const operator = expr[0];
  const operands = operandsOf(expr).map((operand) => bounds(operand, domains));
  const [a, b, c] = operands;
  const magnitude = (of: Interval): number => Math.max(-of[0], of[1]);
  switch (operator) {
    case "partner":
      return a;
    case "if":
      return [Math.min(b[0], c[0]), Math.max(b[1], c[1])];
    case "and":
    case "or": {
      const join = operator === "and" ? Math.min : Math.max;
      return [join(...operands.map(([low]) => low)), join(...operands.map(([, high]) => high))];
    }
    case "not":
      return [1 - a[1], 1 - a[0]];
    case "==":
    case "!=":
      return a[1] < b[0] || b[1] < a[0] ? corners(FUNCTIONS[operator], a, b) : [0, 1];
    case "abs":
      return [0, magnitude(a)];
    case "mod":
      return [Math.min(0, b[0] + 1), Math.max(0, b[1] - 1)];
    case "div":
      return b[0] > 0 || b[1] < 0 ? corners(FUNCTIONS.div, a, b) : [-magnitude(a), magnitude(a)];
    case "count":
      return [0, Infinity];
    default:
      return corners(FUNCTIONS[operator], a, b);
  }
}

const MOST_CASES = 300_000;

/** Values under which `condition` holds, or undefined if there are none. Fields left out may have any value. */
export function witness(condition: Expr, domains: Domains): Binding[] | undefined {
  let tried = 0;
  const search = (rest: Expr): Binding[] | undefined => {
    if (typeof rest === "number") return rest ? [] : undefined;
    if (bounds(rest, domains)[1] === 0) return undefined;
    const [next] = references(rest);
    const { min, max } = domains(next.name);
    for (let value = min; value <= max; value++) {
      if (++tried > MOST_CASES) {
        fail("this has too many cases to check", {
          hint: "use smaller ranges or fewer variables, or bound the result with clamp(value, low, high)",
        });
      }
      const binding = { ...next, value };
      const found = search(bind(rest, binding));
      if (found) return [binding, ...found];
    }
    return undefined;
  };
  return search(condition);
}
