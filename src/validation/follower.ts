import { AGENT } from "../model/pool.js";
import type { Itinerary } from "../model/protocol.js";
import { memoized, type Probe } from "../simulation/simulation.js";

export const slotProbe = memoized(
  ({ field, slots }: Itinerary): Probe => ({ pool: AGENT, expr: field, size: slots.length }),
);

/**
 * Follows one thread from outside. The thread is wherever most agents are. A tick is in step if all
 * agents were in its slot at once, and the next slot was one that the program can go to.
 */
export class Follower {
  slot: number | undefined;
  ticks = 0;
  /** Passes of the outer loop that have ended, and how many of the latest were in step throughout. */
  passes = 0;
  passesInStep = 0;
  lastTick = 0;
  lastPass = 0;
  /** Whether most agents were in one slot at the last look. */
  gathered = true;
  /** Whether a whole pass has been in step. Before that the clock is still starting. */
  started = false;
  /** When the agents first fell out of step after that. */
  firstSlip: number | undefined;

  private together = false;
  /** Whether the current pass was seen from its head, and whether it has been in step since. */
  private whole = false;
  private inStep = false;

  constructor(readonly itinerary: Itinerary) {}

  /** Takes in how many agents are in each slot. */
  look(time: number, census: Float64Array): void {
    let [agents, lead] = [0, 0];
    for (let slot = 0; slot < census.length; slot++) {
      agents += census[slot];
      if (census[slot] > census[lead]) lead = slot;
    }
    this.gathered = 2 * census[lead] > agents;
    if (this.gathered && lead !== this.slot) this.enter(lead, time);
    this.together ||= lead === this.slot && census[lead] === agents;
  }

  private enter(slot: number, time: number): void {
    if (this.slot !== undefined) {
      this.ticks++;
      this.lastTick = time;
      if (!this.together || !this.itinerary.slots[this.slot].next.includes(slot)) {
        this.inStep = false;
        this.passesInStep = 0;
        if (this.started) this.firstSlip ??= time;
      }
    }
    this.slot = slot;
    this.together = false;
    if (slot !== 0) return;
    this.lastPass = time;
    if (this.whole) this.passes++;
    if (this.whole && this.inStep) this.passesInStep++;
    this.started ||= this.passesInStep > 0;
    this.whole = this.inStep = true;
  }
}
