import { engineFor } from "../../src/simulation/engine.js";
import { seedOfRun } from "../../src/simulation/random.js";

/** What `read` finds in each of `runs` seeded runs at `time`. */
export function sample(model, options, time, runs, read) {
  const engine = engineFor(model, options);
  return Array.from({ length: runs }, (_, run) => {
    const simulation = engine.start(seedOfRun(1, run));
    simulation.advance(time);
    return read(simulation);
  });
}

export const start = (model, options = {}, seed = 1) => engineFor(model, options).start(seed);

/** Each stretch of time in which all of a pool's molecules had one value of a field, as seen every `step` rounds. */
export function unanimousStretches(simulation, probe, until, step) {
  const stretches = [];
  for (let time = simulation.time; time < until; time += step) {
    simulation.advance(time);
    const present = [...simulation.histogram(probe).entries()].filter(([, count]) => count > 0);
    if (present.length > 1) continue;
    const [[value]] = present;
    if (stretches.at(-1)?.value === value) stretches.at(-1).to = time;
    else stretches.push({ value, from: time, to: time });
  }
  return stretches;
}

/** The mean time from the start of one stretch to the start of the next. */
export const period = (stretches) => (stretches.at(-1).from - stretches[0].from) / (stretches.length - 1);

export const inCyclicOrder = (stretches, modulus) =>
  stretches.slice(1).every(({ value }, at) => value === (stretches[at].value + 1) % modulus);
