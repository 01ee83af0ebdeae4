import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { fixture, fromRoot } from "./programs.js";

export const BINARY = fromRoot("dist/bin/popcrn.js");

const wordsOf = (command) => (Array.isArray(command) ? command : command.split(" "));

/** A folder for one test, holding the named fixtures, in which the built command can be run. */
export function workspace(...fixtures) {
  const folder = mkdtempSync(join(tmpdir(), "popcrn-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  for (const name of fixtures) writeFileSync(path(`${name}.pop`), fixture(name));
  const exec = (program, words, { env, ...options } = {}) =>
    spawnSync(program, words, {
      cwd: folder,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
      timeout: 500_000,
      env: { ...process.env, NO_COLOR: "", FORCE_COLOR: "", ...env },
      ...options,
    });
  return {
    folder,
    path,
    exec,
    put: (name, content) => writeFileSync(path(name), content),
    get: (name, encoding = "utf8") => readFileSync(path(name), encoding),
    files: () => readdirSync(folder).sort(),
    run: (command, options) => exec(process.execPath, [BINARY, ...wordsOf(command)], options),
    spawn: (command) => spawn(process.execPath, [BINARY, ...wordsOf(command)], { cwd: folder }),
  };
}

/** How a spawned command ended. */
export function ending(child) {
  let stdout = "";
  child.stdout.on("data", (data) => {
    stdout += data;
  });
  return new Promise((resolve) => child.on("close", (status) => resolve({ status, stdout })));
}
