import { execFileSync } from "node:child_process";
import { rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BINARY, figure, heading, inScratch, MAJORITY_ARGUMENTS, middle, row, timed } from "./kit.js";

const FORMATS = ["sbml", "crn", "json"];

/** Each ordered pair of values is one reaction, so `top` sets the size. */
const WIDE = `def protocol Wide
param top = 1
var v in 0..top as output
thread Main uses v:
    execute ruleset:
        (v < top) + (v < top) -> (v := v + 1) + (.)
expect all(v == top)
`;

/** Has the process print its peak memory as it exits. */
const REPORT_MEMORY =
  "data:text/javascript,process.on('exit', () => console.log(process.resourceUsage().maxRSS))";

function cost(...command: string[]): { seconds: number; megabytes: number; output: string } {
  const { result, seconds } = timed(() =>
    execFileSync(process.execPath, ["--import", REPORT_MEMORY, BINARY, ...command], { encoding: "utf8" }),
  );
  return { seconds, megabytes: Number(result.trim().split("\n").at(-1)) / 1024, output: result };
}

function startUp(folder: string): void {
  const job = [
    BINARY,
    "compile",
    ...MAJORITY_ARGUMENTS,
    ...FORMATS.flatMap((format) => ["-o", join(folder, `m.${format}`)]),
  ];
  // Extra certificates slow the start of every Node process alike, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const milliseconds = (command: string[]): number =>
    1000 * timed(() => execFileSync(process.execPath, command, { env })).seconds;
  const pairs = Array.from({ length: 21 }, () => [["-e", "0"], job].map(milliseconds));
  const [bare, compile] = [0, 1].map((at) => middle(pairs.map((pair) => pair[at])));
  heading("`node -e 0`", "Compiling Majority to three formats", "Ratio");
  row(`${figure(bare)} ms`, `${figure(compile)} ms`, figure(compile / bare, 2));
}

function large(folder: string): void {
  const program = join(folder, "wide.pop");
  writeFileSync(program, WIDE);
  heading("Format", "Reactions", "File", "Compile and write", "Read", "Peak memory", "Against a tenth of it");
  for (const format of FORMATS) {
    const file = join(folder, `wide.${format}`);
    const [tenth, whole] = [316, 1000].map((top) => {
      const written = cost("compile", program, "-n", "1000", "--param", `top=${top}`, "-o", file);
      const read = cost("inspect", file, "--slots");
      const { size } = statSync(file);
      rmSync(file);
      return { written, read, size, seconds: written.seconds + read.seconds };
    });
    const { written, read, size } = whole;
    const peak = Math.round(Math.max(written.megabytes, read.megabytes));
    row(
      format,
      written.output.match(/([\d,]+) reactions/)?.[1] ?? "",
      `${Math.round(size / 1e6)} MB`,
      `${figure(written.seconds, 2)} s`,
      `${figure(read.seconds, 2)} s`,
      `${peak} MB`,
      `${figure(whole.seconds / tenth.seconds, 2)}×`,
    );
  }
}

export function run(): void {
  inScratch(startUp);
  inScratch(large);
}
