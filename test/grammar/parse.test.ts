import { Lexer } from "chevrotain";
import { describe, expect, it } from "vitest";
import { parseTerm } from "../../grammar/parse.js";
import { ProgramParser } from "../../grammar/parser.js";
import { VOCABULARY } from "../../grammar/tokens.js";
import { compile } from "../../src/api.js";
import { errorOf, fixture, withLoop } from "../support/programs.js";

const networkOf = (source) => compile(source, { n: 100, inputs: { A: 3, B: 2 } }).network;

function bracketed(term) {
  if (term.kind === "name") return term.name.text;
  if (term.kind === "binary") return `(${bracketed(term.left)} ${term.operator} ${bracketed(term.right)})`;
  if (term.operands) return `(${term.operands.map(bracketed).join(` ${term.kind} `)})`;
  return term.operand ? `${term.kind}(${bracketed(term.operand)})` : String(term.value);
}

describe("formulas", () => {
  it.each([
    ["A | B & !C", "(A or (B and not(C)))"],
    ["not A and B or C", "((not(A) and B) or C)"],
    ["¬A ∧ B ∨ C", "((not(A) and B) or C)"],
    ["!v == 1", "not((v == 1))"],
    ["2*A - 3*B >= 1 & A % 3 == 2", "((((2 * A) - (3 * B)) >= 1) and ((A % 3) == 2))"],
    ["A*2", "(A * 2)"],
    ["A*B", "(A * B)"],
    ["A*(B)", "(A * B)"],
    ["A*&B*", "(A* and B*)"],
    ["A* * 2", "(A* * 2)"],
    ["A**B*", "(A* * B*)"],
    ["v<-1", "(v < negate(1))"],
    ["v < -1", "(v < negate(1))"],
    ["a - b - c", "((a - b) - c)"],
    ["online & note & order & rate & in", "(online and note and order and rate and in)"],
  ])("reads %s", (text, expected) => expect(bracketed(parseTerm(text, "test"))).toBe(expected));

  it("explains a star that was meant to multiply", () => {
    expect(() => parseTerm("A* 2", "test")).toThrow("`A*` is a name");
    expect(errorOf(withLoop("v in -1..1", "v := v*-1")).message).toContain("to multiply write `v * …`");
  });
});

describe("a program as it is really typed", () => {
  const clean = fixture("majority");
  it.each(
    Object.entries({
      "the paper's symbols": (text) =>
        text
          .replaceAll("->", "→")
          .replaceAll("<-", "←")
          .replaceAll(">=", "≥")
          .replaceAll("!", "¬")
          .replaceAll("&", "∧")
          .replace(/^( +)\(/gm, "$1▷ ("),
      "colons after var lines": (text) => text.replace(/^ *var .*/gm, "$&:"),
      CRLF: (text) => text.replaceAll("\n", "\r\n"),
      "CR alone": (text) => text.replaceAll("\n", "\r"),
      tabs: (text) => text.replaceAll("    ", "\t"),
      "one-space indents": (text) => text.replaceAll("    ", " "),
      "non-breaking spaces": (text) => text.replaceAll(" ", "\u00a0"),
      "a byte-order mark and no final newline": (text) => `\ufeff${text.trimEnd()}`,
      "everything indented": (text) => text.replace(/^/gm, "  "),
      "a body indented under def": (text) => text.replace(/^(?!def)/gm, "  "),
      "lines broken inside brackets": (text) => text.replaceAll(" & ", "\n & "),
    }),
  )("compiles the same with %s", (_, retype) => expect(networkOf(retype(clean))).toEqual(networkOf(clean)));

  it("refuses indentation that depends on the width of a tab", () => {
    expect(errorOf(clean.replace("        B* := B", "\tB* := B")).message).toContain(
      "tabs and spaces are mixed",
    );
  });
});

describe("syntax errors", () => {
  it("show the place, the line and a hint", () => {
    expect(errorOf(withLoop("Y", "Y = on")).message).toMatchInlineSnapshot(`
      "error: expected \`:=\`, found \`=\`
        ┌─ test.pop:5:11
      5 │         Y = on
        │           ^
      hint: an assignment reads \`X := A & !B\` or \`X := random\`"
    `);
  });

  it("come several at a time", () => {
    const { diagnostics } = errorOf(
      withLoop(
        "Y",
        "Y = on\nif exists Y:\n    Y := (on & )\nexecute for >= c ln n rounds ruleset:\n    (Y) -> (Y)",
      ),
    );
    expect(diagnostics.map(({ place }) => `${place.line}:${place.column}`)).toEqual([
      "5:11",
      "6:19",
      "7:24",
      "9:17",
    ]);
  });

  it.each([
    ["", "expected `def`"],
    ["def protocol P\nthred Main:\n", "did you mean `thread`?"],
    [withLoop("Y", "Y := (on"), "never closed"],
    [withLoop("Y", "Y := $"), "unexpected character `$` (U+0024)"],
    [withLoop("Y", "if exists (Y):\nY := on"), "expected an indented block"],
    [withLoop("Y", "if exists (Y):\n    Y := on\n  Y := off"), "matches no block"],
  ])("refuses %j", (source, message) => expect(errorOf(source).message).toContain(message));
});

it("has no ambiguous rule and no unreachable token, by Chevrotain's own checks", () => {
  expect(() => new Lexer(VOCABULARY, { skipValidations: false })).not.toThrow();
  expect(() => new ProgramParser({ skipValidations: false })).not.toThrow();
});
