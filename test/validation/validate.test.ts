import { describe, expect, it } from "vitest";
import { compile, diff, validate } from "../../src/api.js";
import { runsToShow, successAtLeast } from "../../src/validation/confidence.js";
import { compiled, crn, fixture, mutated, refusal, withRules } from "../support/programs.js";

const leader = compiled("leader-election", { n: 200 });
const without = (model, pattern) =>
  mutated(model, (reaction, text) => (pattern.test(text) ? [] : [reaction]));
const causes = (model, options = {}) =>
  validate(model, { seed: 1, runs: 3, ...options }).results.map(({ failure }) => failure?.cause);
const thrice = (cause) => [cause, cause, cause];

describe("a run fails on", () => {
  it("a wrong program", () => {
    const swapped = fixture("majority").replace("A* := A", "A* := B").replace("B* := B", "B* := A");
    expect(causes(compile(swapped, { n: 101, inputs: { A: 51, B: 50 } }))).toEqual(thrice("wrong-answer"));
  });

  it("an answer that is right at time 0, and wrong once the program has run", () => {
    const alwaysYes = fixture("majority").replace("Y_A := off", "Y_A := on");
    expect(causes(compile(alwaysYes, { n: 101, inputs: { A: 50, B: 51 } }))).toEqual(thrice("wrong-answer"));
  });

  it("an answer that comes and goes", () => {
    const careless = fixture("leader-election").replace("if exists (D):", "if exists (L):");
    expect(causes(compile(careless, { n: 200 }))).toEqual(thrice("wrong-answer"));
  });

  it("a stalled clock, even while the answer is right", () => {
    expect(causes(without(compiled("majority", { n: 101, inputs: { A: 50, B: 51 } }), /^X \+ A/))).toEqual(
      thrice("stalled"),
    );
  });

  it("a deleted reaction that leaves agents behind, even while the answer is right", () => {
    expect(causes(without(leader, /Agent_s4 -> Control_s0/)).every(Boolean)).toBe(true);
    expect(causes(without(leader, /Agent_s0_L -> Control_s1 \+ Agent_s1_L_D/)).every(Boolean)).toBe(true);
  });

  it("a loop that never ends, even while the answer is right", () => {
    const endless = without(
      compiled("majority", { n: 101, inputs: { A: 50, B: 51 } }),
      /Control_s2_yes_token1 -> .*Control_s3$/,
    );
    expect(validate(endless, { seed: 1, runs: 1 }).results[0].failure.detail).toContain(
      "has finished no pass",
    );
  });

  it("a clock that is too fast for the agents", () => {
    expect(causes(compiled("leader-election", { n: 200, c: 0.5 }))).toEqual(thrice("out-of-step"));
  });

  it("an answer that a slow reaction spoils much later", () => {
    const source = withRules(
      "L <- on, T",
      "(L) + (L) -> (!L) + (!L)\n(T) + (.) -> (!T) + (.)\n(!T) + (.) -> (T) + (.)",
      "expect count(L) >= 1",
    );
    expect(causes(compile(source, { n: 100 }))).toEqual(thrice("wrong-answer"));
  });

  it("a large leak, and not on a tiny one", () => {
    expect(causes(leader, { leak: 1e-12 })).toEqual(thrice(undefined));
    expect(causes(leader, { leak: 1e-2 }).every(Boolean)).toBe(true);
  });
});

describe("the verdict", () => {
  it("is `unchecked` when no expectation applies", () => {
    expect(validate(compiled("majority", { n: 100, inputs: { A: 50, B: 50 } }))).toMatchObject({
      verdict: "unchecked",
      results: [],
    });
  });

  it("is a failure for a network that does not conserve its pools", () => {
    const lossy = mutated(leader, (reaction, text) => [
      text === "X + X -> X + Spent" ? { ...reaction, products: [0] } : reaction,
    ]);
    expect(validate(lossy)).toMatchObject({
      verdict: "failed",
      problems: [expect.stringContaining("X + X -> X does not conserve its pools")],
    });
    const short = {
      ...leader,
      network: {
        ...leader.network,
        species: leader.network.species.map((each) => ({ ...each, count: each.id === "X" ? 7 : each.count })),
      },
    };
    expect(validate(short).problems).toEqual(["pool source starts with 7 molecules, not 200"]);
  });

  it("can rest on a success rate, where not every run passes", () => {
    const close = compiled("approximate-majority", { n: 100, inputs: { A: 56, B: 44 } });
    const judged = (minSuccess) => validate(close, { seed: 1, runs: 200, minSuccess }).verdict;
    expect([judged(undefined), judged(0.6), judged(0.97)]).toEqual(["failed", "passed", "failed"]);
    expect(refusal(() => validate(close, { runs: 20, minSuccess: 0.99 })).message).toContain(
      "use --runs 299 or more",
    );
  });

  it("judges a network from elsewhere by its species", () => {
    const network = crn("X @i 70; Y @i 10; X + Y -> 2B; B + X -> 2X; B + Y -> 2Y");
    expect(validate(network, { seed: 1, expect: ["count(X) == n when count(X) > count(Y)"] }).verdict).toBe(
      "passed",
    );
    expect(validate(network, { seed: 1, expect: ["none(X)"] }).verdict).toBe("failed");
    expect(refusal(() => validate(network, { expect: ["none(Z)"] })).message).toContain("unknown name Z");
  });

  it("has the Clopper-Pearson bound", () => {
    expect(successAtLeast(20, 20, 0.95)).toBeCloseTo(0.05 ** (1 / 20), 9);
    expect(successAtLeast(1, 20, 0.95)).toBeCloseTo(1 - 0.95 ** (1 / 20), 9);
    expect(successAtLeast(runsToShow(0.99, 0.95), runsToShow(0.99, 0.95), 0.95)).toBeGreaterThan(0.99);
  });
});

describe.each([
  ["LeaderElection", leader],
  ["Majority", compiled("majority", { n: 101, inputs: { A: 51, B: 50 } })],
])("comparing %s with its program", (_, model) => {
  const { network } = model;
  const edited = (index, ...replacement) => ({
    ...model,
    network: { ...network, reactions: network.reactions.toSpliced(index, 1, ...replacement) },
  });
  const kinds = (mutant) =>
    diff(model, mutant)
      .map(({ kind }) => kind)
      .join();

  it("names every deletion, and every change of rate or product", () => {
    network.reactions.forEach((reaction, index) => {
      expect(kinds(edited(index))).toBe("missing");
      expect(kinds(edited(index, { ...reaction, rate: reaction.rate * 1.000001 }))).toBe("rate");
      expect(
        kinds(
          edited(index, {
            ...reaction,
            products: reaction.products.with(1, (reaction.products[1] + 1) % network.species.length),
          }),
        ),
      ).toContain("missing");
    });
    expect(validate(edited(0), { against: model }).verdict).toBe("failed");
  });

  it("minds no order, and does mind a weakened expectation", () => {
    const reversed = network.reactions
      .map((each) => ({ ...each, reactants: each.reactants.toReversed() }))
      .reverse();
    expect(diff(model, { network: { ...network, reactions: reversed } })).toEqual([]);
    const weakened = {
      ...model,
      protocol: { ...model.protocol, expectations: [{ text: "on", when: 1, claim: 1 }] },
    };
    expect(validate(weakened, { against: model })).toMatchObject({
      verdict: "failed",
      differences: [{ name: "expectations" }],
    });
  });
});
