import { fail } from "../../model/diagnostic.js";
import { predicate } from "../../predicate/predicate.js";
import type { PREDICATE_FLAGS, Values } from "../flags.js";
import { STANDARD } from "../input.js";
import { checkOutputs, writeOutputs } from "../output.js";
import { EXIT, type Status } from "../status.js";
import { print } from "../terminal.js";

export async function run({
  formula,
  exact,
  slow,
  output = STANDARD,
}: Values<typeof PREDICATE_FLAGS> & { readonly formula: string }): Promise<Status> {
  if (exact && slow)
    fail("--exact and --slow are two different programs", { hint: "--exact already holds the slow box" });
  await checkOutputs([output]);
  await writeOutputs([
    { path: output, content: [predicate(formula, exact ? "exact" : slow ? "slow" : "fast")] },
  ]);
  if (output !== STANDARD) print(`wrote ${output}\n`);
  return EXIT.success;
}
