import { closeSync, fstatSync, openSync, readSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { decoded } from "../../exporters/decode.js";
import type { ImportResolver } from "../check/imports.js";
import { fail, within } from "../model/diagnostic.js";
import { LIMITS } from "../model/limits.js";
import { systemFailure } from "./system-errors.js";
import { isBusy } from "./terminal.js";

export const STANDARD = "-";
const BLOCK_BYTES = 1 << 16;

export const nameOf = (path: string): string => (path === STANDARD ? "<stdin>" : path);

function readBlock(descriptor: number): Uint8Array {
  const block = new Uint8Array(BLOCK_BYTES);
  for (;;) {
    try {
      return block.subarray(0, readSync(descriptor, block));
    } catch (error) {
      if (!isBusy(error)) throw error;
    }
  }
}

function* blocksOf(path: string): Generator<Uint8Array> {
  let descriptor = 0;
  try {
    if (path !== STANDARD) descriptor = openSync(path, "r");
    const { size } = fstatSync(descriptor);
    for (let total = 0, block = readBlock(descriptor); block.length > 0; block = readBlock(descriptor)) {
      total += block.length;
      if (Math.max(size, total) > LIMITS.networkFileBytes)
        fail(`the file is larger than the limit of ${LIMITS.networkFileBytes / 2 ** 30} GiB`);
      yield block;
    }
  } catch (error) {
    systemFailure("read it", error);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

/** A file's text, chunk by chunk. */
export function chunksOf(path: string): Generator<string> {
  return decoded(blocksOf(path));
}

export function wholeText(chunks: Iterable<string>, most: number = LIMITS.programCharacters): string {
  let text = "";
  for (const chunk of chunks) {
    text += chunk;
    if (text.length > most) fail(`the file is longer than the limit of ${most} characters`);
  }
  return text;
}

/** Imports are relative to the importing file. A file has one name however it is reached, so that circles show. */
export function importsFrom(root: string): ImportResolver {
  const real = (path: string): string | undefined => {
    try {
      return relative(".", realpathSync(path));
    } catch {
      return undefined;
    }
  };
  return (path, from) => {
    const given = isAbsolute(path) ? path : join(dirname(from), path);
    const resolved =
      real(given) ??
      fail(`cannot import ${path}: there is no file ${given}`, {
        hint: "a path is relative to the file that imports it",
      });
    const file = resolved === real(root) ? root : resolved;
    return { file, text: within(file, () => wholeText(chunksOf(given === STANDARD ? `./${given}` : given))) };
  };
}
