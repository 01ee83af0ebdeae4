import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Model, write } from "../src/api.js";
import { engineFor } from "../src/simulation/engine.js";
import { figure, fromRoot, heading, inScratch, middle, power, row, standard, timed } from "./kit.js";

/** Each peer with the settings that it is tried in. Its best one counts. */
const PEERS = {
  libRoadRunner: ["libroadrunner"],
  COPASI: ["copasi", "copasi_gibson_bruck"],
  GillesPy2: ["gillespy2"],
  BioNetGen: ["bionetgen"],
  rebop: ["rebop", "rebop_dense"],
  ppsim: ["ppsim"],
};
const PROGRAMS = ["leader-election", "majority", "leader-election-exact", "approximate-majority"];
const SIZES = [1e3, 1e4, 1e5, 1e6];
const PATIENCE_SECONDS = 150;

interface Timing {
  readonly setup: number;
  readonly rounds: number;
  readonly seconds: number;
  readonly megabytes: number;
}

type Miss = "too slow" | "fails";
/** GNU timeout's exit status when time is up. */
const TIMED_OUT = 124;

function timePeer(setting: string, stem: string, rounds: number): Timing | Miss {
  const env = {
    ...process.env,
    PATH: `${fromRoot(".venv/bin")}${delimiter}${process.env.PATH}`,
    OMP_NUM_THREADS: "1",
    RAYON_NUM_THREADS: "1",
  };
  // GNU timeout ends the whole process group, and so also a compiler that the peer has started.
  const command = [
    String(PATIENCE_SECONDS),
    "python",
    fromRoot("bench/peer.py"),
    setting,
    stem,
    String(rounds),
  ];
  const { status, stdout } = spawnSync("timeout", command, { env, encoding: "utf8" });
  if (status !== 0) return status === TIMED_OUT ? "too slow" : "fails";
  return JSON.parse(stdout.trim().split("\n").at(-1) ?? "");
}

/** Our seconds for the same first `rounds` rounds. Event rates vary over a run, so only equal stretches compare. */
function ourSeconds(model: Model, rounds: number): number {
  const engine = engineFor(model);
  return middle(
    [1, 2, 3]
      .map((seed) => engine.start(seed))
      .map((simulation) => timed(() => simulation.advance(rounds)).seconds),
  );
}

/** Our set-up and memory, measured like a peer's: in a process of its own, from the SBML file. */
function ourFootprint(stem: string): Pick<Timing, "setup" | "megabytes"> {
  const script = `const start = performance.now();
    const { read, simulate } = await import(${JSON.stringify(fromRoot("dist/lib/src/api.js"))});
    const model = read((await import("node:fs")).readFileSync(${JSON.stringify(`${stem}.sbml`)}), "sbml");
    simulate(model, { time: 0 });
    const setup = (performance.now() - start) / 1000;
    simulate(model, { time: 20 });
    console.log(JSON.stringify({ setup, megabytes: process.resourceUsage().maxRSS / 1024 }));`;
  return JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" }),
  );
}

function speedCell(result: (Timing & { readonly ratio: number }) | Miss): string {
  if (typeof result === "string") return result;
  // The cost of an empty call has been taken off, and its noise can exceed a very short run.
  if (result.seconds <= 0) return "too quick to time";
  return `${figure(result.rounds / result.seconds, 2)} (${figure(result.ratio, 2)}×)`;
}

export function run(): void {
  execFileSync(process.execPath, [".ci/venv.mjs", "test/interop"], { cwd: fromRoot(""), stdio: "inherit" });
  const footprints: string[][] = [];
  console.log("\nRounds a second, and in brackets how many times faster popcrn is over the same rounds.");
  heading("Program", "n", "popcrn", ...Object.keys(PEERS));
  for (const program of PROGRAMS) {
    const givenUp = new Map<string, Miss>();
    for (const n of SIZES) {
      inScratch((folder) => {
        const model = standard(program, n);
        const stem = join(folder, "model");
        for (const format of ["sbml", "json", "bngl"] as const)
          writeFileSync(`${stem}.${format}`, write(model, format));
        // Approximate majority has little left to do after 20 rounds.
        const most = model.protocol?.itineraries.length ? Math.max(200, Math.min(20_000, 1e8 / n)) : 20;
        const best = Object.values(PEERS).map((settings) => {
          const timings = settings.flatMap((setting) => {
            const timing = givenUp.get(setting) ?? timePeer(setting, stem, most);
            if (typeof timing !== "string")
              return [{ ...timing, ratio: timing.seconds / ourSeconds(model, timing.rounds) }];
            givenUp.set(setting, timing);
            return [];
          });
          return timings.sort((a, b) => a.ratio - b.ratio).at(0) ?? givenUp.get(settings[0]) ?? "fails";
        });
        const name = model.protocol?.name ?? program;
        row(name, power(n), figure(most / ourSeconds(model, most)), ...best.map(speedCell));
        if (n === 1e4)
          footprints.push([
            name,
            ...[ourFootprint(stem), ...best].map((each) =>
              typeof each === "string"
                ? each
                : `${figure(each.setup, 2)} s, ${Math.round(each.megabytes)} MB`,
            ),
          ]);
      });
    }
  }
  console.log(`\nSet-up time and peak memory at n = 10^4. Too slow means more than ${PATIENCE_SECONDS} s.`);
  heading("Program", "popcrn", ...Object.keys(PEERS));
  for (const cells of footprints) row(...cells);
}
