/**
 * A term over a molecule's fields, in the form that JSON exports hold: a number, a field's name, or
 * an operator with its operands. Flags and conditions are 0 or 1.
 */
export type Expr = number | string | Compound;
export type Compound = readonly [Operator, ...Expr[]];

/** Operators that take numbers to a number. */
export const FUNCTIONS = {
  not: (a: number): number => (a ? 0 : 1),
  "==": (a: number, b: number): number => (a === b ? 1 : 0),
  "!=": (a: number, b: number): number => (a !== b ? 1 : 0),
  "<": (a: number, b: number): number => (a < b ? 1 : 0),
  "<=": (a: number, b: number): number => (a <= b ? 1 : 0),
  ">": (a: number, b: number): number => (a > b ? 1 : 0),
  ">=": (a: number, b: number): number => (a >= b ? 1 : 0),
  "+": (a: number, b: number): number => a + b,
  "-": (a: number, b: number): number => a - b,
  "*": (a: number, b: number): number => a * b,
  div: (a: number, b: number): number => Math.floor(a / b),
  mod: (a: number, b: number): number => a - b * Math.floor(a / b),
  min: (a: number, b: number): number => Math.min(a, b),
  max: (a: number, b: number): number => Math.max(a, b),
  abs: (a: number): number => Math.abs(a),
  // The rest leave the integers, and stand only in rates and kinetic laws.
  "/": (a: number, b: number): number => a / b,
  "^": (a: number, b: number): number => a ** b,
  exp: (a: number): number => Math.exp(a),
  ln: (a: number): number => Math.log(a),
  floor: (a: number): number => Math.floor(a),
} as const;

/**
 * `partner` reads its operand on the other molecule of a meeting. `count` is the number of agents
 * that satisfy its operand; it stands only in expectations.
 */
export type Operator = keyof typeof FUNCTIONS | "and" | "or" | "if" | "partner" | "count";

export const ON = 1;
export const OFF = 0;

function junction(operator: "and" | "or", operands: readonly Expr[]): Expr {
  const decisive = operator === "or" ? ON : OFF;
  const open: Expr[] = [];
  for (const operand of operands) {
    if (typeof operand === "number") {
      if (Math.sign(operand) === decisive) return decisive;
    } else if (typeof operand === "object" && operand[0] === operator) open.push(...operandsOf(operand));
    else open.push(operand);
  }
  if (open.length === 0) return 1 - decisive;
  return open.length === 1 ? open[0] : [operator, ...open];
}

/** Builds a term, and works out what is constant in it. */
export function apply(operator: Operator, ...operands: Expr[]): Expr {
  const [a, b] = operands;
  switch (operator) {
    case "and":
    case "or":
      return junction(operator, operands);
    case "if":
      if (typeof a === "number") return operands[a ? 1 : 2];
      return b === operands[2] ? b : [operator, ...operands];
    case "partner":
      if (typeof a === "number") return a;
      return typeof a === "object" && a[0] === "partner" ? a[1] : [operator, a];
    case "count":
      return [operator, a];
    default:
      if (operands.every((operand) => typeof operand === "number")) {
        // Adding 0 turns −0 into 0.
        return FUNCTIONS[operator](a as number, b as number) + 0;
      }
      return [operator, ...operands];
  }
}

export const and = (...operands: Expr[]): Expr => apply("and", ...operands);
export const or = (...operands: Expr[]): Expr => apply("or", ...operands);
export const not = (operand: Expr): Expr => apply("not", operand);
export const is = (left: Expr, right: Expr): Expr => apply("==", left, right);
export const partner = (operand: Expr): Expr => apply("partner", operand);

export function operandsOf(expr: Compound): Expr[] {
  return expr.slice(1) as Expr[];
}

/** The conditions that `expr` joins with `and`. */
export function conjuncts(expr: Expr): Expr[] {
  if (expr === ON) return [];
  return typeof expr === "object" && expr[0] === "and" ? operandsOf(expr) : [expr];
}

/** Which molecule of a meeting a name is read on: 0 is the term's own, 1 its partner. */
export type Side = 0 | 1;

export interface Reference {
  readonly name: string;
  readonly side: Side;
}

const across = (operator: Operator, side: Side): Side =>
  operator === "partner" ? ((1 - side) as Side) : side;

/** Every mention of a field, from left to right. */
export function references(expr: Expr, side: Side = 0): Reference[] {
  if (typeof expr === "number") return [];
  if (typeof expr === "string") return [{ name: expr, side }];
  return operandsOf(expr).flatMap((operand) => references(operand, across(expr[0], side)));
}

/** The fields that `expr` reads on one side, each once. */
export function namesIn(expr: Expr, side: Side = 0): string[] {
  return [...new Set(references(expr).flatMap((each) => (each.side === side ? [each.name] : [])))];
}

/** Replaces the fields for which `replacement` has a term. */
export function substitute(
  expr: Expr,
  replacement: (name: string, side: Side) => Expr | undefined,
  side: Side = 0,
): Expr {
  if (typeof expr === "number") return expr;
  if (typeof expr === "string") return replacement(expr, side) ?? expr;
  const inner = across(expr[0], side);
  return apply(expr[0], ...operandsOf(expr).map((operand) => substitute(operand, replacement, inner)));
}

/** Every compound term in `expr`, itself included. */
export function compoundsIn(expr: Expr): Compound[] {
  return typeof expr === "object" ? [expr, ...operandsOf(expr).flatMap(compoundsIn)] : [];
}

export type Evaluator = (values: ArrayLike<number>) => number;

/** Turns a term into a function of a row of values; `locate` gives each field's column. */
export function evaluator(
  expr: Expr,
  locate: (name: string, side: Side) => number,
  side: Side = 0,
): Evaluator {
  if (typeof expr === "number") return () => expr;
  if (typeof expr === "string") {
    const column = locate(expr, side);
    return (values) => values[column];
  }
  const operator = expr[0];
  const operands = operandsOf(expr).map((operand) => evaluator(operand, locate, across(operator, side)));
  const [a, b, c] = operands;
  switch (operator) {
    case "partner":
      return a;
    case "count":
      throw new Error("count() must be replaced before a term is evaluated");
    case "if":
      return (values) => (a(values) ? b(values) : c(values));
    case "and":
      return operands.reduce((left, right) => (values) => (left(values) && right(values) ? 1 : 0));
    case "or":
      return operands.reduce((left, right) => (values) => (left(values) || right(values) ? 1 : 0));
    default: {
      const compute: (a: number, b: number) => number = FUNCTIONS[operator];
      return b ? (values) => compute(a(values), b(values)) : (values) => compute(a(values), 0);
    }
  }
}
