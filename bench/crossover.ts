import { compile, predicate, validate } from "../src/api.js";
import { figure, heading, power, row } from "./kit.js";

const CASES: Readonly<Record<string, (n: number) => Record<string, number>>> = {
  "A >= B": (n) => ({ A: n / 2, B: n / 2 }),
  "A % 2 == 1": (n) => ({ A: n / 2 + 1 }),
};

/** Time to answer of the fast program beside the slow box, at the boundary. The fast one is leapt at 10^5. */
export function run(): void {
  heading("Formula", "n", "Fast: median rounds", "Slow: median rounds", "Quicker");
  for (const [formula, inputs] of Object.entries(CASES)) {
    for (const n of [1e2, 1e3, 1e4, 1e5]) {
      const [fast, slow] = (["fast", "slow"] as const).map((kind) => {
        const method = kind === "fast" && n > 1e4 ? "leap" : "exact";
        const report = validate(compile(predicate(formula, kind), { n, inputs: inputs(n) }), {
          seed: 1,
          runs: kind === "slow" ? 5 : n > 1e3 ? 1 : 3,
          hold: 1,
          method,
        });
        return report.verdict === "passed" ? (report.timeToAnswer?.median ?? Number.NaN) : Number.NaN;
      });
      row(`\`${formula}\``, power(n), figure(fast), figure(slow), fast < slow ? "fast" : "slow");
    }
  }
}
