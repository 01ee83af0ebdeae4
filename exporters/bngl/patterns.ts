import { type Binding, bind } from "../../src/model/cases.js";
import { type Expr, references, type Side } from "../../src/model/expr.js";
import { type Domain, valuesOf } from "../../src/model/pool.js";

/** A BNGL pattern fixes some sites and leaves the rest open, so a formula must be split into patterns that do not overlap. */
export interface Case {
  readonly bindings: readonly Binding[];
  /** The value of each of the terms that were asked for. */
  readonly values: readonly number[];
}

/** Disjoint cases that together cover `condition`, each fixing enough to give all `terms` a value. */
export function* disjointCases(
  condition: Expr,
  terms: readonly Expr[],
  domainOf: (name: string, side: Side) => Domain,
  bindings: readonly Binding[] = [],
): Generator<Case> {
  if (condition === 0) return;
  const open = [condition, ...terms].find((term) => typeof term !== "number");
  if (open === undefined) {
    yield { bindings, values: terms as number[] };
    return;
  }
  const [next] = references(open);
  for (const value of valuesOf(domainOf(next.name, next.side))) {
    const binding = { ...next, value };
    const rest = bind(condition, binding);
    if (rest !== 0)
      yield* disjointCases(
        rest,
        terms.map((term) => bind(term, binding)),
        domainOf,
        [...bindings, binding],
      );
  }
}
