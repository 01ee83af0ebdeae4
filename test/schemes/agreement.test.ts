import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compile, simulate, validate } from "../../src/api.js";
import { indented, withLoop } from "../support/programs.js";

/**
 * Random programs whose result does not depend on chance: the agents fall into four classes by their
 * inputs, and a loop's body only ever turns flags on, so that it settles within its bound.
 */

const n = 160;
const inputs = { A: 40, B: 40, "A,B": 40 };
const CLASSES = ["A & B", "A & !B", "!A & B", "!A & !B"];
const SCRATCH = ["X", "Y", "Z"];

const scratch = fc.constantFrom(...SCRATCH);
const given = fc.constantFrom("A", "B", "!A", "!B", "on");

function formula(monotone) {
  const literal = fc.oneof(given, scratch, ...(monotone ? [] : [scratch.map((name) => `!${name}`)]));
  return fc.oneof(
    literal,
    fc.tuple(literal, fc.constantFrom("&", "|"), literal).map((parts) => `(${parts.join(" ")})`),
  );
}

function block(depth, loops, monotone) {
  const assignment = fc
    .tuple(scratch, formula(monotone))
    .map(([name, value]) => `${name} := ${monotone ? `${name} | ` : ""}${value}`);
  const epidemic = fc
    .tuple(scratch, scratch, given)
    .map(
      ([from, to, where]) =>
        `execute for >= c ln n rounds ruleset:\n    (${from}) + (${where} & !${to}) -> (.) + (${to}) at rate 4`,
    );
  const kinds = [assignment, epidemic];
  if (depth > 0) {
    const inner = block(depth - 1, loops, monotone).map((text) => indented(text, 1));
    const otherwise = monotone
      ? fc.constant("")
      : fc.oneof(
          fc.constant(""),
          inner.map((text) => `\nelse:\n${text}`),
        );
    kinds.push(
      fc
        .tuple(formula(monotone), inner, otherwise)
        .map(([test, yes, no]) => `if exists (${test}):\n${yes}${no}`),
    );
    if (loops)
      kinds.push(
        block(depth - 1, loops, true).map((text) => `repeat >= 2 ln n times:\n${indented(text, 1)}`),
      );
  }
  return fc
    .array(fc.oneof(...kinds), { minLength: 1, maxLength: depth > 1 ? 3 : 2 })
    .map((lines) => lines.join("\n"));
}

function thread(name, body) {
  const statements = `X := A & B\nY := !A\nZ := off\n${body}\n${name} := X + 2*Y + 4*Z`;
  return `var ${name} in 0..7 as output\nthread ${name}Thread uses ${name}, reads A, B:\n    var X, Y, Z\n    repeat:\n${indented(statements, 2)}\n`;
}

/** Has the interpreter say what each class ends with, and the scheme prove that it does the same. */
function agrees(bodies, scheme) {
  const source = `def protocol Random\nvar A, B as input\n${bodies.map((body, at) => thread(`Out${at}`, body)).join("")}`;
  const ideal = Object.keys(
    simulate(compile(source, { n, inputs, scheme: "ideal" }), { seed: 1, hold: 1 }).counts,
  );
  const claims = bodies.flatMap((_, at) =>
    CLASSES.map((members) => {
      const values = ideal
        .filter(
          (id) =>
            /_A(_|$)/.test(id) !== members.includes("!A") && /_B(_|$)/.test(id) !== members.includes("!B"),
        )
        .map((id) => id.match(new RegExp(`Out${at}(\\d)`))?.[1] ?? 0);
      expect(new Set(values).size).toBe(1);
      return `count(${members} & Out${at} == ${values[0]}) == 40`;
    }),
  );
  const report = validate(
    compile(source, { n, inputs, scheme, maxReactions: scheme === "paper" ? 1 : 50_000 }),
    { seed: 1, runs: 1, hold: 1, expect: claims },
  );
  expect(report.results[0].failure, source).toBeUndefined();
}

describe("the schemes and the interpreter", () => {
  it("agree in the compact scheme, on nested branches and loops", () => {
    fc.assert(
      fc.property(block(2, true, false), (body) => agrees([body], "compact")),
      { seed: 1, numRuns: 40 },
    );
  });

  it("agree in the compact scheme, on two sequential threads", () => {
    fc.assert(
      fc.property(block(1, true, false), block(1, true, false), (a, b) => agrees([a, b], "compact")),
      { seed: 1, numRuns: 6 },
    );
  });

  it("agree in the paper scheme, on programs with one clock", () => {
    fc.assert(
      fc.property(block(1, false, false), (body) => agrees([body], "paper")),
      { seed: 1, numRuns: 10 },
    );
  });
});

describe("the interpreter", () => {
  const outputsOf = (variables, body, time) =>
    simulate(compile(withLoop(variables, body), { n: 100, scheme: "ideal" }), { seed: 1, time }).observables;

  it("makes exactly ⌈c ln n⌉ passes, and nests them for a power", () => {
    const counting = (bound) =>
      outputsOf(
        "v in 0..400, Y as output",
        `v := 0\nrepeat >= ${bound} times:\n    v := min(v + 1, 400)\nY := v == ${bound.endsWith("2") ? 361 : 19}`,
        20,
      ).Y;
    expect([counting("c ln n"), counting("(c ln n)^2")]).toEqual([100, 100]);
  });

  it("tosses one coin for each agent", () => {
    const { Y } = outputsOf("Y as output", "Y := random", 20);
    expect(Math.abs(Y - 50)).toBeLessThan(20);
  });
});
