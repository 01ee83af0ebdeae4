import { checkProgram } from "../../check/check.js";
import { networkOf } from "../../expansion/flatten.js";
import { printable, within } from "../../model/diagnostic.js";
import type { Model } from "../../model/protocol.js";
import { compileRuleset } from "../../schemes/compile.js";
import { everyInput, type Verification, verify } from "../../verify/verify.js";
import type { EXPECT_FLAGS, JSON_FLAGS, Values, VERIFY_FLAGS } from "../flags.js";
import { nameOf } from "../input.js";
import { compileOptions, type LoadFlags, type Opened, openFile, refuseCompileFlags } from "../load.js";
import { NO_EXPECTATION } from "../print/validation.js";
import { countsText, plural } from "../print/words.js";
import { EXIT, type Status } from "../status.js";
import { paint, print, printJson } from "../terminal.js";

type Flags = LoadFlags &
  Values<typeof VERIFY_FLAGS & typeof EXPECT_FLAGS & typeof JSON_FLAGS> & { readonly file: string };
type Case = Verification & { readonly inputs: Readonly<Record<string, number>> };

/** A program without --input stands for every way to give out its inputs. */
function* modelsOf(opened: Opened, flags: Flags): Generator<Model> {
  if ("model" in opened) {
    refuseCompileFlags(opened.path, flags);
    yield opened.model;
    return;
  }
  const options = compileOptions(opened.path, flags);
  const { variables } = checkProgram({ file: nameOf(opened.path), text: opened.text }, options);
  for (const inputs of options.inputs ? [options.inputs] : everyInput(variables, options.n))
    yield compileRuleset(opened.text, { ...options, inputs });
}

function linesOf(cases: readonly Case[], shortest: Case | undefined): string[] {
  const checked = cases.filter(({ verdict }) => verdict !== "unchecked");
  if (checked.length === 0) return [NO_EXPECTATION];
  const states = checked.reduce((sum, each) => sum + each.states, 0);
  const skipped =
    cases.length > checked.length ? `; no expectation applies to ${cases.length - checked.length} more` : "";
  const scope = [
    `explored ${plural(states, "state")} from ${plural(checked.length, "input")}${skipped}`,
    ...checked[0].assumptions.map((text) => `assumed: ${text}`),
  ];
  if (!shortest?.counterexample)
    return ["every fair execution ends with the expectations holding for good", ...scope];
  const { expectation, start, steps, end, lost } = shortest.counterexample;
  return [
    `\`${expectation}\` need not come to hold and stay${Object.keys(shortest.inputs).length > 0 ? `, with inputs ${countsText(shortest.inputs)}` : ""}`,
    `from ${countsText(start)}`,
    ...steps.map((step, at) => `  ${at + 1}. ${step}`),
    `to ${countsText(end)}`,
    lost
      ? "The last step loses the right answer, and every fair execution from there loses it again and again."
      : "From there the expectations can never hold again.",
    ...scope,
  ];
}

export async function run(flags: Flags): Promise<Status> {
  const file = nameOf(flags.file);
  const cases: Case[] = [];
  for (const model of modelsOf(await openFile(flags.file, flags.format), flags)) {
    const options = { expect: flags.expect, controls: flags.controls, maxStates: flags["max-states"] };
    const result = within(file, () =>
      verify({ ...model, network: networkOf(model, flags["max-reactions"]) }, options),
    );
    cases.push({ inputs: model.protocol?.settings.inputs ?? {}, ...result });
  }
  const length = ({ counterexample }: Case): number => counterexample?.steps.length ?? 0;
  const [shortest] = cases
    .filter(({ verdict }) => verdict === "refuted")
    .sort((a, b) => length(a) - length(b));
  const verdict =
    shortest?.verdict ?? (cases.some((each) => each.verdict === "proved") ? "proved" : "unchecked");
  if (flags.json) printJson({ file, verdict, cases });
  else
    print(
      `${paint(verdict === "proved" ? "green" : "red", verdict.toUpperCase())} ${file}\n${linesOf(
        cases,
        shortest,
      )
        .map((line) => `  ${printable(line)}\n`)
        .join("")}`,
    );
  return verdict === "proved" ? EXIT.success : EXIT.failed;
}
