import { describe, expect, it } from "vitest";
import { compile, simulate, validate, verify } from "../../src/api.js";
import { compiled, fixture, reactionsOf, withLoop } from "../support/programs.js";
import { start, unanimousStretches } from "../support/runs.js";
import { mean } from "../support/statistics.js";

const size = ({ network }) => [network.species.length, network.reactions.length];

describe("size", () => {
  it.each([
    ["leader-election", {}, 45, 120],
    ["majority", { A: 30, B: 29 }, 220, 900],
  ])("keeps %s small, whatever n is", (name, inputs, species, reactions) => {
    const [small, large] = [100, 1e9].map((n) => size(compiled(name, { n, inputs })));
    expect(small).toEqual(large);
    expect(small[0]).toBeLessThanOrEqual(species);
    expect(small[1]).toBeLessThanOrEqual(reactions);
  });

  it("gives a program with no sequential thread no clock", () => {
    expect(reactionsOf(compiled("epidemic", { n: 50, inputs: { I: 1 } }))).toEqual({
      "Agent_I + Agent -> Agent_I + Agent_I": 1,
    });
  });

  it("has the same ruleset for every n", () => {
    expect(compiled("majority", { n: 100 }).ruleset).toEqual(compiled("majority", { n: 1e6 }).ruleset);
  });
});

// `npm run bench -- reliability` makes a hundred runs of each.
describe("answers", () => {
  it.each([1000, 1001])("elects one leader among %i", (n) => {
    expect(validate(compiled("leader-election", { n }), { seed: 1, runs: 30 })).toMatchObject({
      passed: 30,
      inStep: 30,
    });
  });

  it.each([
    [1001, { A: 501, B: 500 }, "off"],
    [1000, { A: 499, B: 500 }, "on"],
  ])("finds the majority of %i, %j, from Y_A %s", (n, inputs, Y_A) => {
    const report = validate(compiled("majority", { n, inputs, start: { Y_A } }), { seed: 1, runs: 8 });
    expect(report).toMatchObject({ passed: 8, inStep: 8 });
    expect(report.timeToAnswer.min).toBeGreaterThan(0);
  });

  it.each([
    ["leader-election", {}],
    ["majority", { A: 501, B: 500 }],
  ])("recovers %s from a scrambled start", (name, inputs) => {
    const model = compiled(name, { n: 1001, inputs });
    const occupied = Object.entries(simulate(model, { time: 0, seed: 1, scramble: true }).counts).filter(
      ([, count]) => count > 0,
    );
    for (const pool of ["A", "Filter", "Control", "Agent"])
      expect(occupied.filter(([id]) => id.startsWith(pool)).length).toBeGreaterThan(5);
    expect(validate(model, { seed: 1, runs: 5, scramble: true }).passed).toBe(5);
  });

  it.each([
    ["leader-election-exact", 1000, {}],
    ["leader-election-exact", 10, {}],
    ["majority-exact", 1000, { A: 500, B: 499 }],
    ["majority-exact", 10, { A: 5, B: 4 }],
  ])("gets %s right at n = %i", (name, n, inputs) => {
    const runs = n < 100 ? 20 : 3;
    expect(validate(compiled(name, { n, inputs }), { seed: 1, runs }).passed).toBe(runs);
  });

  it("has LeaderElectionExact's Main thread do its share", () => {
    const idle = fixture("leader-election-exact").replace("L := L & D", "L := L");
    const leaders = (source) =>
      mean(
        [1, 2, 3].map((seed) => simulate(compile(source, { n: 10_000 }), { time: 1200, seed }).observables.L),
      );
    // ReduceSets alone leaves about n/t = 8.
    expect(leaders(idle)).toBeGreaterThan(5);
    expect(leaders(fixture("leader-election-exact"))).toBeLessThan(leaders(idle) / 2);
  });

  it.each([3, 5])("finds the plurality of %i colours, by one agent", (l) => {
    const inputs = Object.fromEntries(
      Array.from({ length: l }, (_, at) => [`Colour:${at + 1}`, 150 / l + Number(at === l - 1)]),
    );
    expect(
      validate(compiled("plurality", { n: 151, inputs, params: { l } }), { seed: 1, runs: 3 }).passed,
    ).toBe(3);
  });

  it("gives plurality no more than l² states", () => {
    const perSquare = [3, 5, 8].map((l) => {
      const inputs = Object.fromEntries(Array.from({ length: l }, (_, at) => [`Colour:${at + 1}`, 1]));
      return size(compiled("plurality", { n: 100, inputs, params: { l } }))[0] / l ** 2;
    });
    expect(perSquare).toEqual(perSquare.toSorted((a, b) => b - a));
  });
});

describe("the promises of the language", () => {
  const n = 300;
  const slots = (model, rounds) => {
    const [{ field, slots: all }] = model.protocol.itineraries;
    const simulation = start(model);
    simulation.advance(1500);
    return unanimousStretches(simulation, { pool: "agent", expr: field, size: all.length }, rounds, 2).slice(
      1,
      -1,
    );
  };

  it.each([4, 9])("holds all agents in a ruleset for %i ln n rounds", (c) => {
    const model = compile(
      withLoop("Y", `execute for >= ${c} ln n rounds ruleset:\n    (Y) + (.) -> (!Y) + (.)`),
      { n: 1000 },
    );
    const lengths = slots(model, 20_000).map(({ from, to }) => to - from);
    expect(lengths.filter((length) => length >= c * Math.log(1000)).length / lengths.length).toBeGreaterThan(
      0.95,
    );
  });

  it("makes at least c ln n passes of a loop", () => {
    const model = compile(withLoop("Y", "repeat >= c ln n times:\n    Y := !Y"), { n });
    const passes = slots(model, 150_000)
      .map(({ value }) => value)
      .join(" ")
      .split(/\b0\b/)
      .slice(1, -1)
      .map((pass) => pass.match(/\b1\b/g).length);
    expect(passes.length).toBeGreaterThan(5);
    expect(Math.min(...passes)).toBeGreaterThanOrEqual(4 * Math.log(n));
  });

  it("makes an assignment exactly once a pass, however many there are in a row", () => {
    const body = `v := 0\n${"v := (v + v + 1) % 7\n".repeat(25)}w := v`;
    const report = validate(
      compile(
        withLoop("v in 0..6, w in 0..6 as output", body, "expect all(w == 1)").replace(
          "v in 0..6,",
          "v in 0..6\nvar",
        ),
        { n },
      ),
      { seed: 1, runs: 2 },
    );
    expect(report.passed).toBe(2);
  });

  it("in the end never enters a branch on something that is gone, whatever the clock does", () => {
    const body = "if exists (Y):\n    if exists (G):\n        Y := off\nelse:\n    Y := on\nG := off";
    expect(
      verify(compile(withLoop("G <- on, Y", body, "expect all(Y)"), { n: 2 }), { controls: 2 }).verdict,
    ).toBe("proved");
  });

  it("picks up an agent that waits in a branch which is never taken again", () => {
    const body =
      "if exists (G):\n    execute for >= c ln n rounds ruleset:\n        (G) + (.) -> (!G) + (.)\n    Y := off\n    if exists (Y):\n        Y := off\nY := on";
    const model = compile(withLoop("G <- on, Y as output", body, "expect all(Y)"), { n });
    expect(validate(model, { seed: 1, runs: 3, scramble: true }).passed).toBe(3);
    expect(verify(compile(withLoop("G <- on, Y as output", body, "expect all(Y)"), { n: 2 })).verdict).toBe(
      "proved",
    );
  });
});
