import { PHASES } from "../clocks/oscillator.js";
import { fail } from "../model/diagnostic.js";
import type { Model } from "../model/protocol.js";
import type { Probe } from "../simulation/simulation.js";
import { slotProbe } from "./follower.js";
import type { Trial } from "./trial.js";

const MOST_POINTS = 1e6;

/** What a run looks like at one time. */
export interface Sample {
  readonly time: number;
  readonly observables: Record<string, number>;
  /** Molecules by species id, if they were asked for. */
  readonly counts?: Record<string, number>;
  /** The three species of the innermost oscillator. */
  readonly oscillator?: readonly number[];
  /** For each sequential thread, the slot that holds the most agents. */
  readonly slots: readonly number[];
}

function oscillatorProbe({ ruleset, network }: Model): Probe | undefined {
  for (const { name, fields } of network?.pools ?? ruleset?.pools ?? []) {
    const species = fields.find((field) => field.tags?.[0] === "A0");
    if (species) return { pool: name, expr: species.name, size: PHASES.length };
  }
  return undefined;
}

/** The run with this seed, at `points` even steps from 0 to `time` and at 0 itself. */
export function* trace(
  trial: Trial,
  seed: number,
  time: number,
  points: number,
  withCounts = false,
): Generator<Sample> {
  if (!(Number.isInteger(points) && points >= 1 && points <= MOST_POINTS))
    fail(`the number of points is ${points}, but must be a whole number from 1 to ${MOST_POINTS}`);
  const simulation = trial.engine.start(seed);
  const oscillator = oscillatorProbe(trial.model);
  for (let point = 0; point <= points; point++) {
    simulation.advance(point === points ? time : (time * point) / points);
    const censuses = (trial.model.protocol?.itineraries ?? []).map((itinerary) =>
      simulation.histogram(slotProbe(itinerary)),
    );
    yield {
      time: simulation.time,
      observables: trial.observe(simulation),
      counts: withCounts ? simulation.counts() : undefined,
      oscillator: oscillator && [...simulation.histogram(oscillator)],
      slots: censuses.map((census) => census.indexOf(Math.max(...census))),
    };
  }
}
