import { Random } from "./random.js";

/** A run of trials: the first comes after `start`, and the last falls at `end`. */
export interface Batch {
  serial: number;
  trials: number;
  start: number;
  end: number;
}

/**
 * The times of the trials inside a batch, drawn only when someone asks. They are uniform order
 * statistics, found by halving; each halving has a random stream of its own, so the answers agree
 * whatever is asked, and in whatever order.
 */
export class BatchTimes {
  private readonly random = new Random(0);

  constructor(private readonly seed: number) {}

  /** Narrows down to two neighbouring trials, and gives the earlier one's number and time. */
  private search(
    batch: Batch,
    isAtOrBefore: (trial: number, time: number) => boolean,
  ): [trial: number, time: number] {
    let [low, early, high, late] = [0, batch.start, batch.trials, batch.end];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      this.random.reseed(this.seed, batch.serial * 2 ** 16 + middle);
      const before = this.random.gamma(middle - low);
      const time = early + ((late - early) * before) / (before + this.random.gamma(high - middle));
      if (isAtOrBefore(middle, time)) [low, early] = [middle, time];
      else [high, late] = [middle, time];
    }
    return [low, early];
  }

  /** How many of the batch's trials fall at or before `time`, which lies before its end. */
  trialsBy(batch: Batch, time: number): number {
    return this.search(batch, (_, when) => when <= time)[0];
  }

  /** When the batch's trial of this number falls, counting from 1. */
  timeOf(batch: Batch, trial: number): number {
    return trial === batch.trials ? batch.end : this.search(batch, (other) => other <= trial)[1];
  }
}
