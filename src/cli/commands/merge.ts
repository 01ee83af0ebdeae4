import { fail } from "../../model/diagnostic.js";
import { type Numbered, reportOf } from "../../validation/report.js";
import { statusOf } from "../checking.js";
import type { JSON_FLAGS, JUNIT_FLAGS, Values } from "../flags.js";
import { STANDARD } from "../input.js";
import { checkOutputs, writeOutputs } from "../output.js";
import { junit } from "../print/junit.js";
import { simulationText } from "../print/simulation.js";
import { reportText } from "../print/validation.js";
import { readResults } from "../read-results.js";
import { simulationResults, validationResults } from "../results.js";
import { EXIT, type Status } from "../status.js";
import { paint, print, printJson, tell } from "../terminal.js";

type Flags = Values<typeof JSON_FLAGS & typeof JUNIT_FLAGS> & { readonly files: readonly string[] };

/** The shards of each job, in order of first appearance. */
function byJob<Part extends { readonly job: string }>(parts: readonly Part[]): Part[][] {
  return [...new Set(parts.map(({ job }) => job))].map((job) => parts.filter((part) => part.job === job));
}

/** All of a job's runs, each exactly once. */
function complete<Result>(
  runs: readonly Numbered<Result>[],
  planned: number,
  file: string,
): Numbered<Result>[] {
  const sorted = runs.toSorted((a, b) => a.run - b.run);
  const twice = sorted.find(({ run }, at) => run === sorted[at - 1]?.run);
  if (twice) fail(`run ${twice.run + 1} of ${file} is in two shards`, { hint: "give each shard once" });
  if (sorted.length !== planned || sorted.some(({ run }, at) => run !== at)) {
    fail(`the shards hold ${sorted.length} of the ${planned} runs of ${file}`, {
      hint: "a shard is missing, or was run with another model, seed or flag",
    });
  }
  return sorted;
}

export async function run(flags: Flags): Promise<Status> {
  await checkOutputs([flags.junit, flags.json ? STANDARD : undefined], flags.files);
  const documents = flags.files.map(readResults);
  const simulations = documents.filter((document) => document.format === "popcrn-simulation");
  const validations = documents.filter((document) => document.format === "popcrn-validation");

  if (simulations.length > 0) {
    const [parts, ...others] = byJob(simulations);
    if (others.length > 0 || validations.length > 0 || flags.junit) {
      fail("the results of `simulate` can only be merged with other shards of the same simulation", {
        hint: "check the shards' model, seed and flags; --junit is for `validate`",
      });
    }
    const merged = simulationResults(
      parts[0],
      complete(
        parts.flatMap(({ runs }) => runs),
        parts[0].planned,
        parts[0].file,
      ),
    );
    if (flags.json) printJson(merged);
    else print(simulationText(merged));
    return EXIT.success;
  }

  const reports = byJob(
    validations.flatMap((document) =>
      document.reports.map((report) => ({ job: `${report.job} ${report.file}`, report })),
    ),
  ).map((parts) => {
    const [{ report: first }] = parts;
    const results = parts.flatMap(({ report }) => report.results);
    const settled = reportOf(first, []).verdict !== "incomplete" && results.length === 0;
    return { ...first, ...reportOf(first, settled ? [] : complete(results, first.runs, first.file)) };
  });
  if (flags.json) printJson(validationResults(reports));
  else for (const report of reports) (flags.junit === STANDARD ? tell : print)(reportText(report, paint));
  if (flags.junit !== undefined) await writeOutputs([{ path: flags.junit, content: [junit(reports)] }]);
  return statusOf(reports);
}
