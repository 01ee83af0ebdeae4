import { type Model, validate } from "../src/api.js";
import { engineFor } from "../src/simulation/engine.js";
import { seedOfRun } from "../src/simulation/random.js";
import type { Method } from "../src/simulation/simulation.js";
import { Follower, slotProbe } from "../src/validation/follower.js";
import { Gauge } from "../src/validation/gauge.js";
import { figure, heading, power, row, standard, timed } from "./kit.js";

const LOOK_ROUNDS = 5;

/** One run as far as its answer: when that came, and the mean tick of its first 24. */
function firstAnswer(model: Model, method: Method, seed: number): { answer: number; tick: number } {
  const { itineraries, expectations } = model.protocol ?? { itineraries: [], expectations: [] };
  const simulation = engineFor(model, { method }).start(seed);
  const follower = new Follower(itineraries[0]);
  const claim = new Gauge([expectations[0].claim]);
  let tick = 0;
  for (let time = 0; !(tick && claim.read(simulation)[0]); time += LOOK_ROUNDS) {
    simulation.advance(time);
    follower.look(time, simulation.histogram(slotProbe(itineraries[0])));
    if (follower.ticks === 24) tick = follower.lastTick / 24;
  }
  return { answer: simulation.time, tick };
}

function mean(values: readonly number[]): { mean: number; error: number } {
  const average = values.reduce((sum, value) => sum + value) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - average) ** 2, 0) / (values.length - 1);
  return { mean: average, error: Math.sqrt(variance / values.length) };
}

export function run(): void {
  heading("At n = 10^5", "Runs each", "Exact", "Leap", "Difference");
  for (const [name, runs] of [
    ["leader-election", 100],
    ["majority", 25],
  ] as const) {
    const model = standard(name, 1e5);
    const results = (["exact", "leap"] as const).map((method) =>
      Array.from({ length: runs }, (_, index) => firstAnswer(model, method, seedOfRun(1, index))),
    );
    for (const [key, label] of [
      ["tick", "tick period"],
      ["answer", "time to answer"],
    ] as const) {
      const [exact, leap] = results.map((each) => mean(each.map((result) => result[key])));
      const percent = (value: number): string => `${((100 * value) / exact.mean).toFixed(1)}%`;
      row(
        `${model.protocol?.name}, ${label}`,
        runs,
        figure(exact.mean, 4),
        figure(leap.mean, 4),
        `${percent(leap.mean - exact.mean)} ± ${percent(Math.hypot(exact.error, leap.error))}`,
      );
    }
  }

  heading("Program", "n", "Verdict", "In step", "Rounds to answer", "Seconds to validate one run");
  for (const name of ["leader-election", "majority"]) {
    for (const n of [1e9, 1e12]) {
      const { result, seconds } = timed(() =>
        validate(standard(name, n), { method: "leap", seed: 1, runs: 1 }),
      );
      row(
        result.name,
        power(n),
        result.verdict,
        result.inStep ? "yes" : "no",
        figure(result.timeToAnswer?.median ?? Number.NaN),
        figure(seconds, 2),
      );
    }
  }
}
