import { fail } from "../../src/model/diagnostic.js";
import { equation, type Network } from "../../src/model/network.js";
import { rateScale, type Tube } from "../../src/model/tube.js";
import { requireMassAction } from "../format.js";

/**
 * The gates of Soloveichik, Seelig and Winfree (2010). For A + B → products:
 *
 *     A + link ⇌ half + back        half + B → output + waste        output + produce → products + waste
 *
 * The first step is fast and balanced, so the reaction runs at TOEHOLD_RATE·[link]/[back]. The paper
 * sets rates by weakening toeholds, which domains cannot express; here the link's concentration does.
 * A first-order reaction has a link that opens at once, and runs at TOEHOLD_RATE·[link].
 */

/** In /M/s: displacement through a toehold of 6 and a branch of 15 bases, in Peppercorn's model. */
const TOEHOLD_RATE = 1.646e6;
/** In M: the concentration of the back strands and the produce gates. */
export const FUEL = 1e-5;
const CORRECTIONS = 200;

/** The concentration, in M, of each reaction's link gate. */
export function linkConcentrations(network: Network, tube: Tube): number[] {
  requireMassAction(network, "PIL");
  const { species, reactions } = network;
  const odd = reactions.find(({ reactants }) => reactants.length < 1 || reactants.length > 2);
  if (odd) fail(`strand displacement gates take one or two reactants, so ${equation(network, odd)} has none`);

  // A link holds some of its first reactant as `half`, which slows all that species' reactions. The
  // paper evens that out with buffer gates; raising the links to match needs no further strands.
  const wanted = reactions.map(
    ({ reactants, rate }) => (rate * rateScale(tube, reactants.length)) / TOEHOLD_RATE,
  );
  let ratios = wanted;
  for (let round = 0; round < CORRECTIONS; round++) {
    const totalPerFree = species.map(() => 1);
    reactions.forEach(({ reactants }, index) => {
      if (reactants.length === 2) totalPerFree[reactants[0]] += ratios[index];
    });
    if (totalPerFree.some((total) => total > 2)) {
      fail("at this rate constant, the gates would hold most of a species captive", {
        hint: "lower --rate-constant by a factor of 10",
      });
    }
    const corrected = reactions.map(({ reactants }, index) =>
      reactants.reduce((ratio, each) => ratio * totalPerFree[each], wanted[index]),
    );
    const settled = corrected.every((ratio, index) => ratio - ratios[index] <= 1e-9 * ratio);
    ratios = corrected;
    if (settled) break;
  }
  return reactions.map(({ reactants }, index) => ratios[index] * (reactants.length === 2 ? FUEL : 1));
}

/** What has to be ordered and annealed. */
export interface Inventory {
  readonly strands: number;
  readonly domains: number;
  readonly fuels: number;
}

export function inventoryOf({ species, reactions }: Network): Inventory {
  const backs = new Set(
    reactions.flatMap(({ reactants }) => (reactants.length === 2 ? [reactants.join()] : [])),
  ).size;
  const products = reactions.reduce((sum, reaction) => sum + reaction.products.length, 0);
  const producing = reactions.filter((reaction) => reaction.products.length > 0).length;
  return {
    strands: species.length + backs + 2 * reactions.length + producing + products,
    domains: 1 + 3 * species.length + products,
    fuels: backs + reactions.length + producing,
  };
}
