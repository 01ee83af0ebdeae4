import { validate } from "../src/api.js";
import { figure, heading, row, score, standard, timed } from "./kit.js";

/** The paper's own construction, run agent by agent. The two-clock programs get one run each, held for one further pass. */
export function run(): void {
  heading("Program", "n", "Clocks", "Right", "In step", "Median rounds to answer", "Seconds a run");
  const jobs = [
    { name: "majority", n: 301, clocks: 2, runs: 1, hold: 1 },
    { name: "majority-exact", n: 301, clocks: 2, runs: 1, hold: 1 },
    { name: "leader-election", n: 1000, clocks: 1, runs: 20, hold: 2 },
    { name: "leader-election-exact", n: 1000, clocks: 1, runs: 20, hold: 2 },
  ];
  for (const { name, n, clocks, runs, hold } of jobs) {
    const { result, seconds } = timed(() =>
      validate(standard(name, n, { scheme: "paper" }), { seed: 1, runs, hold }),
    );
    row(
      result.name,
      n,
      clocks,
      score(result),
      result.inStep ?? "",
      figure(result.timeToAnswer?.median ?? Number.NaN),
      figure(seconds / runs),
    );
  }
}
