import { type Network, netChange, type Reaction } from "../model/network.js";
import { type Batch, BatchTimes } from "./batch-times.js";
import { type Channels, channelsOf } from "./channels.js";
import { Envelope } from "./envelope.js";
import { Random } from "./random.js";
import type { Probe, Simulation } from "./simulation.js";
import { type Tally, tallyOf } from "./tally.js";

/**
 * The exact Gillespie engine. It samples by rejection under an Envelope, in batches. Trials come at a
 * constant rate within a batch, so one gamma variate times them all and no event needs a logarithm.
 */

const SHORTEST_BATCH = 32;
const LONGEST_BATCH = 4096;
const WASTED = -1;

/** Each reaction takes from two counts and adds to two. Spare counts after the unit fill the places that it does not need. */
const PLACES = 4;

function movesOf(reaction: Reaction): { taken: number[]; added: number[] } {
  const [taken, added]: number[][] = [[], []];
  for (const [species, amount] of netChange(reaction)) {
    for (let copy = 0; copy < Math.abs(amount); copy++) (amount < 0 ? taken : added).push(species);
  }
  return { taken, added };
}

/** Whether this engine can run the network: mass action, with at most two reactants and two new molecules. */
export function isBimolecular({ reactions }: Network): boolean {
  return reactions.every(
    (each) =>
      each.law === undefined &&
      each.reactants.length <= 2 &&
      (each.products.length <= 2 || movesOf(each).added.length <= 2),
  );
}

export interface Tables {
  readonly channels: Channels;
  readonly moves: Int32Array;
  readonly tally: Tally;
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

export class ExactSimulation implements Simulation {
  time = 0;
  events = 0;
  silentSince: number | undefined;

  private readonly state: Float64Array;
  private readonly envelope: Envelope;
  private readonly random: Random;
  private readonly times: BatchTimes;

  /** The engine runs one batch ahead. `log` holds its trials, of which the first `cursor` are applied to the state. */
  private readonly batch: Batch = { serial: 0, trials: 0, start: 0, end: 0 };
  private readonly log = new Int32Array(LONGEST_BATCH);
  private cursor = 0;
  private crossing = false;
  private readonly lastEvent = { ...this.batch, trial: 0 };

  constructor(
    private readonly tables: Tables,
    start: Float64Array,
    seed: number,
  ) {
    this.state = paddedCounts(start);
    this.envelope = new Envelope(tables.channels, this.state);
    this.random = new Random(seed);
    this.times = new BatchTimes(seed);
  }

  advance(time: number): void {
    while (this.batch.end <= time && this.silentSince === undefined) {
      this.seek(this.batch.trials);
      this.nextBatch();
    }
    if (this.silentSince === undefined) this.seek(this.times.trialsBy(this.batch, time));
    this.time = time;
  }

  histogram(probe: Probe): Float64Array {
    return this.tables.tally.histogram(probe, this.state);
  }

  counts(): Record<string, number> {
    return this.tables.tally.byId(this.state);
  }

  /** Replays or undoes the batch's trials until `trials` of them are applied. */
  private seek(trials: number): void {
    const { state, log } = this;
    const { moves } = this.tables;
    const step = trials > this.cursor ? 1 : -1;
    for (let at = Math.min(trials, this.cursor), end = Math.max(trials, this.cursor); at < end; at++) {
      if (log[at] === WASTED) continue;
      const place = PLACES * log[at];
      state[moves[place]] -= step;
      state[moves[place + 1]] -= step;
      state[moves[place + 2]] += step;
      state[moves[place + 3]] += step;
      this.events += step;
    }
    this.cursor = trials;
  }

  private nextBatch(): void {
    const { envelope, batch, log, lastEvent } = this;
    if (this.crossing) {
      const place = PLACES * log[batch.trials - 1];
      envelope.crossed(this.tables.moves[place + 2]);
      envelope.crossed(this.tables.moves[place + 3]);
      envelope.rebuild();
    } else if (envelope.allowance <= 0) envelope.tighten();

    if (envelope.silent) {
      this.silentSince = this.times.timeOf(lastEvent, lastEvent.trial);
      return;
    }

    // About one round a batch keeps the cost of looking at the state small.
    const trials = this.runTrials(
      Math.min(LONGEST_BATCH, Math.max(SHORTEST_BATCH, Math.floor(envelope.total))),
    );
    batch.serial++;
    batch.trials = trials;
    batch.start = batch.end;
    batch.end += this.random.gamma(trials) / envelope.total;
    this.cursor = trials;

    let trial = trials;
    while (trial > 0 && log[trial - 1] === WASTED) trial--;
    if (trial === 0) return;
    lastEvent.serial = batch.serial;
    lastEvent.trials = trials;
    lastEvent.start = batch.start;
    lastEvent.end = batch.end;
    lastEvent.trial = trial;
  }

  /** The hot loop. It stops early at a crossing, or when the allowance for waste is used up. */
  private runTrials(most: number): number {
    const { state, log, envelope } = this;
    const { moves } = this.tables;
    const { first, second, same, rate } = this.tables.channels;
    const { ceilings, edges, guide, shift, allowance } = envelope;
    const { enabled } = envelope.active;
    const scale = envelope.total * 2 ** -32;
    const words = this.random.state;
    let a = words[0];
    let b = words[1];
    let c = words[2];
    let d = words[3];
    let trials = 0;
    let wasted = 0;
    let crossing = false;
    while (trials < most) {
      // Two steps of the generator, written out.
      const high = (a + b + d) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + high) | 0;
      const low = (a + b + d + 1) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + low) | 0;
      d = (d + 2) | 0;

      // One point picks the channel and, by where it falls in the channel's stretch, accepts it.
      const point = ((high >>> 0) + (low >>> 1) * 2 ** -31) * scale;
      let at = guide[high >>> shift];
      while (edges[at + 1] <= point) at++;
      const channel = enabled[at];
      if (
        point - edges[at] <
        rate[channel] * state[first[channel]] * (state[second[channel]] - same[channel])
      ) {
        log[trials++] = channel;
        const place = channel << 2;
        const p = moves[place + 2];
        const q = moves[place + 3];
        state[moves[place]]--;
        state[moves[place + 1]]--;
        state[p]++;
        if (++state[q] > ceilings[q] || state[p] > ceilings[p]) {
          crossing = true;
          break;
        }
      } else {
        log[trials++] = WASTED;
        if (++wasted >= allowance) break;
      }
    }
    words[0] = a;
    words[1] = b;
    words[2] = c;
    words[3] = d;
    envelope.allowance -= wasted;
    this.events += trials - wasted;
    this.crossing = crossing;
    return trials;
  }
}
