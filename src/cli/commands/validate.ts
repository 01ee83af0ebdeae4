import { fail } from "../../model/diagnostic.js";
import type { Model } from "../../model/protocol.js";
import type { Subject } from "../../report/charts.js";
import { diff } from "../../validation/diff.js";
import { checkedSeed } from "../../validation/validate.js";
import { type Checked, type CheckFlags, planCheck, statusOf } from "../checking.js";
import type { JSON_FLAGS, JUNIT_FLAGS, PICTURE_FLAGS, Values } from "../flags.js";
import { STANDARD } from "../input.js";
import { type LoadFlags, modelOf, type Opened, openFile, refuseCompileFlags, runnable } from "../load.js";
import { checkOutputs, writeOutputs } from "../output.js";
import { checkPlotName, pictures } from "../pictures.js";
import { junit } from "../print/junit.js";
import { detailLines, reportText, subjectText } from "../print/validation.js";
import { validationResults } from "../results.js";
import type { Status } from "../status.js";
import { paint, print, printJson, tell } from "../terminal.js";

type Flags = LoadFlags &
  CheckFlags &
  Values<typeof JSON_FLAGS & typeof JUNIT_FLAGS & typeof PICTURE_FLAGS> & {
    readonly files: readonly string[];
  };

/** A file's model and, with --against, what the program compiles to under that file's own settings. */
function modelsOf(opened: Opened, flags: Flags, program?: Opened): { model: Model; against?: Model } {
  const model = runnable(modelOf(opened, flags), flags);
  if (!program) return { model };
  const compiled = modelOf(program, flags, model.protocol);
  const against = model.network ? runnable(compiled, { ...flags, method: undefined }) : compiled;
  // Another tool may have dropped our comments. The same reactions are then judged by the program's expectations.
  return !model.protocol && diff(against, model).length === 0
    ? { model: against, against }
    : { model, against };
}

/** The run that a picture shows: the first that failed, or else the first. */
function subjectOf({ report, trial }: Checked): Subject {
  const shown = report.results.find(({ failure }) => failure) ??
    report.results[0] ?? { seed: report.seed, time: 0 };
  return {
    trial,
    seed: shown.seed,
    time: shown.time,
    title: `${report.file}: ${subjectText(report)}`,
    verdict: report.verdict,
    details: detailLines(report),
  };
}

export async function run(flags: Flags): Promise<Status> {
  const inputs = [...flags.files, ...(flags.against ? [flags.against] : [])];
  if (inputs.filter((path) => path === STANDARD).length > 1) fail("standard input can be read only once");
  const files = [flags.junit, flags.plot, flags.report];
  checkPlotName(flags);
  await checkOutputs([...files, flags.json ? STANDARD : undefined], inputs);

  const program = flags.against === undefined ? undefined : await openFile(flags.against);
  const opened: Opened[] = [];
  for (const path of flags.files) opened.push(await openFile(path, flags.format));
  if ([program, ...opened].every((each) => !each || "model" in each))
    refuseCompileFlags(flags.files[0], flags);
  const seeded = flags.shard ? flags : { ...flags, seed: checkedSeed(flags.seed) };
  const checks = opened.map((each) => {
    const { model, against } = modelsOf(each, flags, program);
    return planCheck(each.path, model, seeded, against);
  });

  const say = files.includes(STANDARD) ? tell : print;
  const done: Checked[] = [];
  for (const check of checks) {
    const checked = await check();
    done.push(checked);
    if (!flags.json) say(reportText(checked.report, paint));
    if (checked.interrupted) break;
  }
  const reports = done.map(({ report }) => report);
  const interrupted = done.some((checked) => checked.interrupted);
  if (flags.json) printJson(validationResults(reports));
  await writeOutputs([
    ...(flags.junit === undefined ? [] : [{ path: flags.junit, content: [junit(reports)] }]),
    ...(interrupted ? [] : await pictures(flags, done.map(subjectOf))),
  ]);
  return statusOf(reports, interrupted);
}
