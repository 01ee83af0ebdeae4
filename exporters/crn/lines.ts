import { fail } from "../../src/model/diagnostic.js";
import { LIMITS } from "../../src/model/limits.js";

/** The lines of a text that arrives in chunks, whatever ends them. */
export function* linesOf(chunks: Iterable<string>, file: string): Generator<string> {
  let rest = "";
  let count = 0;
  let afterReturn = false;
  for (const chunk of chunks) {
    if (chunk === "") continue;
    const lines = (afterReturn && chunk[0] === "\n" ? chunk.slice(1) : chunk).split(/\r\n?|\n/);
    afterReturn = chunk.endsWith("\r");
    lines[0] = rest + lines[0];
    if (lines[0].length > LIMITS.pieceCharacters) {
      fail(`this line is longer than the limit of ${LIMITS.pieceCharacters} characters`, {
        place: { file, line: count + 1, column: 1, length: 1 },
      });
    }
    rest = lines.pop() ?? "";
    count += lines.length;
    yield* lines;
  }
  yield rest;
}
