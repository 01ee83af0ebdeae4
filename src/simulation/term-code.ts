import { type Expr, type Operator, operandsOf, type Side } from "../model/expr.js";

/**
 * Terms as JavaScript. No text of the user's reaches the code: a field is its column's number, an
 * operator is looked up in this table, and every other value passes through `numeral`.
 */

type Template = (operands: string[]) => string;

const infix =
  (sign: string): Template =>
  (operands) =>
    `(${operands.join(sign)})`;
const comparison =
  (sign: string): Template =>
  (operands) =>
    `+(${operands.join(sign)})`;
const call =
  (name: string): Template =>
  (operands) =>
    `Math.${name}(${operands.join()})`;

// Conditions are 0 or 1, so they can be joined bit by bit, with no branch for the processor to guess.
const TEMPLATES = new Map<Operator, Template>([
  ["not", ([a]) => `(${a} ^ 1)`],
  ["and", infix(" & ")],
  ["or", infix(" | ")],
  ["if", ([a, b, c]) => `(${a} ? ${b} : ${c})`],
  ["partner", ([a]) => a],
  ["==", comparison(" === ")],
  ["!=", comparison(" !== ")],
  ["<", comparison(" < ")],
  ["<=", comparison(" <= ")],
  [">", comparison(" > ")],
  [">=", comparison(" >= ")],
  ["+", infix(" + ")],
  ["-", infix(" - ")],
  ["*", infix(" * ")],
  ["div", ([a, b]) => `Math.floor(${a} / ${b})`],
  ["mod", ([a, b]) => `mod(${a}, ${b})`],
  ["min", call("min")],
  ["max", call("max")],
  ["abs", call("abs")],
]);

/** What the generated code must start with. */
export const PRELUDE = '"use strict"; const mod = (x, y) => x - y * Math.floor(x / y);';

export function numeral(value: number): string {
  if (!Number.isFinite(value)) throw new Error("a ruleset holds a value that is not a number");
  return `(${value})`;
}

/** `cell` gives the code that reads a field. */
export function termCode(expr: Expr, cell: (name: string, side: Side) => string, side: Side = 0): string {
  if (typeof expr === "number") return numeral(expr);
  if (typeof expr === "string") return cell(expr, side);
  const template = TEMPLATES.get(expr[0]);
  if (!template) throw new Error("a ruleset holds an operator that rules cannot use");
  const inner = expr[0] === "partner" ? ((1 - side) as Side) : side;
  return template(operandsOf(expr).map((operand) => termCode(operand, cell, inner)));
}
