import { serialize, xmlDocument, xmlText } from "../../../exporters/xml.js";
import { describeDifference } from "../../validation/diff.js";
import type { FileReport } from "../results.js";
import { CAUSES, detailLines, NO_EXPECTATION } from "./validation.js";

interface TestCase {
  readonly name: string;
  readonly failure?: string;
  /** What went wrong without failing the file. */
  readonly tolerated?: string;
}

function casesOf(report: FileReport): TestCase[] {
  const { problems, differences, verdict, results, replay } = report;
  const faults = [...problems, ...differences.map(describeDifference)].join("\n");
  const runs = results.map(({ run, seed, failure }): TestCase => {
    const text = failure && `${CAUSES[failure.cause]}: ${failure.detail}\nreplay: ${replay} --seed ${seed}`;
    return { name: `run ${run + 1}, seed ${seed}`, [verdict === "failed" ? "failure" : "tolerated"]: text };
  });
  return [
    { name: "structure", failure: faults || undefined },
    ...(verdict === "unchecked" ? [{ name: "expectations", failure: NO_EXPECTATION }] : []),
    ...runs,
  ];
}

/** One suite a file, and one case a run. A suite has failures just if its file fails. */
export function junit(reports: readonly FileReport[]): string {
  const document = xmlDocument();
  const totals = (cases: readonly TestCase[]): Record<string, number> => ({
    tests: cases.length,
    failures: cases.filter(({ failure }) => failure).length,
    errors: 0,
  });
  const root = document.ele("testsuites", { name: "popcrn", ...totals(reports.flatMap(casesOf)) });
  for (const report of reports) {
    const cases = casesOf(report);
    const suite = root.ele("testsuite", { name: xmlText(report.file), ...totals(cases) });
    for (const { name, failure, tolerated } of cases) {
      const element = suite.ele("testcase", { name, classname: xmlText(report.file) });
      if (failure) element.ele("failure", { message: xmlText(failure.split("\n")[0]) }).txt(xmlText(failure));
      if (tolerated) element.ele("system-out").txt(xmlText(tolerated));
    }
    suite.ele("system-out").txt(xmlText(detailLines(report).join("\n")));
  }
  return serialize(document);
}
