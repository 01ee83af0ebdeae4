import { describe, expect, it } from "vitest";
import { compile, simulate } from "../../src/api.js";
import { errorOf, fixture, reactionsOf, withLoop, withRules, withThread } from "../support/programs.js";

const reactions = (source, options = {}) => reactionsOf(compile(source, { n: 101, ...options }));

describe("the checker", () => {
  it("points at both the write and the declaration that forbids it", () => {
    expect(errorOf(fixture("majority").replace("A* := A", "A := off")).message).toMatchInlineSnapshot(`
      "error: thread Main writes A, which it only reads
         ┌─ test.pop:11:9
       8 │ thread Main uses Y_A, reads A, B:
         │                             - declared read-only here
      11 │         A := off
         │         ^
      hint: move A to the \`uses\` list, or copy it to a local variable"
    `);
  });

  it("reports every error of a program, in order", () => {
    const { diagnostics } = errorOf(withLoop("Y, v in 0..3", "Y := Z\nv := v + 1\nY := v", "expect Y"));
    expect(diagnostics.map(({ place }) => place.line)).toEqual([5, 6, 7, 8]);
    expect(diagnostics.every(({ hint }) => hint)).toBe(true);
  });

  it.each([
    [withLoop("Lead", "Lead := Leed"), "did you mean `Lead`?"],
    [withLoop("Y", "Y := on").replace("var Y", "var Y, Y"), "Y is declared twice"],
    [withLoop("Y", "Y := Z").replace("var Y", "var Y, Z"), "thread Main does not list Z"],
    [withLoop("Y", "Y := on").replace("uses Y", "uses Y, reads Y"), "lists Y twice"],
    [withLoop("Y as outptu", "Y := on"), "did you mean `output`?"],
    [withThread("Y", "var K as output\nrepeat:\n    Y := K"), "cannot be an output"],
    [withThread("Y", "Y := on"), "outside the thread's `repeat:` loop"],
    [withThread("Y", "repeat >= c ln n times:\n    Y := on"), "outside the thread's `repeat:` loop"],
    [withThread("Y", "repeat:\n    Y := on\nY := off"), "outside the thread's `repeat:` loop"],
    [withLoop("Y", "repeat:\n    Y := on"), "only be a thread's outermost loop"],
    [withLoop("Y", "execute ruleset:\n    (Y) + (.) -> (!Y) + (.)"), "cannot stand inside a loop"],
    [withLoop("Y", "var K\nY := on"), "cannot be declared inside a block"],
    [withLoop("Y", "repeat >= 0 ln n times:\n    Y := on"), "must lie between"],
    [withLoop("Y", "Y := count(Y) > 1"), "an agent sees only itself"],
    [withRules("A, B", "(!A & !B) + (.) -> (A | B) + (.)"), "no single minimal update"],
    [withRules("A, B", "(A) + (.) -> (B & !B) + (.)"), "no agent can satisfy"],
    [withRules("v in 0..3", "(.) + (.) -> (v == 7) + (.)"), "no agent can satisfy"],
    [
      withRules("v in 0..3", "(.) + (.) -> (v := v + second.v) + (.)"),
      "can leave its range 0..3: it becomes 4",
    ],
    [withRules("v in 0..3", "(.) + (.) -> (v := 3 / v) + (.)"), "divisor can be 0"],
    [withRules("v in 0..3", "(.) + (.) -> (v := 1 & v := 2) + (.)"), "sets v twice"],
    [withRules("v in 0..3", "(.) + (.) -> (v := 1) + (.) when v > 1"), "write first.v or second.v"],
    [withRules("v in 0..3", "(second.v > 1) + (.) -> (v := 1) + (.)"), "cannot stand here"],
    [withRules("v in 0..3", "(.) + (.) -> (v := 1) + (.) at rate v"), "known at compile time"],
    [withLoop("v in 0..3 <- 4", "v := 0"), "can leave its range"],
    [withLoop("v in 3..0", "v := 0"), "is empty"],
    [withLoop("k in {red, green}", "k := 1"), "one of {red, green} is needed"],
    [withLoop("k in {red, green}", "k := gren"), "did you mean `green`?"],
    [withRules("F, A, B", "(.) + (.) -> (F := A & B) + (.)"), "a part of the value of F, or an update"],
    ["def protocol Empty\n", "has no thread"],
  ])("refuses program %#", (source, message) => expect(errorOf(source).message).toContain(message));

  it.each([
    [{ inputs: { C: 1 } }, "no input C"],
    [{ inputs: { A: 60, B: 60 } }, "120 agents, but n is 100"],
    [{ inputs: { A: 1.5 } }, "not a whole number"],
    [{ params: { l: 2 } }, "no parameter l"],
    [{ start: { Y_A: "maybe" } }, "cannot start at maybe"],
    [{ n: 1 }, "from 2 to 1e12"],
  ])("refuses the options %j", (options, message) =>
    expect(errorOf(fixture("majority"), options).message).toContain(message),
  );

  it("lets `as` cover the names back to the previous one", () => {
    const { fields } = compile(withRules("A, B as input, Y as output, K", "(A) + (B) -> (Y) + (K)"), { n: 9 })
      .ruleset.pools[0];
    expect(fields.map(({ input, output }) => [!!input, !!output])).toEqual([
      [true, false],
      [true, false],
      [false, true],
      [false, false],
    ]);
  });

  it("keeps two threads' variables of one name apart", () => {
    const source =
      "def protocol P\nvar Y as output\nthread One:\n  var K\n  execute ruleset:\n    (!K) + (.) -> (K) + (.)\nthread Two uses Y:\n  var K\n  execute ruleset:\n    (K) + (.) -> (Y) + (.)\n";
    expect(reactions(source)).toEqual({ "Agent -> Agent_K": 1 });
  });
});

