import type { Model } from "../model/protocol.js";
import type { EngineOptions } from "../simulation/engine.js";
import type { Engine } from "../simulation/simulation.js";
import { type Sample, trace } from "./trace.js";
import { type FinalState, Trial } from "./trial.js";
import { checkedSeed } from "./validate.js";

export interface SimulateOptions extends EngineOptions {
  /** Without one, a seed is drawn and reported. */
  readonly seed?: number;
  /** In rounds. Without one, a compiled protocol runs until its answer has settled, and any other network for 100. */
  readonly time?: number;
  /** Also give the state at time 0 and at this many even steps after it. */
  readonly points?: number;
}

export interface SimulationResult extends FinalState {
  readonly method: Engine["method"];
  /** Whether the method only approximates the process. */
  readonly approximate: boolean;
  readonly samples?: readonly Pick<Sample, "time" | "observables" | "counts">[];
}

/** One run of a model. */
export function simulate(model: Model, options: SimulateOptions = {}): SimulationResult {
  const trial = new Trial(model, options);
  const end = trial.simulate(checkedSeed(options.seed));
  const { method } = trial.engine;
  const samples =
    options.points === undefined ? undefined : [...trace(trial, end.seed, end.time, options.points, true)];
  return {
    ...end,
    method,
    approximate: method === "leap",
    ...(samples && {
      samples: samples.map(({ time, observables, counts }) => ({ time, observables, counts })),
    }),
  };
}
