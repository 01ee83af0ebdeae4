import type { Options } from "yargs";
import { fail } from "../model/diagnostic.js";
import { measure, pair, real, shard, share, whole } from "./quantities.js";

/** Every flag, once: its help text, and how its text becomes a value. */

interface Flag<Value> extends Options {
  readonly coerce?: (given: string | string[]) => Value;
}

type Parse<Value> = (text: string, flag: string) => Value;

function single<Value>(flag: string, parse: Parse<Value>, describe: string, more: Options = {}): Flag<Value> {
  const coerce = (given: string | string[]): Value =>
    Array.isArray(given) ? fail(`${flag} is given more than once`) : parse(given, flag);
  return { type: "string", nargs: 1, describe, ...more, coerce };
}

function repeated<Value>(
  flag: string,
  parse: Parse<Value>,
  describe: string,
  more: Options = {},
): Flag<Value[]> {
  return {
    type: "string",
    nargs: 1,
    describe,
    ...more,
    coerce: (given: string | string[]) => [given].flat().map((each) => parse(each, flag)),
  };
}

function pairs(flag: string, describe: string): Flag<[string, string][]> {
  const coerce = (given: string | string[]): [string, string][] => {
    const all = [given].flat().map((each) => pair(each, flag));
    const twice = all.find(([name], at) => all.findIndex(([other]) => other === name) < at);
    return twice ? fail(`${flag} ${twice[0]} is given more than once`) : all;
  };
  return { type: "string", nargs: 1, describe, coerce };
}

function oneOf<const Choice extends string>(
  flag: string,
  choices: readonly Choice[],
  describe: string,
): Flag<Choice> {
  const parse: Parse<Choice> = (given) =>
    choices.find((choice) => choice === given.toLowerCase()) ??
    fail(`${flag} cannot be ${given}`, { hint: `it is one of ${choices.join(", ")}` });
  return single(flag, parse, describe, { choices: [...choices] });
}

const toggle = (describe: string): Flag<boolean> => ({ type: "boolean", describe });
const text: Parse<string> = (given) => given;

export const PROGRAM_FLAGS = {
  n: single("-n", whole, "The number of agents"),
  input: pairs("--input", "Give an input to some agents: A=501, A=51%, A,B=3 or Colour:2=40"),
  param: pairs("--param", "Set a parameter: l=5"),
  start: pairs("--start", "Replace a start value: Y_A=on"),
  scheme: oneOf("--scheme", ["compact", "paper", "ideal"], "How to compile [default: compact]"),
  clock: oneOf(
    "--clock",
    ["eliminate", "seeded", "decay", "junta"],
    "How the source X is kept rare [default: eliminate]",
  ),
  c: single("--c", real, "The value of c in bounds [default: 4]"),
  "max-reactions": single("--max-reactions", whole, "The largest flat network to build [default: 2e6]"),
};

export const READ_FLAGS = {
  format: oneOf("--format", ["pop", "sbml", "crn", "json"], "The input's format, whatever its extension"),
};

export const EXPORT_FLAGS = {
  output: repeated("-o", text, "A file to write, or - for standard output; may be repeated", { alias: "o" }),
  format: oneOf(
    "--format",
    ["sbml", "crn", "json", "omex", "bngl", "pil"],
    "The outputs' format, whatever their extension",
  ),
  dialect: oneOf(
    "--dialect",
    ["nuskell", "piperine", "visual-dsd"],
    "The kind of CRN text [default: nuskell]",
  ),
  concentration: single("--concentration", measure("M", "80nM"), "The concentration of n molecules: 80nM"),
  volume: single("--volume", measure("L", "1uL"), "The tube's volume: 1uL"),
  "rate-constant": single("--rate-constant", real, "The fastest reaction's constant, in /M/s [default: 1e4]"),
  time: single("--time", real, "How many rounds an exported experiment lasts"),
  "observable-rules": toggle("In SBML, give each observable an assignment rule"),
  validate: toggle("Read each file back and validate it"),
};

export const RUN_FLAGS = {
  runs: single("--runs", whole, "How many runs [default: 20 to validate, 1 to simulate]"),
  seed: single("--seed", whole, "The first run's seed [default: drawn, and reported]"),
  workers: single("--workers", whole, "How many threads share the runs [default: one a core]"),
};

export const ENGINE_FLAGS = {
  method: oneOf(
    "--method",
    ["exact", "leap", "agent", "direct"],
    "The engine; leap is approximate, for large n [default: exact]",
  ),
  scramble: toggle("Start the clock, the control pools and the slots at random"),
  leak: single("--leak", real, "Add spurious reactions, at this share of the full rate"),
  shard: single("--shard", shard, "Do only share i of N of the runs, for `popcrn merge`: 2/8"),
};

export const PICTURE_FLAGS = {
  plot: single("--plot", text, "Plot one run, as .svg or .png"),
  report: single("--report", text, "Write one self-contained HTML page"),
};

export const JSON_FLAGS = { json: toggle("Print the result as JSON") };
export const JUNIT_FLAGS = { junit: single("--junit", text, "Write the result as JUnit XML") };
export const EXPECT_FLAGS = {
  expect: repeated("--expect", text, 'A further expectation: "count(L) == 1"; may be repeated'),
};

export const SIMULATE_FLAGS = {
  time: single("--time", real, "How many rounds [default: until the answer has settled]"),
  csv: single("--csv", text, "Write the counts over time"),
  points: single("--points", whole, "How many steps the CSV has after time 0 [default: 1000]"),
};

export const VALIDATE_FLAGS = {
  against: single("--against", text, "The program that each file must be the compiled form of"),
  "min-success": single(
    "--min-success",
    share,
    "Pass if this success rate is shown [default: every run must pass]",
  ),
  confidence: single("--confidence", share, "The confidence of the bound on the success rate [default: 95%]"),
  hold: single("--hold", whole, "How many further passes an answer must stay [default: 2]"),
  time: single("--time", real, "Give up on a run after this many rounds"),
};

export const VERIFY_FLAGS = {
  controls: single("--controls", whole, "Molecules in each control pool, 1 or 2 [default: 1]"),
  "max-states": single("--max-states", whole, "The most states to explore [default: 1e7]"),
};

export const PREDICATE_FLAGS = {
  output: single("-o", text, "The program to write [default: standard output]", { alias: "o" }),
  exact: toggle("Always right in the end: the paper's SemilinearPredicateExact"),
  slow: toggle("The slow box alone: always right, and no clock"),
};

export const INSPECT_FLAGS = {
  slots: toggle("Show the slot graph, or the precompiled tree"),
  rules: toggle("Show the rules, with their origin"),
  size: toggle("Show the size by layer"),
};

/** The values that a set of flags gives. */
export type Values<Flags> = {
  readonly [Name in keyof Flags]?: Flags[Name] extends Flag<infer Value> ? Value : never;
};
