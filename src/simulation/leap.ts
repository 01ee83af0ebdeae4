import { ActiveSet } from "./active-set.js";
import { propensity } from "./channels.js";
import { poisson } from "./poisson.js";
import { Random } from "./random.js";
import type { Probe, Simulation } from "./simulation.js";
import { move, paddedCounts, type Tables } from "./tables.js";

/**
 * Approximate simulation for large n. Each step fires a Poisson number of every reaction at once, at
 * the propensities expected halfway through it. A reaction that uses up a rare species is not leapt:
 * it fires singly, at its own exponential time, and ends the step. So a lone X or leader is never
 * lost or doubled by rounding, and counts stay whole numbers.
 */

/** A species with fewer molecules than this is rare. */
const RARE = 20;
/** In one step, a molecule has at most about this chance to take part in a reaction. */
const EXPOSURE = 0.15;
const NONE = -1;

export class LeapSimulation implements Simulation {
  time = 0;
  events = 0;
  silentSince: number | undefined;

  /** The state that is shown, which holds from `stepStart` until `stepEnd`, and the state after that. */
  private readonly state: Float64Array;
  private readonly next: Float64Array;
  private stepStart = 0;
  private stepEnd = 0;
  private stepEvents = 0;

  private readonly active: ActiveSet;
  private readonly random: Random;
  private readonly midpoint: Float64Array;
  private readonly involvement: Float64Array;
  /** By enabled reaction; negative for one that must fire singly. */
  private readonly propensities: Float64Array;
  private readonly arrivals: number[] = [];

  constructor(
    private readonly tables: Tables,
    start: Float64Array,
    seed: number,
  ) {
    this.state = paddedCounts(start);
    this.next = this.state.slice();
    this.midpoint = this.state.slice();
    this.involvement = new Float64Array(this.state.length);
    this.propensities = new Float64Array(tables.channels.rate.length);
    this.active = new ActiveSet(tables.channels, this.state);
    this.random = new Random(seed);
    this.plan();
  }

  advance(time: number): void {
    while (this.silentSince === undefined && this.stepEnd <= time) {
      for (const species of this.arrivals) this.active.admit(species);
      this.copyMembers(this.next, this.state);
      this.active.sweep();
      this.events += this.stepEvents;
      this.stepStart = this.stepEnd;
      this.plan();
    }
    this.time = time;
  }

  histogram(probe: Probe): Float64Array {
    return this.tables.tally.histogram(probe, this.state);
  }

  counts(): Record<string, number> {
    return this.tables.tally.byId(this.state);
  }

  private copyMembers(from: Float64Array, to: Float64Array): void {
    const { members, memberCount } = this.active;
    for (let at = 0; at < memberCount; at++) to[members[at]] = from[members[at]];
  }

  /** Works out the propensities. Gives the longest safe leap, and the total propensity of what fires singly. */
  private survey(): [leap: number, single: number] {
    const { state, involvement, propensities } = this;
    const { channels, moves } = this.tables;
    const { unit, first, second } = channels;
    const { members, memberCount, enabled, enabledCount } = this.active;
    for (let at = 0; at < memberCount; at++) involvement[members[at]] = 0;
    let single = 0;
    for (let at = 0; at < enabledCount; at++) {
      const reaction = enabled[at];
      const value = propensity(channels, state, reaction);
      const a = moves[4 * reaction];
      const b = moves[4 * reaction + 1];
      const isSingle = (a < unit && state[a] < RARE) || (b < unit && state[b] < RARE);
      propensities[at] = isSingle ? -value : value;
      if (isSingle) single += value;
      else {
        involvement[first[reaction]] += value;
        involvement[second[reaction]] += value;
      }
    }
    let leap = Infinity;
    for (let at = 0; at < memberCount; at++) {
      const species = members[at];
      if (species === unit || involvement[species] <= 0) continue;
      leap = Math.min(leap, (EXPOSURE * state[species]) / involvement[species]);
    }
    // Inflow alone sets no pace, and is taken about one molecule at a time.
    if (leap === Infinity && involvement[unit] > 0) leap = 1 / involvement[unit];
    return [leap, single];
  }

  private pickSingle(total: number): number {
    let rest = this.random.uniform() * total;
    let chosen = NONE;
    for (let at = 0; at < this.active.enabledCount && rest > 0; at++) {
      if (this.propensities[at] >= 0) continue;
      chosen = this.active.enabled[at];
      rest += this.propensities[at];
    }
    return chosen;
  }

  private fire(reaction: number, times: number): void {
    const { moves, channels } = this.tables;
    for (let place = 4 * reaction + 2; place < 4 * reaction + 4; place++) {
      if (moves[place] < channels.unit && this.next[moves[place]] === 0) this.arrivals.push(moves[place]);
    }
    move(this.tables, this.next, reaction, times);
    this.stepEvents += times;
  }

  /** Draws a step of this length into `next`. Returns false if a count would fall below 0. */
  private draw(length: number, single: number): boolean {
    const { state, next, midpoint, propensities } = this;
    const { members, memberCount, enabled, enabledCount } = this.active;
    for (const species of this.arrivals) next[species] = state[species];
    this.arrivals.length = 0;
    this.stepEvents = 0;
    this.copyMembers(state, next);
    this.copyMembers(state, midpoint);
    for (let at = 0; at < enabledCount; at++)
      if (propensities[at] > 0) move(this.tables, midpoint, enabled[at], (propensities[at] * length) / 2);
    for (let at = 0; at < enabledCount; at++) {
      if (propensities[at] <= 0) continue;
      const times = poisson(
        this.random,
        Math.max(0, propensity(this.tables.channels, midpoint, enabled[at])) * length,
      );
      if (times > 0) this.fire(enabled[at], times);
    }
    if (single !== NONE) this.fire(single, 1);
    for (let at = 0; at < memberCount; at++) if (next[members[at]] < 0) return false;
    return true;
  }

  private plan(): void {
    let [leap, single] = this.survey();
    if (leap === Infinity && single === 0) {
      this.silentSince = this.stepStart;
      return;
    }
    for (; ; leap /= 2) {
      const wait = this.random.exponential() / single;
      const length = Math.min(leap, wait);
      this.stepEnd = this.stepStart + length;
      if (this.draw(length, wait <= leap ? this.pickSingle(single) : NONE)) return;
    }
  }
}
