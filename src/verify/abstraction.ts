import { fail } from "../model/diagnostic.js";
import type { Network, Reaction } from "../model/network.js";
import { AGENT } from "../model/pool.js";
import type { Protocol } from "../model/protocol.js";

const MOST_AGENTS = 8;
const CLOCK_POOLS = ["source", "oscillator", "filter"];

/** A network in which only what can happen matters, and not how fast. */
export interface Abstraction {
  readonly network: Network;
  readonly assumptions: readonly string[];
}

/** Takes the clock out of a compact network: a control molecule may move on at any moment, and there are only a few. */
export function abstractionOf(
  network: Network,
  protocol: Protocol | undefined,
  controls: number,
): Abstraction {
  if (network.reactions.some(({ law }) => law !== undefined))
    fail("verify needs mass action, and this network has other kinetic laws");
  const possible = network.reactions.filter(({ rate }) => rate > 0);
  const fairness = "executions are fair: a state that stays within reach is reached in the end";
  if (!protocol?.itineraries.length)
    return { network: { ...network, reactions: possible }, assumptions: [fairness] };
  if (protocol.settings.scheme !== "compact" || protocol.clockStops) {
    fail("verify can replace only a compact scheme's clock that never stops", {
      hint: "leave out --scheme and --clock",
    });
  }

  if (protocol.population > MOST_AGENTS) {
    fail(
      `n is ${protocol.population}, and the limit for verifying a program with a clock is ${MOST_AGENTS}`,
      { hint: "verify is for tiny n, such as -n 3" },
    );
  }

  const isClock = (index: number): boolean => CLOCK_POOLS.includes(network.species[index].pool);
  const withoutClock = (side: readonly number[]): number[] => side.filter((index) => !isClock(index));
  const reactions = possible
    .map(
      (reaction): Reaction => ({
        ...reaction,
        reactants: withoutClock(reaction.reactants),
        products: withoutClock(reaction.products),
      }),
    )
    .filter(({ reactants }) => reactants.length > 0);
  const species = network.species.map((each, index) =>
    each.pool === AGENT ? each : { ...each, count: isClock(index) ? 0 : Math.min(each.count, controls) },
  );
  return {
    network: { ...network, species, reactions },
    assumptions: [
      fairness,
      "the clock is replaced by arbitrary ticks, which may come at any moment",
      `each control pool has ${controls === 1 ? "one molecule" : `${controls} molecules`}`,
    ],
  };
}
