import { expect, it } from "vitest";
import { compile, validate } from "../../src/api.js";
import { withLoop } from "../support/programs.js";

it("the paper scheme runs a nested loop on two clocks to its answer", () => {
  // The count reaches 9 only if the inner loop really goes round, within the first step of the outer clock.
  const source = withLoop(
    "v in 0..9 as output",
    "repeat >= 2 ln n times:\n    v := min(v + 1, 9)",
    "expect all(v == 9)",
  );
  const model = compile(source, { n: 200, scheme: "paper", maxReactions: 1 });
  const report = validate(model, { seed: 1, runs: 1, hold: 1 });
  expect(report).toMatchObject({ verdict: "passed", method: "agent", inStep: 1 });
  expect(report.timeToAnswer.median).toBeLessThan(report.results[0].time / 3);
});
