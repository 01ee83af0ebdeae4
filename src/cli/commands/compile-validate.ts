import { isReadable } from "../../../exporters/readers.js";
import type { Model } from "../../model/protocol.js";
import { checkedSeed } from "../../validation/validate.js";
import { planCheck, statusOf } from "../checking.js";
import type { EXPORT_FLAGS, RUN_FLAGS, Values } from "../flags.js";
import { STANDARD } from "../input.js";
import { modelOf, openFile, type ProgramFlags, runnable } from "../load.js";
import { reportText } from "../print/validation.js";
import type { FileReport } from "../results.js";
import type { Status } from "../status.js";
import { paint, warn } from "../terminal.js";
import type { Target } from "./compile.js";

type Flags = ProgramFlags & Values<typeof EXPORT_FLAGS & typeof RUN_FLAGS> & { readonly file: string };

/** `compile --validate`: reads back each file that can be, and for the others validates the model that they were written from. */
export async function validateWritten(
  targets: readonly Target[],
  model: Model,
  flags: Flags,
  say: (text: string) => void,
): Promise<Status> {
  const { runs, workers, dialect = "nuskell" } = flags;
  const shared = { runs, workers, seed: checkedSeed(flags.seed) };
  const readable = targets.filter(
    ({ path, format }) =>
      path !== STANDARD && isReadable(format) && (format !== "crn" || dialect === "nuskell"),
  );
  const checks = [];
  for (const { path, format } of readable) {
    const written = modelOf(await openFile(path, format), {});
    checks.push(planCheck(path, written, { ...shared, ...(flags.format && { format }) }, model));
  }
  if (readable.length < targets.length) {
    warn(
      `${targets
        .filter((target) => !readable.includes(target))
        .map(({ path }) => path)
        .join(", ")} cannot be read back, so ${flags.file} is validated as compiled`,
    );
    checks.push(
      planCheck(flags.file, runnable(model, flags), {
        ...flags,
        ...shared,
        time: undefined,
        ...{ format: undefined },
      }),
    );
  }

  const reports: FileReport[] = [];
  for (const check of checks) {
    const { report, interrupted } = await check();
    say(reportText(report, paint));
    reports.push(report);
    if (interrupted) return statusOf(reports, true);
  }
  return statusOf(reports);
}
