import type { Expr } from "./expr.js";
import { type Pool, readValue, restValue, type Shown } from "./pool.js";

export interface Species {
  readonly id: string;
  readonly pool: string;
  /** Molecules at time 0. */
  readonly count: number;
  readonly state: Readonly<Record<string, Shown>>;
}

/**
 * Species are given by their index, once per molecule, and a catalyst stands on both sides. The
 * propensity is `rate·a`, `rate·a·b`, or `rate·a·(a − 1)` for equal reactants, and so on.
 */
export interface Reaction {
  readonly reactants: readonly number[];
  readonly products: readonly number[];
  readonly rate: number;
  /** For a reaction that is not mass action: the propensity is `rate` times this term over species ids. */
  readonly law?: Expr;
}

export interface Network {
  /** Empty for a network that popcrn did not compile. */
  readonly pools: readonly Pool[];
  readonly species: readonly Species[];
  readonly reactions: readonly Reaction[];
}

/** How many molecules of each species a side of a reaction has, in order of first mention. */
export function stoichiometry(side: readonly number[]): Map<number, number> {
  const copies = new Map<number, number>();
  for (const species of side) copies.set(species, (copies.get(species) ?? 0) + 1);
  return copies;
}

/** What one firing adds to each species that it changes. */
export function netChange({ reactants, products }: Reaction): Map<number, number> {
  const change = stoichiometry(products);
  for (const species of reactants) change.set(species, (change.get(species) ?? 0) - 1);
  for (const [species, amount] of change) if (amount === 0) change.delete(species);
  return change;
}

/** A species' state as numbers, in the order of its pool's fields. */
export function valuesOfSpecies(pool: Pool, { state }: Species): number[] {
  return pool.fields.map(
    (field) =>
      (Object.hasOwn(state, field.name) ? readValue(field, state[field.name]) : undefined) ??
      restValue(field),
  );
}

/** `A + B -> C + D`. */
export function equation({ species }: Network, { reactants, products }: Reaction): string {
  const side = (indices: readonly number[]): string => indices.map((index) => species[index].id).join(" + ");
  return `${side(reactants)} -> ${side(products)}`.trim();
}

/** Drops the noise that sums and quotients leave in a rate's last digits. */
export function tidy(rate: number): number {
  return Number(rate.toPrecision(15));
}
