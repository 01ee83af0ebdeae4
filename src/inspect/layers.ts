import type { Network } from "../model/network.js";
import { type Pool, sizeOf } from "../model/pool.js";
import type { Model } from "../model/protocol.js";

/** How much of a model's size one layer accounts for. */
export interface LayerSize {
  readonly layer: string;
  readonly rules?: number;
  /** The fields that the layer adds to a molecule, each with its number of values, and their product. */
  readonly factors: readonly { readonly field: string; readonly values: number }[];
  readonly states: number;
}

export interface PoolSize {
  readonly pool: string;
  /** In the flat network: the pool's species, and the reactions that change one of them. */
  readonly species?: number;
  readonly reactions?: number;
  readonly layers: readonly LayerSize[];
}

function flatSize({ name }: Pool, { species, reactions }: Network): Pick<PoolSize, "species" | "reactions"> {
  const changing = reactions.filter(({ reactants, products }) => {
    const ofPool = (side: readonly number[]): string =>
      side
        .filter((index) => species[index].pool === name)
        .sort()
        .join();
    return ofPool(reactants) !== ofPool(products);
  });
  return { species: species.filter(({ pool }) => pool === name).length, reactions: changing.length };
}

export function sizeByLayer({ ruleset, network }: Model): PoolSize[] {
  return (ruleset?.pools ?? network?.pools ?? []).map((pool) => {
    const rules = ruleset?.rules.filter((rule) => rule.first.pool === pool.name);
    const names = new Set([
      ...pool.fields.map(({ layer }) => layer),
      ...(rules ?? []).map(({ origin }) => origin.layer),
    ]);
    const layers = [...names].map((layer): LayerSize => {
      const factors = pool.fields
        .filter((field) => field.layer === layer)
        .map((field) => ({ field: field.name, values: sizeOf(field) }));
      return {
        layer,
        rules: rules?.filter(({ origin }) => origin.layer === layer).length,
        factors,
        states: factors.reduce((product, { values }) => product * values, 1),
      };
    });
    return { pool: pool.name, ...(network && flatSize(pool, network)), layers };
  });
}

export function factorsText({ factors }: LayerSize): string {
  return factors.map(({ field, values }) => `${field} (${values})`).join(" × ");
}
