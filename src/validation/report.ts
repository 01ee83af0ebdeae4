import type { Model } from "../model/protocol.js";
import type { Engine } from "../simulation/simulation.js";
import { successAtLeast } from "./confidence.js";
import type { Difference } from "./diff.js";
import type { RunResult } from "./trial.js";

/** What a validation is to run, and what it found before running anything. */
export interface Findings {
  readonly name: string;
  readonly population?: number;
  readonly inputs?: Readonly<Record<string, number>>;
  readonly size: Size;
  readonly method: Engine["method"];
  /** Whether the method only approximates the process. */
  readonly approximate: boolean;
  readonly seed: number;
  readonly runs: number;
  readonly confidence: number;
  /** The success rate that must be shown. Without it, every run must pass. */
  readonly minSuccess?: number;
  /** The expectations that apply to these inputs. */
  readonly expectations: readonly string[];
  /** Faults of structure. */
  readonly problems: readonly string[];
  /** From the program that the model was compared with. */
  readonly differences: readonly Difference[];
}

export interface Size {
  readonly species?: number;
  readonly reactions?: number;
  readonly rules?: number;
}

/** A run's result, and which of the planned runs it was, counting from 0. */
export type Numbered<Result> = Result & { readonly run: number };

export interface ValidationReport extends Findings {
  /** `unchecked`: no expectation applies. `incomplete`: runs are missing, and could still decide it either way. */
  readonly verdict: "passed" | "failed" | "unchecked" | "incomplete";
  readonly passed: number;
  /** At the given confidence, the true success rate is at least this. */
  readonly successAtLeast: number;
  readonly timeToAnswer?: { readonly min: number; readonly median: number; readonly max: number };
  /** With a clock: the runs in which the agents kept in step. */
  readonly inStep?: number;
  readonly results: readonly Numbered<RunResult>[];
}

export function sizeOfModel({ network, ruleset }: Model): Size {
  return {
    ...(network && { species: network.species.length, reactions: network.reactions.length }),
    ...(ruleset && { rules: ruleset.rules.length }),
  };
}

export function median(sorted: readonly number[]): number {
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Whether the verdict is settled with no run at all. */
export function isDecided({ problems, differences, expectations }: Findings): boolean {
  return problems.length > 0 || differences.length > 0 || expectations.length === 0;
}

function verdictOf(findings: Findings, finished: number, passed: number): ValidationReport["verdict"] {
  const { problems, differences, runs, minSuccess, confidence } = findings;
  if (isDecided(findings)) return problems.length + differences.length > 0 ? "failed" : "unchecked";
  const atBest = passed + runs - finished;
  if (minSuccess === undefined ? atBest < runs : successAtLeast(atBest, runs, confidence) < minSuccess)
    return "failed";
  return finished < runs ? "incomplete" : "passed";
}

export function reportOf(findings: Findings, finished: readonly Numbered<RunResult>[]): ValidationReport {
  const results = finished.toSorted((a, b) => a.run - b.run);
  const times = results.flatMap(({ timeToAnswer }) => timeToAnswer ?? []).sort((a, b) => a - b);
  const passed = results.filter(({ failure }) => !failure).length;
  return {
    ...findings,
    verdict: verdictOf(findings, results.length, passed),
    passed,
    successAtLeast: successAtLeast(passed, results.length, findings.confidence),
    timeToAnswer:
      times.length > 0 ? { min: times[0], median: median(times), max: times[times.length - 1] } : undefined,
    inStep: results[0]?.inStep === undefined ? undefined : results.filter(({ inStep }) => inStep).length,
    results,
  };
}
