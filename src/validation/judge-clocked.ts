import { type Protocol, RELIABLE_POPULATION } from "../model/protocol.js";
import type { Simulation } from "../simulation/simulation.js";
import { Follower, slotProbe } from "./follower.js";
import type { Claims, Failure, Judgement, Patience } from "./judgement.js";
import { Watch } from "./watch.js";

/**
 * Judges one run of a clocked protocol. An answer that is merely right at some moment proves nothing:
 * Majority with B ahead is right at time 0. So the claims must hold at the end of a pass, and then
 * stay through further whole passes in which the agents keep in step.
 */

const LOOKS_PER_SLOT = 12;
/** A thread has stalled if it stays in one slot for this many times its usual length, and a whole run on top. */
const STALL_SLOTS = 20;
/** So has one that finishes no pass in this many times the length of a whole run. */
const STALL_RUNS = 5;
/** However short a pass is, an answer must stay for this many slots, times ln n. */
const HOLD_SLOTS = 10;
export const HOLD_PASSES = 2;

const rounded = (time: number): string => String(Math.round(time));

class ClockedJudge {
  private readonly watch: Watch;
  private readonly followers: Follower[];
  private readonly ln: number;
  /** With few agents the clock is known to slip, and that alone fails no run. */
  private readonly reliable: boolean;
  private readonly slotRounds: number;

  /** Each follower's passes when the claims last came to hold. */
  private passesAtAnswer: number[];
  /** Doubles whenever an answer that had outlasted a pass is lost, so that one which comes and goes cannot pass by luck. */
  private strictness = 1;
  /** The passes and the time from which the run has had a working clock, or should have had. */
  private begun: { passes: number; time: number } | undefined;
  private lastChange = { passes: 0, time: 0 };

  constructor(
    private readonly protocol: Protocol,
    claims: Claims,
    private readonly simulation: Simulation,
    private readonly patience: Patience,
  ) {
    this.watch = new Watch(claims);
    this.followers = protocol.itineraries.map((itinerary) => new Follower(itinerary));
    this.passesAtAnswer = this.followers.map(() => 0);
    this.ln = Math.log(protocol.population);
    this.reliable = protocol.population >= RELIABLE_POPULATION;
    this.slotRounds = Math.max(...protocol.itineraries.map((itinerary) => itinerary.slotRounds));
  }

  private get passes(): number {
    return Math.min(...this.followers.map((follower) => follower.passes));
  }

  private get passesHeld(): number {
    return Math.min(...this.followers.map((follower, at) => follower.passes - this.passesAtAnswer[at]));
  }

  private get started(): boolean {
    return this.followers.every((follower) => (this.reliable ? follower.started : follower.passes > 0));
  }

  private inStepFor(passes: number): boolean {
    return !this.reliable || this.followers.every((follower) => follower.passesInStep >= passes);
  }

  private look(time: number): void {
    const { watch, simulation } = this;
    simulation.advance(time);
    const held = watch.since !== undefined;
    if (watch.look(simulation)) this.lastChange = { passes: this.passes, time };
    if (held && watch.since === undefined && this.started && this.passesHeld > 0) this.strictness *= 2;
    if (watch.since === undefined) this.passesAtAnswer = this.followers.map((follower) => follower.passes);
    for (const follower of this.followers)
      follower.look(time, simulation.histogram(slotProbe(follower.itinerary)));
    if (this.started || time >= this.protocol.startRounds) this.begun ??= { passes: this.passes, time };
  }

  private get settled(): boolean {
    const { since } = this.watch;
    const hold = this.patience.hold ?? HOLD_PASSES;
    if (
      since === undefined ||
      this.passesHeld <= hold * this.strictness ||
      !this.inStepFor(Math.max(1, hold))
    )
      return false;
    return (
      this.simulation.time - since >=
      (hold / HOLD_PASSES) * this.strictness * HOLD_SLOTS * this.ln * this.slotRounds
    );
  }

