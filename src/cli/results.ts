import { createHash } from "node:crypto";
import { bytesOf } from "../../exporters/chunks.js";
import { WRITERS } from "../../exporters/writers.js";
import type { Engine } from "../simulation/simulation.js";
import type { Numbered, ValidationReport } from "../validation/report.js";
import type { FinalState } from "../validation/trial.js";
import type { Job } from "./job.js";

/** What `validate --json` and `simulate --json` print, and `merge` reads. */

export const RESULTS_VERSION = 1;

interface Provenance {
  readonly file: string;
  /**
   * A hash of the model and of all that shapes its runs. Only results with the same one can be merged.
   * It is worked out for `--json` alone.
   */
  readonly job: string;
}

export interface FileReport extends Provenance, ValidationReport {
  /** The command that repeats one run, once `--seed` and its seed are added. */
  readonly replay: string;
}

export interface ValidationResults {
  readonly format: "popcrn-validation";
  readonly version: typeof RESULTS_VERSION;
  readonly ok: boolean;
  readonly reports: readonly FileReport[];
}

/** Beside the list of runs, the first of them stands at the top level. */
export interface SimulationResults extends Provenance, Partial<FinalState> {
  readonly format: "popcrn-simulation";
  readonly version: typeof RESULTS_VERSION;
  readonly method: Engine["method"];
  readonly approximate: boolean;
  readonly planned: number;
  readonly runs: readonly Numbered<FinalState>[];
}

export function validationResults(reports: readonly FileReport[]): ValidationResults {
  return {
    format: "popcrn-validation",
    version: RESULTS_VERSION,
    ok: reports.every(({ verdict }) => verdict === "passed"),
    reports,
  };
}

export function simulationResults(
  { file, job, method, approximate, planned }: Omit<SimulationResults, "format" | "version" | "runs">,
  runs: readonly Numbered<FinalState>[],
): SimulationResults {
  const { run: _, ...first } = runs[0] ?? {};
  return {
    format: "popcrn-simulation",
    version: RESULTS_VERSION,
    file,
    job,
    method,
    approximate,
    planned,
    ...first,
    runs,
  };
}

export function jobHash({ model, ...rest }: Job, plan: unknown): string {
  const hash = createHash("sha256").update(JSON.stringify([rest, plan, model.program]));
  for (const bytes of bytesOf(WRITERS.json.write(model, {}))) hash.update(bytes);
  return hash.digest("hex").slice(0, 16);
}
