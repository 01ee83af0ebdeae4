import type { IToken } from "chevrotain";
import type { Place } from "../src/model/diagnostic.js";

/** A file's text with plain line ends, which can say where its tokens stand. */
export class SourceText {
  readonly text: string;
  private readonly lines: string[];

  constructor(
    readonly file: string,
    text: string,
  ) {
    this.lines = text.replace(/^\ufeff/, "").split(/\r\n|[\n\r\u2028\u2029]/);
    this.text = this.lines.join("\n");
  }

  place(line: number, column: number, length: number): Place {
    return { file: this.file, line, column, length, excerpt: this.lines[line - 1] };
  }

  /** From `first` through `last`, or to the end of the line where `last` stands on a later one. */
  placeOf(first: IToken, last: IToken = first): Place {
    const { startLine = 1, startColumn = 1 } = first;
    const end = last.startLine === startLine ? (last.endColumn ?? 0) : this.lines[startLine - 1].length;
    return this.place(startLine, startColumn, Math.max(1, end - startColumn + 1));
  }
}
