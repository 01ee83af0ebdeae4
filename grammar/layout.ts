import { createTokenInstance, type IToken, type TokenType } from "chevrotain";
import { type Diagnostic, PopcrnError } from "../src/model/diagnostic.js";
import { LIMITS } from "../src/model/limits.js";
import type { SourceText } from "./source.js";
import * as T from "./tokens.js";

/** Turns line breaks and indentation into Newline, Indent and Dedent tokens. */

const TAB_STOP = 8;

function virtual(type: TokenType, near: IToken, column: number, image = ""): IToken {
  const line = near.startLine ?? 1;
  return createTokenInstance(
    type,
    image,
    near.startOffset,
    near.startOffset,
    line,
    line,
    column,
    column + image.length - 1,
  );
}

const after = (type: TokenType, token: IToken): IToken => virtual(type, token, (token.endColumn ?? 0) + 1);

/** No bracket can hold these, so one that starts a line ends a line that left a bracket open. */
const LINE_STARTERS = new Set([T.Def, T.Var, T.Thread, T.Repeat, T.Execute, T.Expect]);

function refuse(source: SourceText, token: IToken, title: string, hint: string): never {
  throw new PopcrnError([{ title, place: source.placeOf(token), hint }]);
}

/** Groups tokens into lines. A line goes on while a bracket is open. */
export function logicalLines(
  tokens: readonly IToken[],
  source: SourceText,
  problems: Diagnostic[],
): IToken[][] {
  const lines: IToken[][] = [];
  const open: IToken[] = [];
  const dropUnclosed = (): void => {
    if (open.length === 0) return;
    problems.push({
      title: "this bracket is never closed",
      place: source.placeOf(open[0]),
      hint: "add the closing bracket",
    });
    open.length = 0;
  };
  tokens.forEach((token, index) => {
    const startsLine = token.startLine !== tokens[index - 1]?.endLine;
    if (startsLine && LINE_STARTERS.has(token.tokenType)) dropUnclosed();
    if (startsLine && open.length === 0) lines.push([]);
    if (lines[lines.length - 1].push(token) > LIMITS.formulaTokens) {
      dropUnclosed();
      if (problems.length > 0) throw new PopcrnError(problems);
      refuse(
        source,
        token,
        `this formula is longer than the limit of ${LIMITS.formulaTokens} tokens`,
        "split it over several assignments",
      );
    }
    if (token.tokenType === T.Close || token.tokenType === T.CloseSet) open.pop();
    if ((token.tokenType === T.Open || token.tokenType === T.OpenSet) && open.push(token) > LIMITS.nesting) {
      refuse(
        source,
        token,
        `brackets are nested deeper than the limit of ${LIMITS.nesting}`,
        "split the formula over several assignments",
      );
    }
  });
  dropUnclosed();
  return lines.map(splitArrows);
}

/** `<-` gives a start value only on a `var` line. Anywhere else `v<-1` is `v < -1`. */
function splitArrows(line: IToken[]): IToken[] {
  if (line[0].tokenType === T.Var) return line;
  return line.flatMap((token) => {
    if (token.image !== "<-") return [token];
    const column = token.startColumn ?? 1;
    return [virtual(T.Less, token, column, "<"), virtual(T.Minus, token, column + 1, "-")];
  });
}

/** A line's indentation, measured with a tab as one column and as a jump to the next tab stop. */
interface Depth {
  readonly narrow: number;
  readonly wide: number;
}

function depthOf(token: IToken, source: SourceText): Depth {
  const { excerpt = "", column } = source.placeOf(token);
  const margin = [...excerpt.slice(0, column - 1).replace(/[\u200b-\u200d\u2060\ufeff]/g, "")];
  const wide = margin.reduce(
    (width, space) => width + (space === "\t" ? TAB_STOP - (width % TAB_STOP) : 1),
    0,
  );
  return { narrow: margin.length, wide };
}

export function withLayout(lines: readonly IToken[][], source: SourceText, problems: Diagnostic[]): IToken[] {
  const laidOut: IToken[] = [];
  const depths: Depth[] = lines.slice(0, 1).map(([first]) => depthOf(first, source));
  const top = (): Depth => depths[depths.length - 1];
  for (const line of lines) {
    const [first] = line;
    const depth = depthOf(first, source);
    const marker = (type: TokenType): IToken => virtual(type, first, first.startColumn ?? 1);
    const complain = (title: string, hint: string): number =>
      problems.push({ title, place: source.placeOf(first), hint });
    if (
      depths.some((outer) => Math.sign(depth.wide - outer.wide) !== Math.sign(depth.narrow - outer.narrow))
    ) {
      complain(
        "tabs and spaces are mixed, so this line's block depends on the width of a tab",
        "indent with tabs alone or with spaces alone",
      );
    } else if (depth.wide > top().wide) {
      laidOut.push(marker(T.Indent));
      if (depths.push(depth) > LIMITS.nesting) {
        refuse(
          source,
          first,
          `blocks are nested deeper than the limit of ${LIMITS.nesting}`,
          "flatten the program",
        );
      }
    } else {
      while (depths.length > 1 && depth.wide <= depths[depths.length - 2].wide) {
        depths.pop();
        laidOut.push(marker(T.Dedent));
      }
      if (depth.wide !== top().wide)
        complain(
          "this line's indentation matches no block around it",
          "line it up with the block that it belongs to",
        );
    }
    laidOut.push(...line, after(T.Newline, line[line.length - 1]));
  }
  return [...laidOut, ...depths.slice(1).map(() => after(T.Dedent, laidOut[laidOut.length - 1]))];
}
