import { within } from "../model/diagnostic.js";
import type { Model } from "../model/protocol.js";
import { isDecided, reportOf } from "../validation/report.js";
import type { Trial } from "../validation/trial.js";
import { expectationsOf, planValidation } from "../validation/validate.js";
import type { ENGINE_FLAGS, EXPECT_FLAGS, RUN_FLAGS, VALIDATE_FLAGS, Values } from "./flags.js";
import { nameOf } from "./input.js";
import { type Job, trialOptions } from "./job.js";
import { runAll, runsOf } from "./pool.js";
import { replayCommand } from "./replay.js";
import { type FileReport, jobHash } from "./results.js";
import { EXIT, type Status } from "./status.js";

export type CheckFlags = Values<
  typeof VALIDATE_FLAGS & typeof EXPECT_FLAGS & typeof RUN_FLAGS & typeof ENGINE_FLAGS
> & { readonly json?: boolean };

export interface Checked {
  readonly report: FileReport;
  readonly trial: Trial;
  readonly interrupted: boolean;
}

/** Plans the validation of one file, so that bad input shows at once. The result does its runs. */
export function planCheck(
  path: string,
  model: Model,
  flags: CheckFlags,
  against?: Model,
): () => Promise<Checked> {
  const file = nameOf(path);
  const options = trialOptions(flags);
  const { seed, runs, expect, confidence } = flags;
  const { findings, trial } = within(file, () =>
    planValidation(model, {
      ...options,
      seed,
      runs,
      expect,
      confidence,
      minSuccess: flags["min-success"],
      against,
    }),
  );
  const job: Job<"judge"> = {
    task: "judge",
    model,
    options,
    expectations: expectationsOf(model, expect),
    seed: findings.seed,
  };
  const share = runsOf(isDecided(findings) ? 0 : findings.runs, flags.shard, seed);
  return async () => {
    const { results, interrupted } = await runAll(job, share, file, flags.workers);
    return {
      report: {
        file,
        job: flags.json ? jobHash(job, findings) : "",
        replay: replayCommand(path, flags),
        ...reportOf(findings, results),
      },
      trial,
      interrupted,
    };
  };
}

/** A shard that has found nothing wrong succeeds; the verdict is then up to `merge`. */
export function statusOf(reports: readonly FileReport[], interrupted = false): Status {
  if (interrupted) return EXIT.interrupted;
  return reports.some(({ verdict }) => verdict === "failed" || verdict === "unchecked")
    ? EXIT.failed
    : EXIT.success;
}
