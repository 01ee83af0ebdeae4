import { execFileSync } from "node:child_process";
import { BINARY, figure, heading, MAJORITY_ARGUMENTS, middle, row, timed } from "./kit.js";

const RUNS = 60;

export function run(): void {
  const job = ["validate", ...MAJORITY_ARGUMENTS, "--runs", String(RUNS), "--seed", "1"];
  const seconds = (workers: number): number =>
    timed(() => execFileSync(process.execPath, [BINARY, ...job, "--workers", String(workers)])).seconds;
  const pairs = [1, 2, 3].map(() => [seconds(1), seconds(2)]);
  const [one, two] = [0, 1].map((at) => middle(pairs.map((pair) => pair[at])));
  heading("Runs of Majority at n = 1,001", "One worker", "Two workers", "Ratio");
  row(RUNS, `${figure(one)} s`, `${figure(two)} s`, figure(one / two));
}