describe("rules", () => {
  it("make the least change that satisfies the right-hand side", () => {
    const source = withRules("A, B as input", "(.) + (.) -> (A & (!A | B)) + (.)");
    expect(reactions(source, { inputs: { A: 1, B: 1 } })).toEqual({
      "Agent_A -> Agent_A_B": 1,
      "Agent_B -> Agent_A_B": 1,
      "Agent -> Agent_A_B": 1,
    });
    expect(
      reactions(withRules("A as input, B, C", "(A) + (.) -> ((A | B) & C) + (.)"), { inputs: { A: 1 } }),
    ).toEqual({ "Agent_A -> Agent_A_C": 1 });
  });

  it("may restate a variable that they only read", () => {
    const source = withRules("A as input, Y", "(A) + (!A) -> (A & Y) + (!A)").replace(
      "uses A, Y",
      "uses Y, reads A",
    );
    expect(reactions(source, { inputs: { A: 1 } })).toEqual({ "Agent_A + Agent -> Agent_A_Y + Agent": 1 });
    expect(errorOf(source.replace("+ (!A)\n", "+ (A)\n")).message).toContain("writes A, which it only reads");
  });

  it("are first order where they ignore either partner", () => {
    expect(reactions(withRules("F <- on", "(.) + (F) -> (.) + (!F) at rate 1/4"))).toEqual({
      "Agent_F -> Agent": 0.25,
    });
  });

  it("split their rate by weight, and read both agents as they were before", () => {
    const source = withRules(
      "v in 0..2 as input",
      "(v == 2) + (v == 0) -> (v := v - 1) + (v := first.v - 1) weight 3 | (v := second.v) + (.) at rate 2",
    );
    expect(reactions(source, { inputs: { "v:2": 1 } })).toEqual({
      "Agent + Agent_v2 -> Agent + Agent": 0.5,
      "Agent + Agent_v2 -> Agent_v1 + Agent_v1": 1.5,
    });
  });

  it("round division down, and keep remainders at 0 or above", () => {
    const source = withRules(
      "q in -9..9, r in 0..9, v in -7..0 <- -7",
      "(v != 0) + (.) -> (q := v / 2 & r := v % 3 & v := 0) + (.)",
    );
    expect(reactions(source)).toEqual({ "Agent_vm7 -> Agent_qm4_r2": 1 });
  });
});

describe("imports and parameters", () => {
  const files = {
    "le.pop": fixture("leader-election"),
    "a.pop": 'def protocol A\nimport "b.pop"\n',
    "b.pop": 'def protocol B\nimport "a.pop"\n',
  };
  const resolveImport = (path) => ({ file: path, text: files[path] });

  it("runs an imported file's threads on the shared variables, without its outputs", () => {
    const source =
      'def protocol P\nimport "le.pop"\nvar Y as output\nthread Copy uses Y, reads L:\n  repeat:\n    Y := L\nexpect count(Y) == 1\n';
    expect(
      simulate(compile(source, { n: 100, scheme: "ideal", resolveImport }), { seed: 1 }).observables,
    ).toEqual({ Y: 1 });
  });

  it("refuses a circle, and a shared variable with two ranges", () => {
    expect(errorOf(files["a.pop"], { file: "a.pop", resolveImport }).message).toContain(
      "a.pop → b.pop → a.pop",
    );
    expect(errorOf('def protocol P\nimport "le.pop"\nvar L in 0..3\n', { resolveImport }).message).toContain(
      "L has other values here",
    );
  });

  it("lets --param replace a value, and what is computed from it", () => {
    const source = withRules("v in 0..top", "(v == 0) + (.) -> (v := top) + (.)").replace(
      "var",
      "param l = 2\nparam top = 2 * l\nvar",
    );
    expect(reactions(source)).toEqual({ "Agent -> Agent_v4": 1 });
    expect(reactions(source, { params: { l: 5 } })).toEqual({ "Agent -> Agent_v10": 1 });
  });
});
