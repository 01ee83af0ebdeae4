import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile, predicate, simulate, validate } from "../../src/api.js";
import { refusal } from "../support/programs.js";

const remainder = (value, modulus) => ((value % modulus) + modulus) % modulus;
const COMPARE = {
  ">=": (a, b) => a >= b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  "<": (a, b) => a < b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

/** Random formulas, each with its value on the given counts. A threshold is put within one of its sum. */
function formulas({ A, B }, n) {
  const small = fc.integer({ min: -3, max: 3 });
  const sum = fc
    .tuple(small, small, fc.integer({ min: -1, max: 1 }))
    .map(([a, b, c]) => ({ text: `${a}*A + ${b}*B + ${c}*n`, value: a * A + b * B + c * n }));
  const sign = fc.constantFrom(...Object.keys(COMPARE));
  const atom = fc.oneof(
    fc.tuple(sum, sign, fc.integer({ min: -1, max: 1 })).map(([{ text, value }, op, gap]) => ({
      text: `${text} ${op} ${value + gap}`,
      value: COMPARE[op](value, value + gap),
    })),
    fc.tuple(sum, fc.integer({ min: 2, max: 5 }), sign, fc.nat(2)).map(([{ text, value }, m, op, r]) => ({
      text: `(${text}) % ${m} ${op} ${r}`,
      value: COMPARE[op](remainder(value, m), r),
    })),
  );
  const negated = (part) =>
    fc.oneof(
      part,
      part.map(({ text, value }) => ({ text: `!(${text})`, value: !value })),
    );
  const joined = (left, right) =>
    fc.tuple(left, fc.boolean(), right).map(([a, both, b]) => ({
      text: `(${a.text}) ${both ? "&" : "|"} (${b.text})`,
      value: both ? a.value && b.value : a.value || b.value,
    }));
  return fc.oneof(
    negated(atom),
    negated(joined(atom, negated(atom))),
    joined(joined(atom, atom), joined(atom, atom)),
  );
}

const instances = (least, most) =>
  fc
    .tuple(fc.integer({ min: least, max: most }), fc.nat(least >> 1), fc.nat(least >> 1))
    .chain(([n, A, B]) => formulas({ A, B }, n).map((formula) => ({ ...formula, n, inputs: { A, B } })));

function decides({ text, value, n, inputs }, kind, scheme) {
  const model = compile(predicate(text, kind), {
    n,
    inputs,
    scheme,
    start: { P: value ? "off" : "on" },
    maxReactions: 20_000,
  });
  expect(
    simulate(model, { seed: 1, hold: 1, ...(kind === "slow" && { time: 100 * n }) }).observables.P,
    text,
  ).toBe(value ? n : 0);
}

describe("random formulas agree with arithmetic", () => {
  it("in the fast program, under the ideal scheme", () => {
    fc.assert(
      fc.property(instances(60, 70), (instance) => decides(instance, "fast", "ideal")),
      { seed: 1, numRuns: 40 },
    );
  });

  it("in the slow program", () => {
    fc.assert(
      fc.property(instances(12, 20), (instance) => decides(instance, "slow", "ideal")),
      { seed: 1, numRuns: 60 },
    );
  });
});

// `npm run bench -- predicates` makes twenty runs on each side, at five sizes.
describe("on the real clock", () => {
  it.each([
    ["A >= B", 400, { A: 179, B: 180 }, "on"],
    ["3*A - 2*B >= 2", 400, { A: 120, B: 179 }, "off"],
    ["A % 2 == 1", 256, { A: 101 }, "off"],
    ["A % 3 == 0 & A >= B", 257, { A: 99, B: 99 }, "off"],
    ["2*A - 3*B >= 1 & A % 3 == 2", 255, { A: 92, B: 61 }, "off"],
  ])("%s is a flat network, and right at n = %i", (formula, n, inputs, P) => {
    expect(
      validate(compile(predicate(formula), { n, inputs, start: { P } }), { seed: 1, runs: 2, hold: 1 }),
    ).toMatchObject({ passed: 2, method: "exact" });
  });
});

describe("the exact program", () => {
  const source = predicate("A > B", "exact");
  const options = { n: 100, inputs: { A: 30, B: 30 } };

  it("validates on the agent engine", () => {
    expect(validate(compile(source, options), { seed: 1, runs: 2 })).toMatchObject({
      passed: 2,
      method: "agent",
    });
  });

  it("ends up right although the fast box lies in half of its passes, and only thanks to the slow box", () => {
    const sabotage =
      "        D := random\n        D := D & L\n        if exists (D):\n            P* := !P*\n        # Take the fast";
    const sabotaged = source.replace("        # Take the fast", sabotage).replace("var P*", "var D, P*");
    const outputs = (text) =>
      simulate(compile(text, { ...options, scheme: "ideal" }), { seed: 1, time: 12_000, points: 120 })
        .samples.slice(60)
        .map(({ observables }) => observables.P);
    expect(new Set(outputs(sabotaged))).toEqual(new Set([0]));
    expect(new Set(outputs(sabotaged.replace("!SlowNo)", "on)")))).toEqual(new Set([0, 100]));
    expect(
      validate(compile(sabotaged, { ...options, maxReactions: 1 }), { seed: 1, runs: 2, hold: 4 }).passed,
    ).toBe(2);
  });
});

describe("a formula", () => {
  it("may use the names that the program wants for itself", () => {
    const model = compile(predicate("L + U > K + v1 & D % 2 == 0"), {
      n: 64,
      inputs: { L: 2, U: 1, K: 2, D: 4 },
      scheme: "ideal",
    });
    expect(validate(model, { seed: 1, runs: 1 })).toMatchObject({
      verdict: "passed",
      expectations: [expect.stringMatching(/^all\(P\)/)],
    });
  });

  it.each([
    ["A * B > 2", "not a linear sum"],
    ["A + B % 3 == 1", "a remainder must be a whole side"],
    ["A % B == 1", "a modulus must be a number"],
    ["A % 2 == B % 3", "different moduli"],
    ["A + B", "not a comparison"],
    ["A > 0.5*n", "must be whole"],
    ["P > 1", "P is the output"],
    ["A >", "expected a formula"],
    ["A>1 & A>2 & A>3 & A>4 & A>5 & A>6 & A>7 & A>8 & A>9", "the limit is 8"],
  ])("%s is refused", (formula, message) =>
    expect(refusal(() => predicate(formula)).message).toContain(message),
  );
});
