import { EOF, type IRecognitionException, type IToken, Lexer } from "chevrotain";
import { type Diagnostic, fail, PopcrnError } from "../src/model/diagnostic.js";
import { LIMITS } from "../src/model/limits.js";
import type * as Ast from "./ast.js";
import { logicalLines, withLayout } from "./layout.js";
import { hintFor } from "./messages.js";
import { ProgramParser } from "./parser.js";
import { SourceText } from "./source.js";
import * as T from "./tokens.js";

let tools: { lexer: Lexer; parser: ProgramParser } | undefined;

/** Checking the grammar for ambiguity would slow every start, so a test does it instead. */
const UNCHECKED = { skipValidations: true };

/** Chevrotain analyses a grammar as it is built, so that waits for the first parse. */
function toolsFor(source: SourceText): { lexer: Lexer; parser: ProgramParser } {
  tools ??= { lexer: new Lexer(T.VOCABULARY, UNCHECKED), parser: new ProgramParser(UNCHECKED) };
  tools.parser.source = source;
  return tools;
}

function throwIfAny(problems: readonly Diagnostic[]): void {
  if (problems.length > 0) throw new PopcrnError(problems.slice(0, LIMITS.diagnostics));
}

function linesOf(source: SourceText): IToken[][] {
  if (source.text.length > LIMITS.programCharacters) {
    fail(`the program is longer than the limit of ${LIMITS.programCharacters} characters`, {
      place: source.file,
    });
  }
  const { tokens, errors } = toolsFor(source).lexer.tokenize(source.text);
  const problems: Diagnostic[] = errors
    .slice(0, LIMITS.diagnostics)
    .map(({ offset, line = 1, column = 1, length }) => {
      const code = source.text.codePointAt(offset) ?? 0;
      return {
        title: `unexpected character \`${String.fromCodePoint(code)}\` (U+${code.toString(16).toUpperCase().padStart(4, "0")})`,
        place: source.place(line, column, length),
        hint:
          code === 0xfffd
            ? "the file is not in UTF-8 here; save it as UTF-8"
            : "names use A-Z, a-z, digits and `_`, and a comment starts with `#`",
      };
    });
  throwIfAny(problems);
  const lines = logicalLines(tokens, source, problems);
  throwIfAny(problems);
  return lines;
}

function diagnose(error: IRecognitionException, line: readonly IToken[], source: SourceText): Diagnostic {
  const last = line.at(-1);
  const place =
    error.token.tokenType === EOF
      ? source.place(last?.endLine ?? 1, (last?.endColumn ?? 0) + 1, 1)
      : source.placeOf(error.token);
  return { title: error.message, place, hint: hintFor(error.token, line, error.context.ruleStack) };
}

/** Lines that can stand in for a faulty one, so that parsing goes on to find the next error. */
function standIn(
  line: readonly IToken[],
  error: IRecognitionException,
  source: SourceText,
): IToken[] | undefined {
  const rules = error.context.ruleStack;
  const opener = line[0].tokenType;
  let text: string | undefined;
  if (opener === T.Thread) text = "thread T:";
  else if (opener === T.Repeat) text = "repeat:";
  else if (opener === T.Execute) text = "execute ruleset:";
  else if (opener === T.If) text = "if exists (on):";
  else if (line.at(-1)?.tokenType === T.Colon && opener !== T.Var) return undefined;
  else if (rules.includes("execute")) text = "(.) + (.) -> (.) + (.)";
  else text = opener === T.Def ? "def protocol P" : "var V";
  const { startLine, startColumn, startOffset } = line[0];
  const at = { startLine, endLine: startLine, startColumn, endColumn: startColumn, startOffset };
  return toolsFor(source)
    .lexer.tokenize(text)
    .tokens.map((token) => ({ ...token, ...at }));
}

/** Parses a `.pop` file. Throws a PopcrnError with its syntax errors, at most one a line. */
export function parseProgram(text: string, file: string): Ast.Program {
  const source = new SourceText(file, text);
  const lines = linesOf(source);
  const { parser } = toolsFor(source);
  const problems: Diagnostic[] = [];
  let repaired = -1;
  // Each round parses the whole file again, so a very long one reports fewer errors.
  const mostRounds = Math.min(LIMITS.diagnostics, (2 * LIMITS.programCharacters) / (text.length + 1));
  while (problems.length < mostRounds) {
    const misaligned: Diagnostic[] = [];
    parser.input = withLayout(lines, source, misaligned);
    throwIfAny(misaligned);
    const program = parser.program();
    const [error] = parser.errors;
    if (!error && problems.length === 0) return program;
    if (!error) break;
    const faulty = lines.findLastIndex(
      ([first]) => !((first.startLine ?? 1) > (error.token.startLine ?? Infinity)),
    );
    if (faulty >= 0 && faulty <= repaired) break;
    problems.push(diagnose(error, lines[faulty] ?? [], source));
    const replacement = faulty >= 0 && standIn(lines[faulty], error, source);
    if (!replacement) break;
    lines[faulty] = replacement;
    repaired = faulty;
  }
  throw new PopcrnError(problems);
}

function parseFragment<Node>(text: string, label: string, parse: (parser: ProgramParser) => Node): Node {
  const source = new SourceText(label, text);
  const tokens = linesOf(source).flat();
  if (tokens.length > LIMITS.formulaTokens)
    fail(`this formula is longer than the limit of ${LIMITS.formulaTokens} tokens`, { place: label });
  const { parser } = toolsFor(source);
  parser.input = tokens;
  const node = parse(parser);
  throwIfAny(parser.errors.map((error) => diagnose(error, tokens, source)));
  return node;
}

/** Parses a formula that stands alone. `label` takes the place of a file's name in errors. */
export function parseTerm(text: string, label: string): Ast.Term {
  return parseFragment(text, label, (parser) => parser.term());
}

/** Parses what would follow `expect`. */
export function parseExpectation(text: string, label: string): Ast.Expectation {
  return parseFragment(text, label, (parser) => parser.claim());
}
