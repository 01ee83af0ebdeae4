import { describe, expect, it } from "vitest";
import { predicate, verify } from "../../src/api.js";
import { compiled, crn, fixture, refusal } from "../support/programs.js";
import { verdicts } from "../support/verdicts.js";

/** The state that a counterexample's steps lead to. */
function replayed({ start, steps }) {
  const counts = { ...start };
  for (const step of steps) {
    const [reactants, products] = step.split(" -> ").map((side) => side.split(" + "));
    for (const id of reactants) expect(counts[id]--).toBeGreaterThan(0);
    for (const id of products) counts[id] = (counts[id] ?? 0) + 1;
  }
  return Object.fromEntries(Object.entries(counts).filter(([, count]) => count > 0));
}

describe("verify proves", () => {
  it.each([
    [2, 1],
    [2, 2],
  ])("the Exact programs at n = %i, with %i in control", (n, controls) => {
    expect(verdicts(fixture("leader-election-exact"), n, { controls })).toEqual(new Set(["proved"]));
    expect(verdicts(fixture("majority-exact"), n, { controls })).toEqual(new Set(["proved", "unchecked"]));
  });

  it.each(["A >= B", "3*A - 2*B >= 2", "A % 2 == 1", "A % 3 == 0 & A >= B", "2*A - 3*B >= 1 & A % 3 == 2"])(
    "the slow box for %s, up to n = 5",
    (formula) => {
      for (const n of [2, 3, 4, 5])
        expect(verdicts(predicate(formula, "slow"), n)).toEqual(new Set(["proved"]));
    },
  );
});

describe("verify refutes", () => {
  it.each([
    ["leader-election", 2, {}, true],
    ["majority", 3, { A: 2, B: 1 }, true],
    ["approximate-majority", 3, { A: 2, B: 1 }, false],
  ])("%s, with steps that can be replayed", (name, n, inputs, lost) => {
    const { verdict, counterexample } = verify(compiled(name, { n, inputs }));
    expect([verdict, counterexample.lost]).toEqual(["refuted", lost]);
    expect(replayed(counterexample)).toEqual(counterexample.end);
  });

  it("by the shortest way", () => {
    const { counterexample } = verify(crn("A @i 1; A -> B; B -> C; C -> D; A -> E; E -> D; B -> Y"), {
      expect: ["all(Y)"],
    });
    expect(counterexample.steps).toEqual(["A -> E", "E -> D"]);
  });

  it("a slow box with a rule gone wrong", () => {
    expect(verdicts(predicate("A % 2 == 1", "slow").replace("u1 := 0", "u1 := second.u1"), 3)).toContain(
      "refuted",
    );
  });
});

it("says what it assumed, and refuses what it cannot explore", () => {
  expect(verify(compiled("leader-election", { n: 2 })).assumptions.join()).toMatch(
    /fair.*arbitrary ticks.*one molecule/,
  );
  expect(refusal(() => verify(compiled("leader-election", { n: 1000 }))).message).toContain("tiny n");
  expect(refusal(() => verify(compiled("leader-election", { n: 3 }), { maxStates: 100 })).message).toContain(
    "--max-states",
  );
});
