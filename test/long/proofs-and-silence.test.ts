import { expect, it } from "vitest";
import { simulate } from "../../src/api.js";
import { compiled, fixture } from "../support/programs.js";
import { verdicts } from "../support/verdicts.js";

it("verify proves the Exact programs at n = 3", () => {
  expect(verdicts(fixture("leader-election-exact"), 3)).toEqual(new Set(["proved"]));
  expect(verdicts(fixture("majority-exact"), 3)).toEqual(new Set(["proved", "unchecked"]));
});

it.each([
  ["leader-election", 10_000, {}, { L: 1 }],
  ["majority", 3000, { A: 1500, B: 1499 }, { Y_A: 3000 }],
])("on the decay clock, %s at n = %i answers and falls silent", (name, n, inputs, observables) => {
  const end = simulate(compiled(name, { n, inputs, clock: "decay" }), { seed: 1, time: 1e30 });
  expect(end).toMatchObject({ observables, silentSince: expect.any(Number) });
});
