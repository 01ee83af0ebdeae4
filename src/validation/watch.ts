import type { Simulation } from "../simulation/simulation.js";
import type { Claims, Failure } from "./judgement.js";

/** Keeps track of whether a run's claims hold, and since when. */
export class Watch {
  since: number | undefined;
  private lostAt: number | undefined;
  private broken = 0;
  private counts: number[] = [];

  constructor(private readonly claims: Claims) {}

  /** Returns whether anything that the claims count has changed since the last look. */
  look(simulation: Simulation): boolean {
    const counts = this.claims.gauge.counts(simulation);
    const changed = counts.some((count, at) => count !== this.counts[at]);
    const broken = this.claims.gauge.values(counts).indexOf(0);
    this.counts = counts;
    if (broken < 0) this.since ??= simulation.time;
    else {
      if (this.since !== undefined) this.lostAt = simulation.time;
      [this.since, this.broken] = [undefined, broken];
    }
    return changed;
  }

  /** A wrong answer at the end of a run that has lasted `after`. */
  failure(time: number, after: string): Failure {
    const claim = this.claims.expectations[this.broken]?.text;
    const lost =
      this.lostAt === undefined ? "" : `; it last stopped holding at round ${Math.round(this.lostAt)}`;
    const detail =
      this.since === undefined
        ? `\`${claim}\` does not hold after ${after}${lost}`
        : `the answer had not stayed long enough after ${after}`;
    return { cause: "wrong-answer", time, detail };
  }
}
