import { describe, expect, it } from "vitest";
import { simulate, validate } from "../../src/api.js";
import { poisson } from "../../src/simulation/poisson.js";
import { Random } from "../../src/simulation/random.js";
import { compiled, crn, refusal } from "../support/programs.js";
import { period, sample, start, unanimousStretches } from "../support/runs.js";
import { mean, meanError, meanGap, variance, Z_LIMIT } from "../support/statistics.js";

describe("leaping", () => {
  it.each([0.2, 7, 45, 1e11])("draws Poisson numbers with mean and variance %d", (expected) => {
    const random = new Random(1);
    const draws = Array.from({ length: 100_000 }, () => poisson(random, expected));
    expect(meanError(draws, expected, expected)).toBeLessThan(Z_LIMIT);
    expect(variance(draws) / expected).toBeCloseTo(1, 1);
  });

  it("keeps the clock's period", () => {
    const model = compiled("leader-election", { n: 30_000 });
    const [exact, leap] = ["exact", "leap"].map((method) =>
      mean(
        [1, 2, 3, 4].map((seed) =>
          period(
            unanimousStretches(
              start(model, { method }, seed),
              { pool: "filter", expr: "phase", size: 3 },
              4000,
              4,
            ),
          ),
        ),
      ),
    );
    expect(Math.abs(leap / exact - 1)).toBeLessThan(0.05);
  });

  it("gets a decay's rate right, where propensities from the start of each step would be 8% off", () => {
    const time = 15;
    const { counts } = simulate(crn("A @i 1000000000000; A -> B"), { method: "leap", seed: 1, time });
    expect(Math.abs(Math.log(1e12 / counts.A) / time - 1)).toBeLessThan(0.05);
  });

  it("keeps a lone molecule exact", () => {
    // One molecule that may die before it spreads: whether it does is pure chance among the first few.
    const model = crn("I @i 1; S @i 3000; I + S -> I + I [k = 0.001]; I -> R [k = 1]");
    const [exact, leap] = ["exact", "leap"].map((method) =>
      sample(model, { method }, 4, 1000, (simulation) => Number(simulation.counts().S > 2950)),
    );
    expect(meanGap(exact, leap)).toBeLessThan(Z_LIMIT);
  });

  it("lets a lone molecule react at its own time, inside a leap of the abundant ones", () => {
    const model = crn("A @i 1; P @i 1000000; A -> B [k = 1]; P -> Q [k = 0.1]");
    const [time, runs] = [0.1, 2000];
    const alive = sample(model, { method: "leap" }, time, runs, (simulation) => simulation.counts().A);
    const chance = Math.exp(-time);
    expect(meanError(alive, chance, chance * (1 - chance))).toBeLessThan(Z_LIMIT);
  });

  it("conserves every pool to the molecule at n = 10^12, and says that it approximates", () => {
    const model = compiled("leader-election", { n: 1e12 });
    const { counts, approximate } = simulate(model, { method: "leap", seed: 1, time: 1500 });
    expect(approximate).toBe(true);
    for (const { name } of model.network.pools) {
      const members = model.network.species.filter(({ pool }) => pool === name).map(({ id }) => counts[id]);
      expect(members.every((count) => Number.isInteger(count) && count >= 0)).toBe(true);
      expect(members.reduce((sum, count) => sum + count)).toBe(1e12);
    }
  });

  it("elects exactly one leader among 10^9", () => {
    expect(
      validate(compiled("leader-election", { n: 1e9 }), { method: "leap", seed: 1, runs: 1, hold: 1 }),
    ).toMatchObject({ verdict: "passed", approximate: true });
  });

  it("refuses a network that it cannot leap", () => {
    expect(refusal(() => simulate(crn("A @i 9; 3A -> B"), { method: "leap" })).message).toContain(
      "at most two reactants",
    );
  });
});
