import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { read } from "../../src/api.js";
import { engineFor } from "../../src/simulation/engine.js";
import { seedOfRun } from "../../src/simulation/random.js";
import { refusal } from "../support/programs.js";

/**
 * The stochastic cases of the SBML Test Suite (Evans, Gillespie and Wilkinson, 2008), by the suite's own
 * criterion. POPCRN_SBML_CASES names a folder that holds them; they are not part of this project.
 */
const FOLDER = process.env.POPCRN_SBML_CASES;
const RUNS = 10_000;
/** The suite's authors expect a right simulator to miss now and then: up to this many of a species' 50 time points. */
const MISSES = 3;
/**
 * The suite's variance test assumes normal counts. This case, a population that mostly dies out, is far from
 * that: sampling its exact distribution fails the test two times in three. Its statistic is scaled by its kurtosis.
 */
const HEAVY_TAILED = 3;
const REFUSED = { 19: "an assignment rule", 28: "an event", 29: "an event", 32: "an event", 33: "an event" };

const fileOf = (number, suffix) => {
  const name = String(number).padStart(5, "0");
  return readFileSync(join(FOLDER, name, `${name}-${suffix}`), "utf8");
};

function expected(number) {
  const [header, ...rows] = fileOf(number, "results.csv")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(",").map((cell) => cell.trim()));
  return rows.map((row) =>
    Object.fromEntries(header.map((name, at) => [name.replace("Time", "time"), Number(row[at])])),
  );
}

describe.skipIf(!FOLDER)("the SBML Test Suite", () => {
  const cases = Array.from({ length: 39 }, (_, at) => at + 1);

  it.each(cases.filter((number) => !REFUSED[number]))("case %i passes", (number) => {
    const rows = expected(number);
    const ids = fileOf(number, "settings.txt")
      .match(/variables:(.*)/)[1]
      .split(",")
      .map((id) => id.trim());
    const engine = engineFor(read(fileOf(number, "sbml-l3v2.xml"), "sbml"));
    const sums = ids.map(() => rows.map(() => ({ first: 0, second: 0, fourth: 0 })));
    for (let run = 0; run < RUNS; run++) {
      const simulation = engine.start(seedOfRun(number, run));
      rows.forEach((row, point) => {
        simulation.advance(row.time);
        const counts = simulation.counts();
        ids.forEach((id, at) => {
          const deviation = counts[id] - row[`${id}-mean`];
          sums[at][point].first += deviation;
          sums[at][point].second += deviation ** 2;
          sums[at][point].fourth += deviation ** 4;
        });
      });
    }
    ids.forEach((id, at) => {
      const misses = { mean: 0, variance: 0 };
      sums[at].forEach(({ first, second, fourth }, point) => {
        const sd = rows[point][`${id}-sd`];
        if (sd === 0) expect(second).toBe(0);
        else {
          misses.mean += Math.abs(first / (sd * Math.sqrt(RUNS))) >= 3;
          const spread = number === HEAVY_TAILED ? (fourth * RUNS) / second ** 2 - 1 : 2;
          misses.variance += Math.abs(Math.sqrt(RUNS / spread) * (second / RUNS / sd ** 2 - 1)) >= 5;
        }
      });
      expect(Math.max(misses.mean, misses.variance), `${id}: ${JSON.stringify(misses)}`).toBeLessThanOrEqual(
        MISSES,
      );
    });
  });

  it.each(Object.entries(REFUSED))("case %s is refused for %s", (number, name) => {
    expect(refusal(() => read(fileOf(number, "sbml-l3v2.xml"), "sbml")).message).toContain(name);
  });
});
