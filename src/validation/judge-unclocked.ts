import type { Simulation } from "../simulation/simulation.js";
import { HOLD_PASSES } from "./judge-clocked.js";
import type { Claims, Judgement, Patience } from "./judgement.js";
import { Watch } from "./watch.js";

/**
 * Judges one run of a network with no clock. If it falls silent, its last state decides. Otherwise
 * the claims must stay for 10 n rounds, in which every pair of molecules meets several times; a busy
 * network may stop sooner, after ten million events.
 */

const HOLD_EVENTS = 1e7;
const MOST_EVENTS = 1e8;
/** Looks grow further apart, so that a time to answer is known to about this share. */
const RESOLUTION = 0.005;

export function judgeUnclocked(
  n: number,
  claims: Claims,
  simulation: Simulation,
  { time: limit, hold = HOLD_PASSES }: Patience,
): Judgement {
  const watch = new Watch(claims);
  const ln = Math.log(n);
  let strictness = hold / HOLD_PASSES;
  let eventsAtAnswer = 0;
  for (let time = 0; ; time = Math.min(time + Math.max(0.01, RESOLUTION * time), limit ?? Infinity)) {
    simulation.advance(time);
    const earlier = watch.since;
    watch.look(simulation);
    const { since } = watch;
    const { events, silentSince } = simulation;
    if (silentSince !== undefined) {
      return since === undefined
        ? {
            failure: watch.failure(
              silentSince,
              `the network fell silent at round ${silentSince.toPrecision(3)}`,
            ),
          }
        : { timeToAnswer: Math.min(since, silentSince) };
    }
    if (since === undefined) {
      if (earlier !== undefined && time - earlier > ln) strictness *= 2;
      eventsAtAnswer = events;
    } else {
      const held = (time - since) / strictness;
      if (
        held >= Math.max(since, 50 * ln) &&
        (held >= 10 * n || events - eventsAtAnswer >= strictness * HOLD_EVENTS)
      )
        return { timeToAnswer: since };
    }
    const overdue = since === undefined && time > 200 * ln && (time > 50 * n * ln || events > MOST_EVENTS);
    if (limit === undefined ? overdue : time >= limit)
      return { failure: watch.failure(time, `${Math.round(time)} rounds`) };
  }
}
