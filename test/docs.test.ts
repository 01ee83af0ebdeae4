import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import * as api from "../src/api.js";
import { COMMANDS } from "../src/cli/commands.js";
import { LIMITS } from "../src/model/limits.js";
import { blocksOf } from "./support/markdown.js";
import { fixture, fromRoot } from "./support/programs.js";

const PAGES = [
  "README.md",
  ...readdirSync(fromRoot("docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];
const page = (path) => readFileSync(fromRoot(path), "utf8");

describe("the manual", () => {
  const programs = PAGES.flatMap((path) => blocksOf(page(path), "pop")).map((text) => [
    text.match(/def protocol (\w+)/)?.[1],
    text,
  ]);

  it.each(programs)("has an example %s that compiles and does what it expects", (_, text) => {
    const resolveImport = (file) => ({ file, text: fixture(file.replace(".pop", "")) });
    const inputs = Object.fromEntries(
      [...text.matchAll(/--input (\S+)=(\d+)/g)].map(([, name, count]) => [name, Number(count)]),
    );
    const model = api.compile(text, { n: 200, inputs, resolveImport });
    expect(api.validate(model, { seed: 1, runs: 2 }).verdict).toBe("passed");
  });

  it("marks every example in the language manual as a program", () => {
    expect(page("docs/language.md").match(/^```/gm)).toHaveLength(
      2 * blocksOf(page("docs/language.md"), "pop").length,
    );
  });

  it.each(PAGES)("has no dead link or path in %s", (path) => {
    const links = [...page(path).matchAll(/]\(([^)#:]+)(#.*?)?\)/g)].map((match) =>
      join(dirname(path), match[1]),
    );
    const paths = [
      ...page(path).matchAll(/`((?:src|test|grammar|exporters|bench|fixtures)\/[\w./-]*)`/g),
    ].map((match) => match[1]);
    expect([...links, ...paths].filter((target) => !existsSync(fromRoot(target)))).toEqual([]);
  });

  it("names every flag, every export and every limit", () => {
    const flags = COMMANDS.flatMap((command) => Object.values(command.flags).flatMap(Object.keys)).map(
      (name) => ({ n: "-n", output: "-o" })[name] ?? `--${name}`,
    );
    expect(flags.filter((flag) => !page("docs/commands.md").includes(`\`${flag}`))).toEqual([]);
    expect(Object.keys(api).filter((name) => !page("docs/library.md").includes(`\`${name}`))).toEqual([]);
    const spelt = (value) =>
      value === 2 ** 32 ? "4 GiB" : value === 1e12 ? "10^12" : value.toLocaleString("en-US");
    expect(
      Object.values(LIMITS)
        .map(spelt)
        .filter((limit) => !page("docs/limits.md").includes(limit)),
    ).toEqual([]);
  });
});
