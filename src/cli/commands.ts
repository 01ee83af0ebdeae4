import type { Options } from "yargs";
import * as F from "./flags.js";
import type { Status } from "./status.js";

export interface Command {
  /** In yargs' notation. */
  readonly usage: string;
  readonly describe: string;
  /** Sets of flags, by their heading in --help. */
  readonly flags: Readonly<Record<string, Readonly<Record<string, Options>>>>;
  readonly examples: readonly string[];
  /** A command's code is loaded only when it runs. */
  readonly load: () => Promise<{ run(flags: never): Status | Promise<Status> }>;
}

export const nameOf = (usage: string): string => usage.split(" ")[0];

const FOR_A_PROGRAM = "For a program:";

export const COMMANDS: readonly Command[] = [
  {
    usage: "init [example] [file]",
    describe: "Start from a bundled example, or list them",
    flags: {},
    examples: ["init", "init majority", "init epidemic my-protocol.pop"],
    load: () => import("./commands/init.js"),
  },
  {
    usage: "compile <file>",
    describe: "Compile a program, or convert a network, to files",
    flags: { [FOR_A_PROGRAM]: F.PROGRAM_FLAGS, "Output:": F.EXPORT_FLAGS, "With --validate:": F.RUN_FLAGS },
    examples: [
      "compile majority.pop -n 1001 --input A=501 --input B=500 -o m.sbml -o m.crn --validate",
      "compile approximate-majority.pop --input A=60% --input B=40% --concentration 80nM --volume 1uL -o am.pil",
    ],
    load: () => import("./commands/compile.js"),
  },
  {
    usage: "simulate <file>",
    describe: "Run a program or a network",
    flags: {
      "Runs:": { ...F.SIMULATE_FLAGS, ...F.RUN_FLAGS, ...F.ENGINE_FLAGS },
      "Output:": { ...F.JSON_FLAGS, ...F.PICTURE_FLAGS },
      "Input:": F.READ_FLAGS,
      [FOR_A_PROGRAM]: F.PROGRAM_FLAGS,
    },
    examples: [
      "simulate m.sbml --time 20000 --seed 1 --csv m.csv --plot m.svg",
      "simulate leader-election.pop -n 1e9 --method leap",
    ],
    load: () => import("./commands/simulate.js"),
  },
  {
    usage: "validate <files..>",
    describe: "Judge the expectations of programs or networks over several runs",
    flags: {
      "Judging:": { ...F.VALIDATE_FLAGS, ...F.EXPECT_FLAGS },
      "Runs:": { ...F.RUN_FLAGS, ...F.ENGINE_FLAGS },
      "Output:": { ...F.JSON_FLAGS, ...F.JUNIT_FLAGS, ...F.PICTURE_FLAGS },
      "Input:": F.READ_FLAGS,
      [FOR_A_PROGRAM]: F.PROGRAM_FLAGS,
    },
    examples: [
      "validate m.sbml m.crn --against majority.pop --seed 1 --junit results.xml",
      "validate mine.pop -n 200 --scheme ideal",
      'validate theirs.crn --expect "count(Y) == 0" --min-success 95%',
    ],
    load: () => import("./commands/validate.js"),
  },
  {
    usage: "verify <file>",
    describe: "Prove the expectations at tiny n, or find a counterexample",
    flags: {
      "Proof:": { ...F.VERIFY_FLAGS, ...F.EXPECT_FLAGS, ...F.JSON_FLAGS },
      "Input:": F.READ_FLAGS,
      [FOR_A_PROGRAM]: F.PROGRAM_FLAGS,
    },
    examples: ["verify majority-exact.pop -n 3", "verify leader-election.pop -n 2 --controls 2"],
    load: () => import("./commands/verify.js"),
  },
  {
    usage: "predicate <formula>",
    describe: "Write a program that decides a formula over counts",
    flags: { "Program:": F.PREDICATE_FLAGS },
    examples: ['predicate "2*A - 3*B >= 1 & A % 3 == 2" -o p.pop', 'predicate "2*A > n" --slow'],
    load: () => import("./commands/predicate.js"),
  },
  {
    usage: "inspect <file>",
    describe: "Show what a program compiles to",
    flags: {
      "Sections (all, unless some are named):": F.INSPECT_FLAGS,
      "Input:": F.READ_FLAGS,
      [FOR_A_PROGRAM]: F.PROGRAM_FLAGS,
    },
    examples: ["inspect majority.pop --slots", "inspect leader-election.pop --scheme paper --size"],
    load: () => import("./commands/inspect.js"),
  },
  {
    usage: "diff <reference> <other>",
    describe: "List the species, reactions and rates in which two networks differ",
    flags: { "Output:": F.JSON_FLAGS, [FOR_A_PROGRAM]: F.PROGRAM_FLAGS },
    examples: ["diff m.sbml m.crn"],
    load: () => import("./commands/diff.js"),
  },
  {
    usage: "merge <files..>",
    describe: "Join the JSON results of sharded runs",
    flags: { "Output:": { ...F.JSON_FLAGS, ...F.JUNIT_FLAGS } },
    examples: ["merge shard-1.json shard-2.json"],
    load: () => import("./commands/merge.js"),
  },
];
