import { printable } from "../../model/diagnostic.js";
import { describeDifference } from "../../validation/diff.js";
import type { Failure } from "../../validation/judgement.js";
import type { FileReport } from "../results.js";
import type { Paint } from "../terminal.js";
import { APPROXIMATE, countsText, plural, rounds, sizeText } from "./words.js";

const FAILURES_SHOWN = 3;

const VERDICTS = {
  passed: ["green", "PASS"],
  failed: ["red", "FAIL"],
  unchecked: ["red", "UNCHECKED"],
  incomplete: ["yellow", "INCOMPLETE"],
} as const;
export const CAUSES: Readonly<Record<Failure["cause"], string>> = {
  stalled: "the clock stalled",
  "out-of-step": "agents out of step",
  "wrong-answer": "wrong answer",
};

export const NO_EXPECTATION =
  "no `expect` line applies to these inputs, so nothing was checked; change the inputs, or add one with --expect";

const percent = (share: number): string => `${Math.floor(1000 * share + 1e-9) / 10}%`;

function runLines(report: FileReport): string[] {
  const { results, passed, runs, timeToAnswer: times, inStep, minSuccess } = report;
  const failures = results.flatMap(({ failure, seed, run, observables }) =>
    failure ? [{ ...failure, seed, run, observables }] : [],
  );
  const unfinished = results.length < runs ? ` (of ${runs} planned)` : "";
  const needed = minSuccess === undefined ? "" : `, and must be ${percent(minSuccess)}`;
  return [
    ...report.expectations.map((text) => `expect ${text}`),
    `${passed} of ${plural(results.length, "run")} passed${unfinished}, seed ${report.seed}: the success rate is at least ${percent(report.successAtLeast)} at ${percent(report.confidence)} confidence${needed}`,
    ...(times
      ? [
          `time to answer: median ${rounds(times.median)} rounds, from ${rounds(times.min)} to ${rounds(times.max)}`,
        ]
      : []),
    ...(inStep === undefined
      ? []
      : [`the agents kept in step in ${inStep} of ${plural(results.length, "run")}`]),
    ...failures
      .slice(0, FAILURES_SHOWN)
      .flatMap(({ run, seed, cause, detail, observables }) => [
        `run ${run + 1}, seed ${seed}: ${CAUSES[cause]}: ${detail}${Object.keys(observables).length > 0 ? ` (${countsText(observables)})` : ""}`,
        `  replay: ${report.replay} --seed ${seed}`,
      ]),
    ...(failures.length > FAILURES_SHOWN
      ? [`and ${plural(failures.length - FAILURES_SHOWN, "more failure")}; --json lists them all`]
      : []),
  ];
}

/** All that a report says below its heading. */
export function detailLines(report: FileReport): string[] {
  const faults = [...report.problems, ...report.differences.map(describeDifference)];
  if (faults.length > 0) return faults;
  return report.verdict === "unchecked"
    ? [NO_EXPECTATION]
    : [...runLines(report), ...(report.approximate ? [APPROXIMATE] : [])];
}

export function subjectText({ name, population, inputs = {}, size }: FileReport): string {
  const given = Object.entries(inputs).map(([input, count]) => `${input} = ${count}`);
  return `${[name, ...(population ? [`n = ${population}`] : []), ...given].join(", ")} (${sizeText(size)})`;
}

export function reportText(report: FileReport, paint: Paint): string {
  const [colour, word] = VERDICTS[report.verdict];
  return `${paint(colour, word)} ${printable(`${report.file}: ${subjectText(report)}`)}\n${detailLines(report)
    .map((line) => `  ${printable(line)}\n`)
    .join("")}`;
}
