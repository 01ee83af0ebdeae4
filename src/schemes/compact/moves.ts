import { type Expr, operandsOf, substitute } from "../../model/expr.js";
import type { Assignment } from "../../model/program.js";

/** An agent does all the assignments between two slots in the one reaction that moves it. */

export interface Effect {
  readonly probability: number;
  /** New values, as terms over the values from before the move. */
  readonly values: ReadonlyMap<string, Expr>;
}

const MOST_EFFECTS = 256;
const LARGEST_TERM = 500;

/** Whether the assignments, written into one another, stay small enough to be one rule. */
export function fitsOneMove(assignments: readonly Assignment[]): boolean {
  const sizes = new Map<string, number>();
  const size = (expr: Expr): number => {
    if (typeof expr === "object")
      return operandsOf(expr).reduce<number>((sum, operand) => sum + size(operand), 1);
    return typeof expr === "string" ? (sizes.get(expr) ?? 1) : 1;
  };
  let effects = 1;
  for (const { target, choices } of assignments) {
    effects *= choices.length;
    const largest = choices.reduce<number>((most, choice) => Math.max(most, size(choice)), 0);
    if (effects > MOST_EFFECTS || largest > LARGEST_TERM) return false;
    sizes.set(target, largest);
  }
  return true;
}

/** The ways in which a run of assignments can turn out. */
export function effectsOf(assignments: readonly Assignment[]): Effect[] {
  return assignments.reduce<Effect[]>(
    (effects, { target, choices }) =>
      effects.flatMap(({ probability, values }) =>
        choices.map((choice) => ({
          probability: probability / choices.length,
          values: new Map(values).set(
            target,
            substitute(choice, (name) => values.get(name)),
          ),
        })),
      ),
    [{ probability: 1, values: new Map() }],
  );
}
