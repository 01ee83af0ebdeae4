import { within } from "../../model/diagnostic.js";
import { Trial } from "../../validation/trial.js";
import { checkedRuns, checkedSeed } from "../../validation/validate.js";
import type { ENGINE_FLAGS, JSON_FLAGS, PICTURE_FLAGS, RUN_FLAGS, SIMULATE_FLAGS, Values } from "../flags.js";
import { nameOf, STANDARD } from "../input.js";
import { type Job, trialOptions } from "../job.js";
import { type LoadFlags, loadModel, runnable } from "../load.js";
import { checkOutputs, writeOutputs } from "../output.js";
import { checkPlotName, pictures } from "../pictures.js";
import { runAll, runsOf } from "../pool.js";
import { csv } from "../print/csv.js";
import { simulationLines, simulationText } from "../print/simulation.js";
import { jobHash, simulationResults } from "../results.js";
import { EXIT, type Status } from "../status.js";
import { print, printJson, tell } from "../terminal.js";

type Flags = LoadFlags &
  Values<
    typeof SIMULATE_FLAGS & typeof RUN_FLAGS & typeof ENGINE_FLAGS & typeof JSON_FLAGS & typeof PICTURE_FLAGS
  > & { readonly file: string };

const DEFAULT_POINTS = 1000;

export async function run(flags: Flags): Promise<Status> {
  const files = [flags.csv, flags.plot, flags.report];
  checkPlotName(flags);
  await checkOutputs([...files, flags.json ? STANDARD : undefined], [flags.file]);
  const file = nameOf(flags.file);
  const planned = checkedRuns(flags.runs ?? 1);
  const model = runnable(await loadModel(flags.file, flags), flags);
  const job: Job<"simulate"> = {
    task: "simulate",
    model,
    options: trialOptions(flags),
    seed: checkedSeed(flags.seed),
  };
  const trial = within(file, () => new Trial(model, job.options));

  const { results: runs, interrupted } = await runAll(
    job,
    runsOf(planned, flags.shard, flags.seed),
    file,
    flags.workers,
  );
  const { method } = trial.engine;
  const results = simulationResults(
    { file, job: flags.json ? jobHash(job, planned) : "", method, approximate: method === "leap", planned },
    runs,
  );
  if (flags.json) printJson(results);
  else (files.includes(STANDARD) ? tell : print)(simulationText(results));

  const title = model.protocol ? `${file}: ${model.protocol.name}, n = ${model.protocol.population}` : file;
  const subjects = runs
    .slice(0, 1)
    .map(({ seed, time }) => ({ trial, seed, time, title, details: simulationLines(results) }));
  await writeOutputs([
    ...(flags.csv === undefined
      ? []
      : [{ path: flags.csv, content: csv(trial, runs, flags.points ?? DEFAULT_POINTS, planned > 1) }]),
    ...(subjects.length > 0 ? await pictures(flags, subjects) : []),
  ]);
  return interrupted ? EXIT.interrupted : EXIT.success;
}
