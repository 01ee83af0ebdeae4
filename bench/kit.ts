import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type CompileOptions, compile, type Model, type ValidationReport } from "../src/api.js";
import { median } from "../src/validation/report.js";

export const fromRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const BINARY = fromRoot("dist/bin/popcrn.js");

export const fixture = (name: string): string => readFileSync(fromRoot(`fixtures/${name}.pop`), "utf8");

/** Majority at 501 against 500, as the command takes it. */
export const MAJORITY_ARGUMENTS = [
  fromRoot("fixtures/majority.pop"),
  ..."-n 1001 --input A=501 --input B=500".split(" "),
];

/** A ahead of B by one agent. */
export function narrowLead(n: number): Record<string, number> {
  return { A: (n + (n % 2)) / 2, B: (n + (n % 2)) / 2 - 1 };
}

/** A fixture with the input that makes it work hardest, or for approximate majority a clear one. */
export function standard(name: string, n: number, options: Partial<CompileOptions> = {}): Model {
  const inputs =
    name === "approximate-majority"
      ? { A: 0.6 * n, B: 0.4 * n }
      : name.startsWith("majority")
        ? narrowLead(n)
        : {};
  return compile(fixture(name), { n, inputs, ...options });
}

export function timed<Result>(work: () => Result): { result: Result; seconds: number } {
  const start = performance.now();
  const result = work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

export const middle = (values: readonly number[]): number => median(values.toSorted((a, b) => a - b));

export const figure = (value: number, digits = 3): string =>
  Number(value.toPrecision(digits)).toLocaleString("en-US", { maximumSignificantDigits: digits });

export const power = (n: number): string =>
  n >= 1e4 && Number.isInteger(Math.log10(n)) ? `10^${Math.log10(n)}` : n.toLocaleString("en-US");

export const score = ({ passed, runs }: ValidationReport): string => `${passed}/${runs}`;

export function row(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function heading(...cells: string[]): void {
  console.log();
  row(...cells);
  row(...cells.map(() => "---"));
}

export function inScratch<Result>(work: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "popcrn-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
