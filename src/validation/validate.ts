import { expectationOver } from "../check/expectations.js";
import { fail } from "../model/diagnostic.js";
import { AGENT, type Field, FLAG, poolNamed } from "../model/pool.js";
import type { Expectation, Model } from "../model/protocol.js";
import { seedOfRun } from "../simulation/random.js";
import { runsToShow } from "./confidence.js";
import { diff, protocolDifferences } from "./diff.js";
import { type Findings, isDecided, reportOf, sizeOfModel, type ValidationReport } from "./report.js";
import { structureProblems } from "./structure.js";
import { Trial, type TrialOptions } from "./trial.js";

export const DEFAULT_RUNS = 20;
export const DEFAULT_CONFIDENCE = 0.95;
const MOST_RUNS = 1e7;

export interface ValidateOptions extends TrialOptions {
  /** Without one, a seed is drawn and reported. */
  readonly seed?: number;
  readonly runs?: number;
  /** Expectations to judge beside the model's own, each as it would follow `expect`. */
  readonly expect?: readonly string[];
  /** What the model must be equal to. */
  readonly against?: Model;
  /** Pass if the success rate is at least this, at the given confidence. Without it, every run must pass. */
  readonly minSuccess?: number;
  readonly confidence?: number;
}

export function checkedSeed(seed: number = Math.floor(Math.random() * 2 ** 32)): number {
  return Number.isSafeInteger(seed) && seed >= 0
    ? seed
    : fail(`the seed is ${seed}, but must be a whole number from 0 to 2^53 − 1`);
}

export function checkedRuns(runs: number): number {
  return Number.isInteger(runs) && runs >= 1 && runs <= MOST_RUNS
    ? runs
    : fail(`the number of runs is ${runs}, but must be a whole number from 1 to ${MOST_RUNS}`);
}

/** What an expectation from outside may name: the agents' variables or, in a network from elsewhere, the species. */
function nameable({ program, ruleset, network }: Model): readonly Field[] {
  const pools = network?.pools ?? ruleset?.pools ?? [];
  if (pools.length > 0) return poolNamed(pools, AGENT).fields;
  const names = network?.species.flatMap(({ id, state }) => [
    id,
    ...Object.keys(state).filter((name) => typeof state[name] === "boolean"),
  ]);
  return program?.variables ?? [...new Set(names)].map((name) => ({ name, ...FLAG, start: 0, layer: "" }));
}

export function expectationsOf(model: Model, extra: readonly string[] = []): Expectation[] {
  return [
    ...(model.protocol?.expectations ?? []),
    ...extra.flatMap((text) => expectationOver(nameable(model), text, "--expect")),
  ];
}

function plannedRuns({ runs, minSuccess }: ValidateOptions, confidence: number): number {
  if (!(confidence > 0 && confidence < 1))
    fail(`the confidence is ${confidence}, but must lie between 0 and 1`, { hint: "write 0.95 or 95%" });
  if (minSuccess === undefined) return checkedRuns(runs ?? DEFAULT_RUNS);
  if (!(minSuccess > 0 && minSuccess < 1)) {
    fail(`the least success rate is ${minSuccess}, but must lie between 0 and 1`, {
      hint: "write 0.95 or 95%; without --min-success, every run must pass",
    });
  }
  const needed = runsToShow(minSuccess, confidence);
  if (runs !== undefined && runs < needed) {
    fail(
      `${runs} runs cannot show a success rate of ${minSuccess} at ${100 * confidence}% confidence, even if all pass`,
      { hint: `use --runs ${needed} or more` },
    );
  }
  return checkedRuns(runs ?? Math.max(DEFAULT_RUNS, needed));
}

/** Everything about a validation but its runs. */
export function planValidation(model: Model, options: ValidateOptions): { findings: Findings; trial: Trial } {
  const { protocol, network } = model;
  const { against, minSuccess, confidence = DEFAULT_CONFIDENCE } = options;
  const runs = plannedRuns(options, confidence);
  const trial = new Trial(model, options, expectationsOf(model, options.expect));
  const findings = {
    name: protocol?.name ?? "network",
    population: protocol?.population,
    inputs: protocol?.settings.inputs,
    size: sizeOfModel(model),
    method: trial.engine.method,
    approximate: trial.engine.method === "leap",
    seed: checkedSeed(options.seed),
    runs,
    confidence,
    minSuccess,
    expectations: trial.claims.expectations.map(({ text }) => text),
    problems: network && protocol ? structureProblems(network, protocol) : [],
    differences: against ? [...diff(against, model), ...protocolDifferences(against, model)] : [],
  };
  return { findings, trial };
}

/** Checks a model's structure, and judges its expectations over several seeded runs. */
export function validate(model: Model, options: ValidateOptions = {}): ValidationReport {
  const { findings, trial } = planValidation(model, options);
  const length = isDecided(findings) ? 0 : findings.runs;
  return reportOf(
    findings,
    Array.from({ length }, (_, run) => ({ run, ...trial.judge(seedOfRun(findings.seed, run)) })),
  );
}
