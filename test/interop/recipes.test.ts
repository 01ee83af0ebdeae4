import { chmodSync, mkdirSync, readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { expect, it } from "vitest";
import { BINARY, workspace } from "../support/cli.js";
import { fromRoot } from "../support/programs.js";
import { succeeded, WITH_TOOLS } from "./python.js";

/** The docs' recipes, run as they are written: a section's `sh`, `python` and `js` blocks must print its `text` block. */

const RUNNERS = {
  sh: ["bash", "-euo", "pipefail", "-c"],
  python: ["python", "-c"],
  js: [process.execPath, "--input-type=module", "-e"],
};

const recipes = ["docs/other-tools.md", "docs/dna.md", "docs/library.md", "docs/ci.md"]
  .flatMap((page) => readFileSync(fromRoot(page), "utf8").split(/^##+ /m))
  .map((section) => [
    section.split("\n")[0],
    [...section.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, code]) => ({ language, code })),
  ])
  .filter(([, blocks]) => blocks.some(({ language }) => language === "text"));

it.each(recipes)("the recipe for %s prints what it says", (_, blocks) => {
  const { exec, path, put } = workspace("leader-election", "majority", "approximate-majority");
  mkdirSync(path("node_modules"));
  exec("ln", ["-s", fromRoot(""), "node_modules/popcrn"]);
  put("popcrn", `#!/bin/sh\nexec "${process.execPath}" "${BINARY}" "$@"\n`);
  chmodSync(path("popcrn"), 0o755);
  const env = { ...WITH_TOOLS, PATH: `${path("")}${delimiter}${WITH_TOOLS.PATH}` };
  const printed = blocks.flatMap(({ language, code }) =>
    RUNNERS[language]
      ? succeeded(exec(RUNNERS[language][0], [...RUNNERS[language].slice(1), code], { env }))
      : [],
  );
  expect(printed.join("")).toContain(blocks.find(({ language }) => language === "text").code);
});
