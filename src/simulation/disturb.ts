import { randomBinomial } from "d3-random";
import { fail } from "../model/diagnostic.js";
import type { Network, Reaction, Species } from "../model/network.js";
import type { Random } from "./random.js";

/** Ways to treat a network badly on purpose, to see what it survives. */

/** Counts in which each molecule has moved to a random species that differs only in fields the protocol recovers from. */
export function scrambledCounts({ pools, species }: Network, random: Random): Float64Array {
  const kept = new Map(pools.map(({ name, fields }) => [name, fields.filter((field) => !field.recovers)]));
  const kindOf = ({ id, pool, state }: Species): string =>
    JSON.stringify([pool, kept.get(pool)?.map((field) => state[field.name]) ?? id]);
  const kinds = new Map<string, number[]>();
  species.forEach((each, index) => {
    if (!kinds.get(kindOf(each))?.push(index)) kinds.set(kindOf(each), [index]);
  });
  const binomial = randomBinomial.source(() => random.uniform());
  const counts = new Float64Array(species.length);
  for (const members of kinds.values()) {
    let left = members.reduce((sum, index) => sum + species[index].count, 0);
    members.forEach((index, at) => {
      counts[index] = binomial(left, 1 / (members.length - at))();
      left -= counts[index];
    });
  }
  return counts;
}

/**
 * Adds the leak that strand displacement suffers from: a gate that lacks one of its inputs sometimes
 * fires all the same. Here each molecule that a two-molecule reaction changes also makes that change
 * alone, at `rate` times the rate at which it would with all n partners at hand.
 */
export function withLeaks(network: Network, rate: number, n: number): Network {
  if (!(rate >= 0 && rate <= 1)) fail(`the leak is ${rate}, but must lie between 0 and 1`);
  const { species, reactions } = network;
  const leaks = new Map<string, Reaction>();
  for (const { reactants, products, rate: constant, law } of reactions) {
    if (law !== undefined || reactants.length !== 2 || products.length !== 2) continue;
    const isCrossed =
      reactants[0] === products[1] ||
      reactants[1] === products[0] ||
      species[reactants[0]].pool !== species[products[0]].pool;
    reactants.forEach((from, at) => {
      const to = products[isCrossed ? 1 - at : at];
      const key = `${from} ${to}`;
      if (from !== to)
        leaks.set(key, {
          reactants: [from],
          products: [to],
          rate: Math.max(leaks.get(key)?.rate ?? 0, rate * constant * (n - 1)),
        });
    });
  }
  return { ...network, reactions: [...reactions, ...leaks.values()] };
}
