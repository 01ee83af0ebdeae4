import { existsSync, readdirSync, readFileSync } from "node:fs";
import { didYouMean, fail } from "../../model/diagnostic.js";
import { STANDARD } from "../input.js";
import { checkOutputs, writeOutputs } from "../output.js";
import { EXIT, type Status } from "../status.js";
import { print } from "../terminal.js";

/** From dist/bin, where this code runs. */
const EXAMPLES = new URL("../../fixtures/", import.meta.url);

const textOf = (example: string): string => readFileSync(new URL(`${example}.pop`, EXAMPLES), "utf8");

/** An example's opening comment says what it does in its first sentence, and how to run it on a line of its own. */
function summaryOf(example: string): string {
  return textOf(example)
    .replace(/\n?# /g, " ")
    .trim()
    .split(/(?<=[a-z)])\.\s/)[0];
}

export async function run({
  example,
  file = `${example}.pop`,
}: {
  readonly example?: string;
  readonly file?: string;
}): Promise<Status> {
  const examples = readdirSync(EXAMPLES)
    .flatMap((name) => name.match(/^(.+)\.pop$/)?.[1] ?? [])
    .sort();
  if (example === undefined) {
    print(
      `Copy one of these here with \`popcrn init NAME\`:\n${examples.map((name) => `  ${name.padEnd(23)}${summaryOf(name)}\n`).join("")}`,
    );
    return EXIT.success;
  }
  if (!examples.includes(example))
    fail(`there is no example ${example}`, {
      hint: didYouMean(example, examples) ?? `the examples are ${examples.join(", ")}`,
    });
  if (file !== STANDARD && existsSync(file))
    fail(`${file} exists already`, { hint: `give another name: popcrn init ${example} my-${example}.pop` });
  await checkOutputs([file]);
  const text = textOf(example);
  await writeOutputs([{ path: file, content: [text] }]);
  if (file !== STANDARD)
    print(`wrote ${file}\nnext: popcrn validate ${file} ${text.match(/^# Try it with (.+)$/m)?.[1]}\n`);
  return EXIT.success;
}
