import { fail, type Place } from "../../src/model/diagnostic.js";

const SPACE = /[\s\u200b]*/y;
const NUMBER = /(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?/y;

/** A cursor over one line of CRN text. */
export class Scanner {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly line: number,
  ) {
    this.skipSpace();
  }

  private skipSpace(): void {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
  }

  get place(): Place {
    return { file: this.file, line: this.line, column: this.at + 1, length: 1, excerpt: this.text };
  }

  get rest(): string {
    return this.text.slice(this.at);
  }

  get atEnd(): boolean {
    return this.at === this.text.length || this.text[this.at] === "#";
  }

  /** Takes what a sticky pattern matches here, if anything. */
  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    const taken = this.text.slice(this.at, pattern.lastIndex);
    this.at = pattern.lastIndex;
    this.skipSpace();
    return taken;
  }

  need(pattern: RegExp, wanted: string): string {
    return this.take(pattern) ?? this.expected(wanted);
  }

  number(): number {
    return Number(this.need(NUMBER, "a number"));
  }

  expected(wanted: string): never {
    const otherDialect = /^\s*(directive|\||\/\/)|\([\d.e+-]+\)\s*$/.test(this.text);
    return fail(
      `expected ${wanted}, found ${this.atEnd ? "the end of the line" : `\`${this.rest.match(/^\w{1,40}|./su)?.[0]}\``}`,
      {
        place: this.place,
        hint: otherDialect
          ? "this looks like Piperine or Visual DSD text; popcrn reads the Nuskell dialect"
          : "a line reads `A + B -> C + D [k = 0.5]` or `A @i 100`",
      },
    );
  }
}
