import { type Network, netChange, type Reaction } from "../model/network.js";
import { type Channels, channelsOf } from "./channels.js";
import { type Tally, tallyOf } from "./tally.js";

/** A network as flat arrays, for the exact engine and for leaping. */
export interface Tables {
  readonly channels: Channels;
  /** Each reaction takes from two counts and adds to two. Spare counts after the unit fill the places that it does not need. */
  readonly moves: Int32Array;
  readonly tally: Tally;
}

export const PLACES = 4;

function movesOf(reaction: Reaction): { taken: number[]; added: number[] } {
  const [taken, added]: number[][] = [[], []];
  for (const [species, amount] of netChange(reaction)) {
    for (let copy = 0; copy < Math.abs(amount); copy++) (amount < 0 ? taken : added).push(species);
  }
  return { taken, added };
}

/** Whether the tables can hold the network: mass action, with at most two reactants and two new molecules. */
export function isBimolecular({ reactions }: Network): boolean {
  return reactions.every(
    (each) =>
      each.law === undefined &&
      each.reactants.length <= 2 &&
      (each.products.length <= 2 || movesOf(each).added.length <= 2),
  );
}

export function tablesOf(network: Network): Tables {
  const channels = channelsOf(network.species.length, network.reactions);
  const moves = new Int32Array(PLACES * network.reactions.length);
  network.reactions.forEach((reaction, index) => {
    const { taken, added } = movesOf(reaction);
    moves.set(
      [taken[0], taken[1], added[0], added[1]].map((species, place) => species ?? channels.unit + 1 + place),
      PLACES * index,
    );
  });
  return { channels, moves, tally: tallyOf(network) };
}

/** The species' counts, followed by the unit and the spare counts. */
export function paddedCounts(start: Float64Array): Float64Array {
  const counts = new Float64Array(start.length + 1 + PLACES);
  counts.set(start);
  counts[start.length] = 1;
  return counts;
}

/** Fires a reaction `times` times, or takes it back if that is negative. */
export function move({ moves }: Tables, counts: Float64Array, reaction: number, times: number): void {
  counts[moves[PLACES * reaction]] -= times;
  counts[moves[PLACES * reaction + 1]] -= times;
  counts[moves[PLACES * reaction + 2]] += times;
  counts[moves[PLACES * reaction + 3]] += times;
}
