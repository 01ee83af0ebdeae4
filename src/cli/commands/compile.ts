import { type Format, formatOfFile, WRITERS } from "../../../exporters/writers.js";
import { prepareExport } from "../../exporting.js";
import { fail } from "../../model/diagnostic.js";
import type { Model } from "../../model/protocol.js";
import { moleculesIn } from "../../model/tube.js";
import { sizeOfModel } from "../../validation/report.js";
import type { EXPORT_FLAGS, RUN_FLAGS, Values } from "../flags.js";
import { STANDARD } from "../input.js";
import { modelOf, openFile, type ProgramFlags, refuseCompileFlags } from "../load.js";
import { checkOutputs, writeOutputs } from "../output.js";
import { sizeText } from "../print/words.js";
import { EXIT, type Status } from "../status.js";
import { print, tell, warn } from "../terminal.js";

type Flags = ProgramFlags & Values<typeof EXPORT_FLAGS & typeof RUN_FLAGS> & { readonly file: string };

export interface Target {
  readonly path: string;
  readonly format: Format;
}

function targetsOf({ output = [], format, dialect, file }: Flags): Target[] {
  if (output.length === 0)
    fail("compile needs a file to write", { hint: "add -o FILE.sbml, -o FILE.crn or -o FILE.json" });
  const extensions = Object.values(WRITERS).flatMap((writer) => writer.extensions);
  const targets = output.map((path) => ({
    path,
    format:
      format ??
      formatOfFile(path) ??
      fail(`cannot tell which format ${path === STANDARD ? "standard output" : path} should have`, {
        hint: `add --format, or end the name in ${extensions.join(", ")}`,
      }),
  }));
  if (dialect && !targets.some((target) => target.format === "crn"))
    fail(`--dialect is for CRN text, and nothing of ${file} is written as that`);
  return targets;
}

async function sourceModel(flags: Flags): Promise<Model> {
  const { file, concentration, volume } = flags;
  const opened = await openFile(file);
  if ("model" in opened) refuseCompileFlags(file, flags);
  return modelOf(opened, {
    ...flags,
    n: flags.n ?? (concentration && volume && moleculesIn(concentration, volume)),
  });
}

export async function run(flags: Flags): Promise<Status> {
  const targets = targetsOf(flags);
  await checkOutputs(
    targets.map(({ path }) => path),
    [flags.file],
  );
  const formats = targets.map(({ format }) => format);
  const { dialect, concentration, volume, time } = flags;
  const { model, options } = prepareExport(await sourceModel(flags), formats, {
    ...{ dialect, concentration, volume, time },
    rateConstant: flags["rate-constant"],
    observableRules: flags["observable-rules"],
    maxReactions: flags["max-reactions"],
  });

  // A .pil needs a tube, but the CRN text beside it stays in counts unless units were asked for.
  const inUnits = [concentration, volume, flags["rate-constant"]].some((value) => value !== undefined);
  const optionsFor = (format: Format): typeof options =>
    inUnits || format === "pil" ? options : { ...options, tube: undefined };
  await writeOutputs(
    targets.map(({ path, format }) => ({ path, content: WRITERS[format].write(model, optionsFor(format)) })),
  );

  const say = targets.some(({ path }) => path === STANDARD) ? tell : print;
  for (const { path, format } of targets) {
    for (const caveat of WRITERS[format].caveats?.(model, options) ?? []) warn(`${path}: ${caveat}`);
    if (path !== STANDARD)
      say(
        `wrote ${path}: ${sizeText(sizeOfModel(format === "bngl" ? { ruleset: model.ruleset } : model))}\n`,
      );
  }
  if (options.tube && model.network) {
    const { tubeLines } = await import("../print/tube.js");
    say(`${tubeLines(model, model.network, options.tube, formats.includes("pil")).join("\n")}\n`);
  }
  if (!flags.validate) return EXIT.success;
  const { validateWritten } = await import("./compile-validate.js");
  return validateWritten(targets, model, flags, say);
}
