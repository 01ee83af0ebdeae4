import { describe, expect, it } from "vitest";
import { simulate, validate } from "../../src/api.js";
import { compiled } from "../support/programs.js";
import { inCyclicOrder, period, start, unanimousStretches } from "../support/runs.js";

const X = { pool: "source", expr: "X", size: 2 };

describe("the compact clock", () => {
  it("ticks in order, for a time that grows like ln n", () => {
    const periods = [1000, 10_000, 100_000].map((n) => {
      const simulation = start(compiled("leader-election", { n, clock: "seeded" }));
      const ticks = unanimousStretches(
        simulation,
        { pool: "filter", expr: "phase", size: 3 },
        4000 + 1e7 / n,
        4,
      ).slice(2);
      expect(inCyclicOrder(ticks, 3)).toBe(true);
      return period(ticks) / Math.log(n);
    });
    expect(Math.max(...periods) / Math.min(...periods)).toBeLessThan(1.25);
  });
});

describe.each(["eliminate", "junta", "seeded"])("the %s clock", (clock) => {
  it("makes X rare, and never lets it die out", () => {
    for (const n of [2, 3, 10, 100, 3000]) {
      for (let seed = 1; seed <= 10; seed++) {
        const simulation = start(compiled("leader-election", { n, clock }), {}, seed);
        simulation.advance(n < 1000 ? 3000 : 300);
        expect(simulation.histogram(X)[1]).toBeGreaterThanOrEqual(1);
        if (n === 3000) expect(simulation.histogram(X)[1]).toBeLessThan(n ** 0.6);
      }
    }
  });

  it("elects a leader", () => {
    expect(validate(compiled("leader-election", { n: 2000, clock }), { seed: 1, runs: 5 }).passed).toBe(5);
  });
});

describe("the decay clock", () => {
  it("lets LeaderElection answer, and then falls silent", () => {
    const model = compiled("leader-election", { n: 3000, clock: "decay" });
    expect(validate(model, { seed: 1, runs: 1 }).verdict).toBe("passed");
    expect(simulate(model, { seed: 1, time: 1e30 })).toMatchObject({
      observables: { L: 1 },
      silentSince: expect.any(Number),
    });
  });
});
