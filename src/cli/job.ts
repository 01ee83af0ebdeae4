import type { Expectation, Model } from "../model/protocol.js";
import { seedOfRun } from "../simulation/random.js";
import type { Numbered } from "../validation/report.js";
import { type FinalState, type RunResult, Trial, type TrialOptions } from "../validation/trial.js";

export interface Results {
  judge: RunResult;
  simulate: FinalState;
}

/** All that a worker needs to do any of a command's runs. It is plain data, so it can be sent to one. */
export interface Job<Task extends keyof Results = keyof Results> {
  readonly task: Task;
  readonly model: Model;
  readonly options: TrialOptions;
  readonly expectations?: readonly Expectation[];
  readonly seed: number;
}

export function performer<Task extends keyof Results>({
  task,
  model,
  options,
  expectations,
  seed,
}: Job<Task>): (run: number) => Numbered<Results[Task]> {
  const trial = new Trial(model, options, expectations);
  return (run) => ({ run, ...(trial[task](seedOfRun(seed, run)) as Results[Task]) });
}

/** Just the options that shape a run, out of a command's flags. */
export function trialOptions({ method, scramble, leak, time, hold }: TrialOptions): TrialOptions {
  return { method, scramble, leak, time, hold };
}