  /** A thread that has stopped moving, or has stopped finishing passes. */
  private get stalled(): Follower | undefined {
    const { settings, startRounds, runRounds } = this.protocol;
    if (settings.scheme === "ideal") return undefined;
    // A tick waits for one X to act, so its length has a long tail; and agents that are out of step may
    // wait a whole pass to be picked up. A run's length covers both many times over.
    const grace = (this.started ? 0 : startRounds) + (this.reliable ? 1 : STALL_RUNS) * runRounds;
    const { time } = this.simulation;
    return this.followers.find(
      ({ lastTick, lastPass }) =>
        time - lastTick > grace + STALL_SLOTS * this.slotRounds ||
        time - lastPass > grace + STALL_RUNS * runRounds,
    );
  }

  /** Whether the run has had every chance: some log n passes, or several in which nothing that is counted moved. */
  private get overdue(): boolean {
    const { begun, ln, simulation } = this;
    if (this.patience.time !== undefined) return simulation.time >= this.patience.time;
    if (!begun) return false;
    const leeway = this.reliable && !this.protocol.clockStops ? 1 : 20;
    const lasted = (from: { passes: number; time: number }, passes: number, slots: number): boolean =>
      simulation.time - Math.max(from.time, begun.time) >= leeway * slots * this.slotRounds &&
      this.passes - Math.max(from.passes, begun.passes) >= leeway * passes;
    if (this.watch.since !== undefined && this.started && this.inStepFor(1) && !this.protocol.clockStops)
      return false;
    return lasted(begun, 20 + 4 * ln, 100 * ln) || lasted(this.lastChange, 8, 30 * ln);
  }

  private stall({ itinerary, slot = 0, lastTick, lastPass, gathered }: Follower): Failure {
    if (this.simulation.time - lastTick < STALL_SLOTS * this.slotRounds) {
      return {
        cause: "stalled",
        time: lastPass,
        detail: `thread ${itinerary.thread} has finished no pass since round ${rounded(lastPass)}`,
      };
    }
    const { label, line } = itinerary.slots[slot];
    const where = `slot ${slot} (${line ? `line ${line}, ` : ""}${label})`;
    return gathered
      ? {
          cause: "stalled",
          time: lastTick,
          detail: `thread ${itinerary.thread} has stood in ${where} since round ${rounded(lastTick)}`,
        }
      : {
          cause: "out-of-step",
          time: lastTick,
          detail: `the agents of thread ${itinerary.thread} scattered after ${where}, at round ${rounded(lastTick)}`,
        };
  }

  /** Why a run that is out of time has failed. */
  private diagnosis(): Failure {
    const { time } = this.simulation;
    const astray = this.followers.find((follower) => follower.passes > 0 && follower.passesInStep === 0);
    if (astray && this.reliable) {
      const detail = `the agents of thread ${astray.itinerary.thread} ${astray.started ? `fell out of step at round ${rounded(astray.firstSlip ?? time)}` : "never kept in step for a whole pass"}`;
      return { cause: "out-of-step", time: astray.firstSlip ?? time, detail };
    }
    return this.watch.failure(time, `${this.passes} passes`);
  }

  /** Undefined while the run goes on, and null for a pass. */
  private verdict(): Failure | null | undefined {
    const { stalled } = this;
    const { clockStops } = this.protocol;
    if (stalled && clockStops && this.started) {
      return this.watch.since === undefined
        ? this.watch.failure(this.simulation.time, `${this.passes} passes, when the clock ran down`)
        : null;
    }
    if (stalled) return this.stall(stalled);
    // A clock that is meant to stop is followed until it does, as the answer must outlast it.
    if (this.settled && (!clockStops || this.overdue)) return null;
    return this.overdue ? this.diagnosis() : undefined;
  }

  judge(): Judgement {
    const step =
      Math.min(...this.protocol.itineraries.map((itinerary) => itinerary.slotRounds)) / LOOKS_PER_SLOT;
    for (let look = 0; ; look++) {
      this.look(Math.min(look * step, this.patience.time ?? Infinity));
      const failure = this.verdict();
      if (failure === undefined) continue;
      const inStep = this.followers.every((follower) => follower.started && follower.firstSlip === undefined);
      return { ...(failure ? { failure } : { timeToAnswer: this.watch.since }), passes: this.passes, inStep };
    }
  }
}

export function judgeClocked(
  protocol: Protocol,
  claims: Claims,
  simulation: Simulation,
  patience: Patience,
): Judgement {
  return new ClockedJudge(protocol, claims, simulation, patience).judge();
}
