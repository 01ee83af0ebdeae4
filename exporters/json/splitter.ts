import { fail, type Place } from "../../src/model/diagnostic.js";
import { LIMITS } from "../../src/model/limits.js";
import { parseJson } from "./shapes.js";

const [QUOTE, BACKSLASH, COMMA, NEWLINE, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [
  ...'"\\,\n[]{}',
].map((sign) => sign.charCodeAt(0));

/** The depth inside `network.species` and `network.reactions`. */
const LIST_DEPTH = 3;

export type List = "species" | "reactions";

/**
 * Reads a JSON document that may be too large for one string. The items of the network's two long
 * lists are handed over in batches as they arrive, and `end` gives the document with those lists empty.
 */
export class Splitter {
  private skeleton = "";
  private depth = 0;
  private line = 1;
  private inString = false;
  private escaped = false;
  /** The last string seen at depths 1 and 2. When a value opens, that is its key. */
  private readonly keys = ["", "", ""];

  private list: List | undefined;
  /** Items that are not handed over yet, the line on which they start, and whether a comma came before them. */
  private pending = "";
  private pendingLine = 1;
  private afterComma = false;

  constructor(
    private readonly file: string,
    private readonly take: (list: List, items: unknown[]) => void,
  ) {}

  private place(line: number): Place {
    return { file: this.file, line, column: 1, length: 1 };
  }

  private handOver(list: List, line: number, more: boolean): void {
    const items = parseJson(`[${this.pending}]`, { ...this.place(this.pendingLine), column: 0 }) as unknown[];
    if (items.length === 0 && (more || this.afterComma))
      fail("this is not valid JSON: value expected", { place: this.place(line) });
    // The skeleton keeps the line breaks, so that its errors have the right lines.
    this.skeleton += "\n".repeat(line - this.pendingLine);
    [this.pending, this.pendingLine, this.afterComma] = ["", line, more];
    this.take(list, items);
  }

  write(chunk: string): void {
    let [from, lastComma, lineOfComma] = [0, -1, 0];
    for (let at = 0; at < chunk.length; at++) {
      const code = chunk.charCodeAt(at);
      if (code === NEWLINE) this.line++;
      if (this.inString) {
        this.inString = this.escaped || code !== QUOTE;
        this.escaped = !this.escaped && code === BACKSLASH;
        if (this.inString && this.depth < LIST_DEPTH && this.keys[this.depth]?.length < 16)
          this.keys[this.depth] += chunk[at];
      } else if (code === QUOTE) {
        this.inString = true;
        if (this.depth < LIST_DEPTH) this.keys[this.depth] = "";
      } else if (code === COMMA) {
        if (this.list && this.depth === LIST_DEPTH) {
          lastComma = at;
          lineOfComma = this.line;
        }
      } else if (code === OPEN_ARRAY || code === OPEN_OBJECT) {
        if (++this.depth > LIMITS.documentNesting)
          fail(`this is nested deeper than the limit of ${LIMITS.documentNesting}`, {
            place: this.place(this.line),
          });
        const [, parent, key] = this.depth === LIST_DEPTH && code === OPEN_ARRAY ? this.keys : [];
        if (parent !== "network" || (key !== "species" && key !== "reactions")) continue;
        this.skeleton += chunk.slice(from, at + 1);
        [from, this.list, this.pendingLine] = [at + 1, key, this.line];
      } else if (
        (code === CLOSE_ARRAY || code === CLOSE_OBJECT) &&
        this.depth-- === LIST_DEPTH &&
        this.list
      ) {
        this.pending += chunk.slice(from, at);
        this.handOver(this.list, this.line, false);
        [from, lastComma, this.list] = [at, -1, undefined];
      }
    }
    if (this.list && lastComma >= 0) {
      this.pending += chunk.slice(from, lastComma);
      this.handOver(this.list, lineOfComma, true);
      from = lastComma + 1;
    }
    if (this.list) this.pending += chunk.slice(from);
    else this.skeleton += chunk.slice(from);
    if (this.pending.length + this.skeleton.length > LIMITS.pieceCharacters) {
      fail(
        `beside its species and reactions, the file holds more than the limit of ${LIMITS.pieceCharacters} characters`,
        { place: this.place(this.line) },
      );
    }
  }

  end(): unknown {
    if (this.list)
      fail(`the file ends in the middle of its ${this.list}`, {
        place: this.place(this.line),
        hint: "it may have been cut off; export it again",
      });
    return parseJson(this.skeleton, this.place(1));
  }
}
