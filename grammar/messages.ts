import { EOF, type IParserErrorMessageProvider, type IToken, type TokenType, tokenLabel } from "chevrotain";
import { didYouMean } from "../src/model/diagnostic.js";
import * as T from "./tokens.js";

/** Syntax errors in the user's terms, in place of Chevrotain's lists of token sequences. */

const A_STATEMENT = "a statement";
const A_DECLARATION = "`var`, `thread`, `expect`, `param` or `import`";

const WANTED: Readonly<Record<string, string>> = {
  block: A_STATEMENT,
  statement: A_STATEMENT,
  execute: "a rule",
  rule: "a pair of brackets",
  bound: "a bound",
  constant: "`c`, a number or a parameter",
  variables: "a variable's name",
  variable: "a range or a set of labels",
  labels: "a label",
};

const EXAMPLES: Readonly<Record<string, string>> = {
  program: "a program starts with `def protocol Name`, and goes on with `var`, `thread` and `expect` lines",
  import: 'an import reads `import "other.pop"`',
  parameter: "a parameter reads `param l = 3`",
  variables: "a declaration reads `var A <- on, v in 0..3, B as input`",
  thread: "a thread reads `thread Main uses L, reads A:`, with an indented body below",
  repeat: "a loop reads `repeat:` or `repeat >= c ln n times:`, with an indented body below",
  execute: "write `execute for >= c ln n rounds ruleset:`, with indented rules below",
  branch: "a branch reads `if exists (A):`, with an indented body below",
  assignment: "an assignment reads `X := A & !B` or `X := random`",
  rule: "a rule reads `(A) + (B) -> (!A) + (.)`",
  expectation: "an expectation reads `expect all(Y) when count(A) > count(B)`",
  claim: "an expectation reads `count(L) == 1` or `all(Y) when count(A) > count(B)`",
  term: "a formula reads `2*A - 3*B >= 1 & A % 3 == 2`",
};

const LINE_WORDS = ["var", "thread", "expect", "param", "import", "repeat", "execute", "else"];

function describe(token: IToken): string {
  if (token.tokenType === EOF) return "the end of the input";
  if (token.tokenType === T.Indent) return "a deeper indentation";
  return token.image ? `\`${token.image}\`` : tokenLabel(token.tokenType);
}

const expected = (wanted: string, found: IToken): string => `expected ${wanted}, found ${describe(found)}`;

function mismatch(type: TokenType, found: IToken, rule: string): string {
  return expected(type === T.Dedent ? WANTED[rule] : tokenLabel(type), found);
}

export const MESSAGES: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected: type, actual, ruleName }) => mismatch(type, actual, ruleName),
  buildNotAllInputParsedMessage: ({ firstRedundant, ruleName }) =>
    expected(ruleName === "program" ? A_DECLARATION : "the end of the formula", firstRedundant),
  buildNoViableAltMessage: ({ actual, ruleName }) => expected(WANTED[ruleName] ?? "a formula", actual[0]),
  buildEarlyExitMessage: ({ actual, ruleName }) => expected(WANTED[ruleName] ?? "a formula", actual[0]),
};

/** What to do about an error at `found` on `line`, inside the given grammar rules. */
export function hintFor(
  found: IToken,
  line: readonly IToken[],
  rules: readonly string[],
): string | undefined {
  const previous = line[line.indexOf(found) - 1];
  if (previous?.image.endsWith("*") && previous.image.length > 1 && /^\w/.test(found.image)) {
    return `\`${previous.image}\` is a name; to multiply, put a space on both sides of the star or on neither`;
  }
  const [first] = line;
  const misspelt = first && !LINE_WORDS.includes(first.image) && didYouMean(first.image, LINE_WORDS);
  return (
    misspelt ||
    EXAMPLES[rules.findLast((rule) => rule in EXAMPLES && rule !== "term" && rule !== "claim") ?? rules[0]]
  );
}
