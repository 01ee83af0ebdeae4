import { checkProgram } from "../../check/check.js";
import { inspect, SECTIONS } from "../../inspect/inspect.js";
import { printable } from "../../model/diagnostic.js";
import { everyInput } from "../../verify/verify.js";
import type { INSPECT_FLAGS, Values } from "../flags.js";
import { nameOf } from "../input.js";
import { compileOptions, type LoadFlags, modelOf, openFile, refuseCompileFlags, runnable } from "../load.js";
import { EXIT, type Status } from "../status.js";
import { print } from "../terminal.js";

type Flags = LoadFlags & Values<typeof INSPECT_FLAGS> & { readonly file: string };

/** Nothing that inspect shows depends on n, except under --clock junta. */
const DEFAULT_POPULATION = 1000;

export async function run(given: Flags): Promise<Status> {
  const opened = await openFile(given.file, given.format);
  if ("model" in opened) refuseCompileFlags(given.file, given);
  const flags = { ...given, n: given.n ?? DEFAULT_POPULATION };
  const program =
    "text" in opened
      ? checkProgram({ file: nameOf(given.file), text: opened.text }, compileOptions(given.file, flags))
      : undefined;
  // Without --input, one agent gets each input, so that every species is counted.
  const inputs = everyInput(program?.variables ?? [], 1)
    .flatMap(Object.keys)
    .slice(0, flags.n - 1);
  const model = modelOf(opened, { ...flags, input: flags.input ?? inputs.map((key) => [key, "1"]) });
  const named = SECTIONS.filter((section) => flags[section]);
  const sections = named.length > 0 ? named : SECTIONS;
  print(
    inspect(sections.includes("size") ? runnable(model, flags) : model, program, sections).replace(
      /.+/g,
      printable,
    ),
  );
  return EXIT.success;
}
