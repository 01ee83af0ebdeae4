import { compile, predicate, validate } from "../src/api.js";
import { heading, row, score } from "./kit.js";

type Inputs = Record<string, number>;

/** For each formula, inputs that make it true and inputs one agent away that make it false. `k` is about n/20. */
const CASES: Readonly<Record<string, (k: number) => readonly [Inputs, Inputs]>> = {
  "A >= B": (k) => [
    { A: 9 * k, B: 9 * k },
    { A: 9 * k - 1, B: 9 * k },
  ],
  "3*A - 2*B >= 2": (k) => [
    { A: 6 * k, B: 9 * k - 1 },
    { A: 6 * k, B: 9 * k },
  ],
  "A % 2 == 1": (k) => [{ A: 10 * k + 1 }, { A: 10 * k }],
  "A % 3 == 0 & A >= B": (k) => [
    { A: 9 * k, B: 9 * k },
    { A: 9 * k + 1, B: 9 * k },
  ],
  "2*A - 3*B >= 1 & A % 3 == 2": (k) => [
    { A: 9 * k + 2, B: 6 * k + 1 },
    { A: 9 * k + 2, B: 6 * k + 2 },
  ],
};
const SIZES = [400, 512, 513, 2000];

/** On the real clock, with P started at the wrong value. Each cell is the runs passed on the true side, and on the false. */
export function run(): void {
  heading("Formula", "Species", "Reactions", ...SIZES.map((n) => `n = ${n}`));
  for (const [formula, sides] of Object.entries(CASES)) {
    const reports = SIZES.map((n) =>
      sides(Math.floor(n / 20)).map((inputs, side) =>
        validate(compile(predicate(formula), { n, inputs, start: { P: side === 0 ? "off" : "on" } }), {
          seed: 1,
          hold: 1,
        }),
      ),
    );
    const { species = "", reactions = "" } = reports[0][0].size;
    row(`\`${formula}\``, species, reactions, ...reports.map((pair) => pair.map(score).join(", ")));
  }
}
