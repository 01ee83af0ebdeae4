import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { printable } from "../model/diagnostic.js";
import { systemFailure } from "./system-errors.js";

/** Results go to standard output, and everything else to standard error. */

const [STDOUT, STDERR] = [1, 2];
const COLOURS = { red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Paint = (colour: keyof typeof COLOURS, text: string) => string;

function painter(descriptor: number): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : isatty(descriptor) && TERM !== "dumb");
  return (colour, text) => (wanted ? `\u001b[${COLOURS[colour]}m${text}\u001b[0m` : text);
}

export const paint = painter(STDOUT);
const paintError = painter(STDERR);

/** Waits a moment for a pipe that is full, or empty, and does not block by itself. */
export function isBusy(error: unknown): boolean {
  if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return false;
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
  return true;
}

/** Writes at once and in full, so that a closed pipe or a full disk is an ordinary error. */
function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (!isBusy(error)) throw error;
    }
  }
}

export function print(content: string | Uint8Array): void {
  try {
    writeAll(STDOUT, typeof content === "string" ? Buffer.from(content) : content);
  } catch (error) {
    systemFailure("write to standard output", error);
  }
}

export function printJson(value: unknown): void {
  print(`${JSON.stringify(value, null, 2)}\n`);
}

export function tell(text: string): void {
  try {
    writeAll(STDERR, Buffer.from(text));
  } catch {
    // With standard error gone there is nobody left to tell, and the exit status still counts.
  }
}

export function warn(text: string): void {
  tell(`${paintError("yellow", "warning")}: ${printable(text)}\n`);
}

export function complain(message: string): void {
  tell(
    `${message.replace(/^error(?=:)/gm, paintError("red", "error")).replace(/^hint(?=:)/gm, paintError("cyan", "hint"))}\n`,
  );
}

const BAR_WIDTH = 30;

/** Shows progress on one line of a terminal, and nothing anywhere else. */
export function progress(label: string, done: number, total: number): void {
  if (!isatty(STDERR)) return;
  const filled = Math.floor((BAR_WIDTH * done) / total);
  tell(
    `\r\u001b[K${done < total ? `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${done}/${total} runs of ${printable(label).slice(-30)}` : ""}`,
  );
}
