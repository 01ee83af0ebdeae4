import { and, type Expr, not, ON, type Operator, operandsOf, type Side } from "../model/expr.js";
import { AGENT, type Field, type Pool, poolNamed, spell } from "../model/pool.js";
import type { Outcome, Reactant, Rule, Update } from "../model/ruleset.js";

/** Rules as the paper writes them: ▷ (Σ₁) + (Σ₂) → (Σ₃) + (Σ₄). */

const INFIX: Partial<Record<Operator, readonly [sign: string, binding: number]>> = {
  or: ["∨", 1],
  and: ["∧", 2],
  "==": ["=", 4],
  "!=": ["≠", 4],
  "<": ["<", 4],
  "<=": ["≤", 4],
  ">": [">", 4],
  ">=": ["≥", 4],
  "+": ["+", 5],
  "-": ["−", 5],
  "*": ["·", 6],
  div: ["/", 6],
  mod: ["%", 6],
};
const TIGHTEST = 7;
/** A slowed clock's rule computes a whole meeting of the clock below, which would fill pages. */
const LONGEST_VALUE = 200;

type Fields = (name: string, side: Side) => Field | undefined;

function term(expr: Expr, fields: Fields, context = 0, side: Side = 0): string {
  if (typeof expr === "number") return String(expr);
  if (typeof expr === "string") return side ? `other.${expr}` : expr;
  const [operator, a, b] = expr;
  const operands = operandsOf(expr);
  if (operator === "partner") return term(a, fields, context, side ? 0 : 1);
  if (operator === "not") return `¬${term(a, fields, TIGHTEST, side)}`;
  const [sign, binding] = INFIX[operator] ?? [];
  if (!sign || !binding) {
    const parts = operands.map((operand) => term(operand, fields, 0, side));
    return operator === "if"
      ? `(if ${parts[0]} then ${parts[1]} else ${parts[2]})`
      : `${operator}(${parts.join(", ")})`;
  }
  const field = typeof a === "string" && binding === 4 ? fields(a, side) : undefined;
  const parts = operands.map((operand, at) =>
    at === 1 && field && typeof b === "number"
      ? spell(field, b)
      : term(operand, fields, binding + Math.min(at, 1), side),
  );
  return binding < context ? `(${parts.join(` ${sign} `)})` : parts.join(` ${sign} `);
}

function update(values: Update, fields: Fields): string {
  const parts = Object.entries(values).map(([name, value]) => {
    const field = fields(name, 0);
    if (typeof value === "number" && field)
      return field.kind === "flag"
        ? term(value ? name : not(name), fields)
        : `${name} := ${spell(field, value)}`;
    const text = term(value, fields, 3);
    return `${name} := ${text.length > LONGEST_VALUE ? "…" : text}`;
  });
  return `(${parts.join(" ∧ ") || "."})`;
}

const figure = (value: number): string => String(Number(value.toPrecision(4)));

export function ruleText({ first, second, when, outcomes, rate }: Rule, pools: readonly Pool[]): string {
  const molecules = [first, second ?? first];
  const seenFrom =
    (own: number): Fields =>
    (name, side) =>
      poolNamed(pools, molecules[side ? 1 - own : own].pool).fields.find((field) => field.name === name);
  const guard = (reactant: Reactant | undefined, own: number): string => {
    const pool = reactant && reactant.pool !== AGENT ? reactant.pool : "";
    return `${pool}(${!reactant || and(reactant.guard) === ON ? "." : term(reactant.guard, seenFrom(own))})`;
  };
  const outcome = (each: Outcome): string =>
    `${update(each.first, seenFrom(0))} + ${update(each.second, seenFrom(1))}${each.probability < 1 - 1e-12 ? ` [${figure(each.probability)}]` : ""}`;
  return [
    `▷ ${guard(first, 0)} + ${guard(second, 1)} → ${outcomes.map(outcome).join(" | ")}`,
    ...(when === undefined ? [] : [`when ${term(when, seenFrom(0))}`]),
    ...(rate === 1 ? [] : [`at rate ${figure(rate)}`]),
  ].join(" ");
}
