import { describe, expect, it } from "vitest";
import { compile, validate } from "../../src/api.js";
import { checkProgram } from "../../src/check/check.js";
import { namesIn } from "../../src/model/expr.js";
import { fieldsRead, fieldsWritten } from "../../src/model/ruleset.js";
import { leavesOf, precompile } from "../../src/schemes/paper/precompile.js";
import { fixture, onPaper, withLoop } from "../support/programs.js";
import { inCyclicOrder, period, start, unanimousStretches } from "../support/runs.js";

const probe = (expr, size) => ({ pool: "agent", expr, size });
const paper = (source, n) => compile(source, { n, scheme: "paper", maxReactions: 1 });

describe("precompilation", () => {
  it("gives an assignment two leaves and a test three, and overlays the branches", () => {
    const { root, fields } = precompile(
      checkProgram({ file: "", text: fixture("leader-election") }).threads[0],
    );
    expect(root).toHaveLength(12);
    expect(
      fields
        .map(({ name }) => name.match(/:(.)/)[1])
        .sort()
        .join(""),
    ).toBe("KKKKKKZZ");
    expect(root[4].labels).toEqual(["F := {on, off} chosen uniformly at random", "L := on"]);
  });

  it("pads a leaf to a loop where the other branch has one", () => {
    const text = withLoop(
      "Y",
      "if exists (Y):\n    repeat >= c ln n times:\n        Y := off\nelse:\n    Y := on",
    );
    const leaves = leavesOf(precompile(checkProgram({ file: "", text }).threads[0]).root, 2).slice(3);
    expect(leaves.map(({ path, leaf }) => [path.join("."), ...leaf.labels])).toEqual([
      ["4.1", "arm Y := off", "arm Y := on"],
      ["4.2", "Y := off"],
      ["5.1", "Y := on"],
    ]);
  });
});

describe("one clock", () => {
  const warmedUp = (n, clock = "eliminate") => {
    const simulation = start(onPaper("leader-election", { n, clock }));
    simulation.advance(600);
    return simulation;
  };

  it("ticks in order, with all agents together for c ln n rounds", () => {
    const ticks = unanimousStretches(warmedUp(1000), probe("clock1.phase", 3), 8000, 2).slice(1, -1);
    expect(ticks.length).toBeGreaterThan(40);
    expect(inCyclicOrder(ticks, 3)).toBe(true);
    expect(
      ticks.filter(({ from, to }) => to - from >= 4 * Math.log(1000)).length / ticks.length,
    ).toBeGreaterThan(0.9);
  });

  it("counts modulo m, one step a cycle", () => {
    const steps = unanimousStretches(warmedUp(300), probe("clock1.counter", 52), 24_000, 10);
    expect(steps.length).toBeGreaterThan(52);
    expect(inCyclicOrder(steps, 52)).toBe(true);
  });

  it("has ticks that grow like ln n", () => {
    const [a, b, c] = [100, 1000, 10_000].map((n) =>
      period(unanimousStretches(warmedUp(n, "seeded"), probe("clock1.phase", 3), 600 + 3e6 / n ** 0.75, 5)),
    );
    // Each factor of ten adds about the same. Growth like a power of n, even n^(1/3), would double the step.
    expect(b - a).toBeGreaterThan(Math.log(10));
    expect((c - b) / (b - a)).toBeGreaterThan(0.5);
    expect((c - b) / (b - a)).toBeLessThan(2);
  });

  it.each(["leader-election", "leader-election-exact"])("gets %s right", (name) => {
    expect(validate(onPaper(name, { n: 200 }), { seed: 1, runs: 1 })).toMatchObject({
      verdict: "passed",
      method: "agent",
    });
  });

  it.each(["seeded", "junta", "decay"])("runs a program on the %s clock", (clock) => {
    const source = withLoop("A as input, Y as output", "if exists (A):\n    Y := on", "expect all(Y)");
    const model = compile(source, { n: 150, inputs: { A: 1 }, scheme: "paper", clock, maxReactions: 1 });
    expect(validate(model, { seed: 1, runs: 1 }).verdict).toBe("passed");
  });
});

describe("two clocks", () => {
  const source = withLoop("Y as output", "repeat >= 1 ln n times:\n    Y := on", "expect all(Y)");
  const [n, m] = [150, 12];

  it("slows the second by a tick, agrees on its snapshots, and runs time paths in order", () => {
    const simulation = start(paper(source, n));
    simulation.advance(60_000);
    const ticks = unanimousStretches(simulation, probe("clock1.phase", 3), 70_000, 4);

    const paths = unanimousStretches(
      simulation,
      probe(["+", ["*", "clock2.snapshot", m], "clock1.counter"], m * m),
      1_300_000,
      25,
    );
    // Early in a cycle the snapshot is still being taken. From step 4 on, every step must be seen with all agents on one path.
    const leaves = paths
      .map(({ value, from }) => ({ outer: Math.floor(value / m), value: (value % m) - 4, from }))
      .filter(({ value }) => value >= 0);
    // That is promised with high probability: a step with one straggler is allowed once in n.
    const slips = leaves.filter(({ value }, at) => at > 0 && value !== (leaves[at - 1].value + 1) % (m - 4));
    expect(slips.length).toBeLessThan(leaves.length / n);
    // Snapshots that disagree would hide a whole cycle of the first clock, and leave the order of the rest intact.
    const longestWait = Math.max(...leaves.slice(1).map(({ from }, at) => from - leaves[at].from));
    expect(longestWait).toBeLessThan(3 * m * period(ticks));
    const changes = leaves.filter(({ outer }, at) => at > 0 && outer !== leaves[at - 1].outer);
    expect(changes.length).toBeGreaterThanOrEqual(3);
    expect(changes.every(({ value }) => value === 0)).toBe(true);
    expect(
      inCyclicOrder(
        changes.map(({ outer }) => ({ value: outer })),
        m,
      ),
    ).toBe(true);

    // One meeting of the second clock takes 12 ticks of the first, and one of its steps three of its own ticks.
    const slowdown = period(changes) / (3 * period(ticks)) / 12;
    expect(slowdown / period(ticks)).toBeGreaterThan(0.5);
    expect(slowdown / period(ticks)).toBeLessThan(2);
  });
});

describe("three clocks", () => {
  const { ruleset } = paper(
    withLoop("Y", "execute for >= (c ln n)^3 rounds ruleset:\n    (!Y) + (.) -> (Y) + (.)"),
    100,
  );
  const clocksIn = (names) =>
    [...new Set(names.flatMap((name) => name.match(/^clock(\d)/)?.[1] ?? []))].sort().join("");

  it("drives each by the one below it, and writes no other", () => {
    for (const level of [2, 3]) {
      const rules = ruleset.rules.filter(({ origin }) => origin.layer.startsWith(`clock ${level}`));
      expect(clocksIn(rules.flatMap(fieldsRead))).toBe(`${level - 1}${level}`);
      expect(clocksIn(rules.flatMap((rule) => fieldsWritten(rule, "first")))).toBe(`${level}`);
    }
  });

  it("guards the program's rule with the whole time path", () => {
    const [rule] = ruleset.rules.filter(({ origin }) => origin.layer === "Main");
    expect(namesIn(rule.first.guard)).toEqual(["clock1.counter", "clock2.snapshot", "clock3.snapshot", "Y"]);
  });
});
