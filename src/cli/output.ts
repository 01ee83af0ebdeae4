import { rmSync } from "node:fs";
import { open, realpath, rename, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { bytesOf } from "../../exporters/chunks.js";
import { fail } from "../model/diagnostic.js";
import { STANDARD } from "./input.js";
import { EXIT } from "./status.js";
import { systemFailure } from "./system-errors.js";
import { print } from "./terminal.js";

export interface Output {
  readonly path: string;
  readonly content: Iterable<string | Uint8Array>;
}

const SIGNALS = { SIGINT: EXIT.interrupted, SIGTERM: 143, SIGHUP: 129 } as const;

const absent = (): undefined => undefined;

/** Refuses, before any long work, outputs that cannot be written or that would replace an input. */
export async function checkOutputs(
  paths: readonly (string | undefined)[],
  inputs: readonly string[] = [],
): Promise<void> {
  const identity = async (path: string): Promise<string> =>
    (await realpath(path).catch(absent)) ?? resolve(path);
  const sources = await Promise.all(inputs.filter((path) => path !== STANDARD).map(identity));
  const seen = new Set<string>();
  for (const path of paths) {
    if (path === undefined) continue;
    const target = path === STANDARD ? path : await identity(path);
    if (seen.size === seen.add(target).size)
      fail(`two outputs go to ${path === STANDARD ? "standard output" : path}`);
    if (path === STANDARD) continue;
    if (sources.includes(target)) fail(`cannot write ${path}: it is an input of this command`);
    if (!(await stat(dirname(path)).catch(absent))?.isDirectory())
      fail(`cannot write ${path}: the folder ${dirname(path)} does not exist`);
    if (path === "" || (await stat(path).catch(absent))?.isDirectory())
      fail(`cannot write ${path}: it is a folder`);
  }
}

async function fill(path: string, content: Output["content"], mode?: number): Promise<void> {
  const handle = await open(path, "w");
  try {
    if (mode !== undefined) await handle.chmod(mode);
    for (const bytes of bytesOf(content)) await handle.writeFile(bytes);
  } finally {
    await handle.close();
  }
}

/**
 * Writes all of the files or none. Each is written beside its place under another name, and they take
 * their places only once all are whole, so an error or a signal leaves every existing file as it was.
 */
export async function writeOutputs(outputs: readonly Output[]): Promise<void> {
  const drafts: { draft: string; target: string }[] = [];
  const discard = (): void => {
    for (const { draft } of drafts) rmSync(draft, { force: true });
  };
  const onSignal = (signal: keyof typeof SIGNALS): never => {
    discard();
    return process.exit(SIGNALS[signal]);
  };
  for (const signal of Object.keys(SIGNALS)) process.on(signal, onSignal);
  try {
    for (const { path, content } of outputs.filter((output) => output.path !== STANDARD)) {
      const existing = await stat(path).catch(absent);
      const target = existing?.isFile() ? await realpath(path) : path;
      // A device or a pipe cannot be replaced, only written to.
      const isSpecial = existing && !existing.isFile();
      const draft = isSpecial
        ? path
        : join(dirname(target), `.${basename(target).slice(0, 200)}.${process.pid}.part`);
      if (!isSpecial) drafts.push({ draft, target });
      await fill(draft, content, isSpecial ? undefined : existing?.mode).catch((error) =>
        systemFailure(`write ${path}`, error),
      );
    }
    for (const { content } of outputs.filter((output) => output.path === STANDARD))
      for (const bytes of bytesOf(content)) print(bytes);
    for (const { draft, target } of drafts)
      await rename(draft, target).catch((error) => systemFailure(`write ${target}`, error));
  } finally {
    discard();
    for (const signal of Object.keys(SIGNALS)) process.off(signal, onSignal);
  }
}
