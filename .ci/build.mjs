// Builds dist/: the library as plain modules with declarations, and the command as a bundle.
// The bundle exists for start-up time: unbundled, Node loads some 800 files before the first line runs.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import loadAssembler from "wabt";

/** Their packages hold native code or are only loaded for plots, so they stay outside the bundle. */
const EXTERNAL = ["vega", "vega-lite", "@resvg/resvg-js"];

/**
 * The licence of every package that the bundle holds a copy of.
 * @param {string[]} inputs
 * @returns {string}
 */
function licences(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
  );
  return [...folders]
    .flatMap((folder) =>
      readdirSync(folder)
        .filter((file) => /^licen[cs]e/i.test(file))
        .map(
          (file) =>
            `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`,
        ),
    )
    .join("\n\n");
}

for (const folder of ["dist/bin", "dist/lib"]) rmSync(folder, { recursive: true, force: true });

const kernel = (await loadAssembler()).parseWat(
  "kernel.wat",
  readFileSync("src/simulation/kernel.wat", "utf8"),
);
kernel.validate();
writeFileSync("src/simulation/kernel.json", JSON.stringify([...kernel.toBinary({}).buffer]));

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", ".ci/tsconfig.library.json"], {
  stdio: "inherit",
});

const { metafile } = await build({
  entryPoints: { popcrn: "src/cli/main.ts", worker: "src/cli/worker.ts" },
  outdir: "dist/bin",
  bundle: true,
  splitting: true,
  minifyWhitespace: true,
  minifySyntax: true,
  format: "esm",
  platform: "node",
  mainFields: ["module", "main"],
  target: "node20",
  external: EXTERNAL,
  alias: { "string-width": "./src/cli/text-width.ts" },
  metafile: true,
  // The bundled CommonJS packages call require() for Node's own modules.
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});
chmodSync("dist/bin/popcrn.js", 0o755);
writeFileSync("dist/bin/LICENSES.txt", licences(Object.keys(metafile.inputs)));
