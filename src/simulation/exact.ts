import { type Batch, BatchTimes } from "./batch-times.js";
import { Envelope } from "./envelope.js";
import { Kernel, LONGEST_BATCH, WASTED } from "./kernel.js";
import { Random } from "./random.js";
import type { Probe, Simulation } from "./simulation.js";
import { move, PLACES, paddedCounts, type Tables } from "./tables.js";

/**
 * The exact Gillespie engine. It samples by rejection under an Envelope, in batches. Trials come at a
 * constant rate within a batch, so one gamma variate times them all and no event needs a logarithm.
 */

const SHORTEST_BATCH = 32;
/** A rebuild costs about as much as this many of the kernel's trials for each enabled reaction. */
const REBUILD_COST = 2;

export class ExactSimulation implements Simulation {
  time = 0;
  events = 0;
  silentSince: number | undefined;

  private readonly kernel: Kernel;
  private readonly envelope: Envelope;
  private readonly random: Random;
  private readonly times: BatchTimes;

  /** The engine runs one batch ahead. Of the trials in the kernel's log, the first `cursor` are applied to the counts. */
  private readonly batch: Batch = { serial: 0, trials: 0, start: 0, end: 0 };
  private cursor = 0;
  private readonly lastEvent = { ...this.batch, trial: 0 };

  constructor(
    private readonly tables: Tables,
    start: Float64Array,
    seed: number,
  ) {
    this.kernel = new Kernel(tables, paddedCounts(start), seed);
    this.envelope = new Envelope(tables.channels, this.kernel.counts, REBUILD_COST, this.kernel.storage);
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
    return this.tables.tally.histogram(probe, this.kernel.counts);
  }

  counts(): Record<string, number> {
    return this.tables.tally.byId(this.kernel.counts);
  }

  /** Replays or undoes the batch's trials until `trials` of them are applied. */
  private seek(trials: number): void {
    const { counts, log } = this.kernel;
    const step = trials > this.cursor ? 1 : -1;
    for (let at = Math.min(trials, this.cursor), end = Math.max(trials, this.cursor); at < end; at++) {
      if (log[at] === WASTED) continue;
      move(this.tables, counts, log[at], step);
      this.events += step;
    }
    this.cursor = trials;
  }

  private nextBatch(): void {
    const { envelope, kernel, batch, lastEvent } = this;
    if (kernel.crossed) {
      const place = PLACES * kernel.log[batch.trials - 1];
      envelope.crossed(this.tables.moves[place + 2]);
      envelope.crossed(this.tables.moves[place + 3]);
      envelope.rebuild();
    } else if (envelope.allowance <= 0) envelope.tighten();

    if (envelope.silent) {
      this.silentSince = this.times.timeOf(lastEvent, lastEvent.trial);
      return;
    }

    // A couple of rounds a batch keeps the cost of looking at the state small.
    const trials = kernel.run(
      Math.min(LONGEST_BATCH, Math.max(SHORTEST_BATCH, Math.floor(2 * envelope.total))),
      envelope,
    );
    envelope.allowance -= kernel.wasted;
    envelope.trials += trials;
    this.events += trials - kernel.wasted;
    batch.serial++;
    batch.trials = trials;
    batch.start = batch.end;
    batch.end += this.random.gamma(trials) / envelope.total;
    this.cursor = trials;

    let trial = trials;
    while (trial > 0 && kernel.log[trial - 1] === WASTED) trial--;
    if (trial === 0) return;
    lastEvent.serial = batch.serial;
    lastEvent.trials = trials;
    lastEvent.start = batch.start;
    lastEvent.end = batch.end;
    lastEvent.trial = trial;
  }
}
