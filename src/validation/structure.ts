import { equation, type Network, netChange } from "../model/network.js";
import type { Protocol } from "../model/protocol.js";

const MOST_LISTED = 10;

function poolSizes({ pools, species }: Network, population: number): string[] {
  const sizes = new Map(pools.map(({ name }) => [name, 0]));
  for (const { pool, count } of species) sizes.set(pool, (sizes.get(pool) ?? 0) + count);
  const strangers = species.filter(({ pool }) => !pools.some(({ name }) => name === pool));
  return [
    ...strangers.map(({ id }) => `species ${id} belongs to none of the network's pools`),
    ...pools.flatMap(({ name }) =>
      sizes.get(name) === population
        ? []
        : [`pool ${name} starts with ${sizes.get(name)} molecules, not ${population}`],
    ),
  ];
}

function reactionFault(network: Network, reaction: Network["reactions"][number]): string | undefined {
  if (reaction.law !== undefined) return "is not mass action";
  if (reaction.reactants.length < 1 || reaction.reactants.length > 2)
    return "is not a meeting of one or two molecules";
  const poolsOf = (side: readonly number[]): string =>
    side
      .map((index) => network.species[index].pool)
      .sort()
      .join(" and ");
  const [before, after] = [poolsOf(reaction.reactants), poolsOf(reaction.products)];
  if (before !== after) return `does not conserve its pools: it turns ${before} into ${after || "nothing"}`;
  return netChange(reaction).size === 0 ? "changes nothing" : undefined;
}

/** What keeps a network from being the population protocol that its file says it is. */
export function structureProblems(network: Network, { population }: Protocol): string[] {
  const problems = poolSizes(network, population);
  for (const reaction of network.reactions) {
    const fault = reactionFault(network, reaction);
    if (fault) problems.push(`reaction ${equation(network, reaction)} ${fault}`);
  }
  const more = problems.length - MOST_LISTED;
  return more > 0 ? [...problems.slice(0, MOST_LISTED), `and ${more} more`] : problems;
}
