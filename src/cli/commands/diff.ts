import { fail, printable } from "../../model/diagnostic.js";
import { describeDifference, diff } from "../../validation/diff.js";
import type { JSON_FLAGS, Values } from "../flags.js";
import { modelOf, openFile, type ProgramFlags, refuseCompileFlags, runnable } from "../load.js";
import { plural } from "../print/words.js";
import { EXIT, type Status } from "../status.js";
import { print, printJson } from "../terminal.js";

type Flags = ProgramFlags &
  Values<typeof JSON_FLAGS> & { readonly reference: string; readonly other: string };

export async function run(flags: Flags): Promise<Status> {
  const files = [await openFile(flags.reference), await openFile(flags.other)];
  if (files.every((file) => "model" in file)) refuseCompileFlags(flags.reference, flags);
  // A program is compiled with the settings of the export beside it.
  const earlier = files.flatMap((file) => ("model" in file && file.model.protocol) || [])[0];
  const [reference, other] = files.map((file) => runnable(modelOf(file, flags, earlier), flags));
  if (!(reference.network && other.network) && !(reference.ruleset && other.ruleset)) {
    fail("these cannot be compared: diff needs two networks, or two rulesets", {
      hint: "use --scheme compact, or raise --max-reactions",
    });
  }
  const differences = diff(reference, other);
  if (flags.json) printJson({ same: differences.length === 0, differences });
  else if (differences.length === 0) print(`${flags.reference} and ${flags.other} are the same\n`);
  else
    print(
      `${flags.other} has ${plural(differences.length, "difference")} from ${flags.reference}\n${differences.map((each) => `  ${printable(describeDifference(each))}\n`).join("")}`,
    );
  return differences.length === 0 ? EXIT.success : EXIT.failed;
}
