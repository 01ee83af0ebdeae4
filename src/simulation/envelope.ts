import { ActiveSet } from "./active-set.js";
import { type Channels, propensity } from "./channels.js";

/**
 * An upper bound on every propensity, for sampling by rejection. Each active count has a ceiling a
 * little above it. Trials come at the total rate that the ceilings give; each picks a channel by its
 * bound, and fires it with the chance that its true propensity bears to that. This is exact for as
 * long as no count passes its ceiling, and so nothing needs updating after most events.
 */

/** What a rebuild costs whatever its size, in enabled channels. */
const FIXED_COST = 12;
const WIDEN = 1.06;
const NARROW = 0.8;
const WIDEST = 1e3;
const NARROWEST = 0.1;

/** The guide has at least 2^this entries, and at most 2^that more than it needs. */
const [FEWEST_GUIDE_BITS, SPARE_GUIDE_BITS] = [5, 3];

const bitsFor = (channels: number): number => Math.max(FEWEST_GUIDE_BITS, 32 - Math.clz32(channels));

/** The most entries that the guide to this many channels can need. */
export function guideSize(channels: number): number {
  return 1 << Math.min(bitsFor(channels) + SPARE_GUIDE_BITS, Math.max(16, bitsFor(channels)));
}

/** The arrays that a hot loop reads, which an engine may want in memory of its own. */
export interface EnvelopeStorage {
  readonly ceilings: Float64Array;
  readonly edges: Float64Array;
  readonly guide: Int32Array;
  readonly enabled: Int32Array;
}

export function storageFor(channels: number, counts: number): EnvelopeStorage {
  return {
    ceilings: new Float64Array(counts),
    edges: new Float64Array(channels + 2),
    guide: new Int32Array(guideSize(channels)),
    enabled: new Int32Array(channels),
  };
}

export class Envelope {
  readonly ceilings: Float64Array;
  readonly active: ActiveSet;
  /** Enabled channel j owns the stretch from `edges[j]` to `edges[j + 1]`. The last edge is infinite. */
  readonly edges: Float64Array;
  /** The first channel that reaches into each of 2^(32 − shift) equal parts of the total. */
  readonly guide: Int32Array;
  shift = 0;
  total = 0;
  /** How many more trials may be wasted before tighter ceilings are worth their cost. */
  allowance = 0;
  /** Trials since the last rebuild, for an engine that cares to count them. Long stretches earn a finer guide. */
  trials = 0;
  /** Whether no channel can fire, now or ever again. */
  silent = false;

  /** A ceiling lies this many square roots above its count. It adapts until rebuilds and waste cost about the same. */
  private slack = 1;

  /** `cost` is what a rebuild costs for each enabled channel, in wasted trials. */
  constructor(
    private readonly channels: Channels,
    private readonly counts: Float64Array,
    private readonly cost: number,
    storage: EnvelopeStorage,
  ) {
    // Counts beyond the unit are an engine's scratch space, which has no ceiling.
    this.ceilings = storage.ceilings.fill(Infinity, channels.unit + 1);
    this.edges = storage.edges;
    this.guide = storage.guide;
    this.active = new ActiveSet(channels, counts, storage.enabled);
    this.rebuild();
  }

  /** Notes that `count` may have passed its ceiling. A rebuild must follow. */
  crossed(count: number): void {
    if (this.counts[count] > this.ceilings[count] && !this.active.admit(count))
      this.slack = Math.min(WIDEST, this.slack * WIDEN);
  }

  /** Rebuilds after the allowance has run out. */
  tighten(): void {
    this.slack = Math.max(NARROWEST, this.slack * NARROW);
    this.rebuild();
  }

  rebuild(): void {
    const { active, ceilings, counts, channels, edges, guide, slack } = this;
    // A member that the sweep drops must be left with no room to grow.
    for (let at = 0; at < active.memberCount; at++) ceilings[active.members[at]] = 0;
    active.sweep();
    const { members, enabled, enabledCount } = active;
    for (let at = 0; at < active.memberCount; at++) {
      const count = counts[members[at]];
      ceilings[members[at]] = count + Math.floor(slack * Math.sqrt(count + 2));
    }
    ceilings[channels.unit] = 1;

    let total = 0;
    for (let at = 0; at < enabledCount; at++) {
      edges[at] = total;
      total += propensity(channels, ceilings, enabled[at]);
    }
    edges[enabledCount] = Infinity;

    const bits =
      31 -
      Math.clz32(Math.min(guideSize(enabledCount), Math.max(1 << bitsFor(enabledCount), this.trials / 4)));
    // A hair short, so that rounding can never put a guide entry past the channel that a trial needs.
    const part = (total / (1 << bits)) * (1 - 1e-12);
    for (let cell = 0, at = 0; cell < 1 << bits; cell++) {
      while (edges[at + 1] <= cell * part) at++;
      guide[cell] = at;
    }

    this.shift = 32 - bits;
    this.total = total;
    this.allowance = Math.ceil(this.cost * (FIXED_COST + enabledCount));
    this.trials = 0;
    this.silent = true;
    for (let at = 0; at < enabledCount && this.silent; at++)
      this.silent = propensity(channels, counts, enabled[at]) <= 0;
  }
}
