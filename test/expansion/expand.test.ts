import { describe, expect, it } from "vitest";
import { compile, write } from "../../src/api.js";
import { Census } from "../../src/expansion/census.js";
import { Matcher } from "../../src/expansion/matcher.js";
import { compiled, reactionsOf, refusal, withRules } from "../support/programs.js";

describe("expansion", () => {
  it("keeps only the species that can be produced", () => {
    const source = withRules("A, B as input, Y", "(A) + (B) -> (Y) + (.)");
    expect(compile(source, { n: 9, inputs: { A: 9 } }).network.species.map(({ id }) => id)).toEqual([
      "Agent_A",
    ]);
  });

  it("counts both orders of a meeting, and drops swaps", () => {
    const source = withRules(
      "A, B as input",
      "(A | B) + (A | B) -> (!A & !B) + (!A & !B)\n(A) + (B) -> (!A & B) + (A & !B)",
    );
    expect(reactionsOf(compile(source, { n: 9, inputs: { A: 4, B: 5 } }))).toEqual({
      "Agent_A + Agent_A -> Agent + Agent": 1,
      "Agent_A + Agent_B -> Agent + Agent": 2,
      "Agent_B + Agent_B -> Agent + Agent": 1,
    });
  });

  it("gives different states different ids", () => {
    const source = withRules("A_B, A, B, Astar, A* as input", "(A) + (.) -> (B) + (.)");
    const ids = compile(source, { n: 9, inputs: { A_B: 1, A: 1, Astar: 1, "A*": 1 } }).network.species.map(
      ({ id }) => id,
    );
    expect(new Set(ids).size).toBe(6);
    for (const id of ids) expect(id).toMatch(/^[A-Z][A-Za-z0-9_]*$/);
  });

  it.each([
    ["an equality", "(.) + (.) -> (v := min(v + 1, 2999)) + (.) when first.v == second.v", 3000],
    ["a rule that reads little", "(F) + (F) -> (!F) + (.)", 1],
  ])("does not visit every pair of species for %s", (_, rule, pairs) => {
    const { pools, rules } = compile(withRules("v in 0..2999, F <- on", rule), { n: 9 }).ruleset;
    const census = new Census();
    const matcher = new Matcher(rules[0], pools, census);
    for (let v = 0; v < 3000; v++) matcher.offer(census.find(pools[0], [v, 1]));
    expect(matcher.pairs).toBe(pairs);
  });

  it("refuses a network past the limit, with its size, the flag and what does fit", () => {
    const { message } = refusal(() =>
      write(compiled("leader-election", { n: 1000, scheme: "paper", maxReactions: 1 }), "sbml"),
    );
    expect(message).toMatch(
      /estimated size of up to 3\.1e7 species.*limit is 2,000,000 reactions \(--max-reactions\)/,
    );
    expect(message).toMatch(/--scheme compact.*\.json or \.bngl/);
    expect(compiled("leader-election", { n: 1000, maxReactions: 102 }).network).toBeUndefined();
    expect(compiled("leader-election", { n: 1000, maxReactions: 103 }).network).toBeDefined();
  });
});
