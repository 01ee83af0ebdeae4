import { apply, type Expr } from "../../src/model/expr.js";
import { type Reaction, stoichiometry } from "../../src/model/network.js";

/** Finds the mass action in a kinetic law, so that the fast engine can run it. */

/** `constant` times, for each factor, a species' count less an offset. */
interface Product {
  constant: number;
  readonly factors: [id: string, offset: number][];
}

function multiplyInto(product: Product, expr: Expr): boolean {
  if (typeof expr === "number") product.constant *= expr;
  else if (typeof expr === "string") product.factors.push([expr, 0]);
  else {
    const [operator, a, b] = expr;
    if (operator === "*") return multiplyInto(product, a) && multiplyInto(product, b);
    if (typeof b !== "number") return false;
    if (operator === "-" && typeof a === "string") product.factors.push([a, b]);
    else if (operator === "/") product.constant /= b;
    else if (operator !== "^" || b !== 1) return false;
    return operator === "-" || multiplyInto(product, a);
  }
  return true;
}

/** The molecules that a law multiplies, if it is a constant times falling factorials of counts. */
function moleculesOf({ factors }: Product, indexOf: (id: string) => number): number[] | undefined {
  const offsets = new Map<string, number>();
  const molecules = factors.map(([id]) => indexOf(id));
  for (const [id, offset] of factors.toSorted((a, b) => a[1] - b[1])) {
    if (offset !== (offsets.get(id) ?? 0)) return undefined;
    offsets.set(id, offset + 1);
  }
  return molecules;
}

/** The reaction with this stoichiometry whose propensity is `law`. */
export function reactionWith(
  reactants: readonly number[],
  products: readonly number[],
  law: Expr,
  indexOf: (id: string) => number,
): Reaction {
  const product: Product = { constant: 1, factors: [] };
  const molecules = multiplyInto(product, law) && moleculesOf(product, indexOf);
  if (molecules) {
    if (molecules.length === reactants.length && molecules.every((species, at) => species === reactants[at]))
      return { reactants, products, rate: product.constant };
    // The law decides who takes part: a modifier is a catalyst, and a catalyst that it leaves out is none.
    const after = stoichiometry([...molecules, ...products]);
    for (const species of reactants) after.set(species, (after.get(species) ?? 0) - 1);
    if ([...after.values()].every((copies) => copies >= 0)) {
      return {
        reactants: molecules,
        products: [...after].flatMap(([species, copies]) => Array(copies).fill(species)),
        rate: product.constant,
      };
    }
  }
  const [operator, a, b] = typeof law === "object" ? law : [];
  return operator === "*" && typeof a === "number" && a >= 0
    ? { reactants, products, rate: a, law: b }
    : { reactants, products, rate: 1, law };
}

/** The two directions of a net rate such as `V * (kf * A - kr * B)`, if `law` has that form. */
export function directionsOf(law: Expr): [forward: Expr, backward: Expr] | undefined {
  if (typeof law !== "object") return undefined;
  const [operator, a, b] = law;
  // `A - 1` is part of a falling factorial, not a way back.
  if (operator === "-") return typeof a === "string" && typeof b === "number" ? undefined : [a, b];
  if (operator !== "*" && operator !== "/") return undefined;
  const left = directionsOf(a)?.map((part) => apply(operator, part, b));
  const right = operator === "*" ? directionsOf(b)?.map((part) => apply(operator, a, part)) : undefined;
  return (left ?? right) as [Expr, Expr] | undefined;
}
