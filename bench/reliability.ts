import { type CompileOptions, type ValidateOptions, validate } from "../src/api.js";
import { figure, heading, narrowLead, power, row, score, standard } from "./kit.js";

function trial(
  label: string,
  name: string,
  n: number,
  compiling: Partial<CompileOptions>,
  validating: ValidateOptions,
): void {
  const report = validate(standard(name, n, compiling), { seed: 1, ...validating });
  const { species, reactions } = report.size;
  row(
    `${report.name}${label}`,
    power(n),
    `${species} / ${reactions}`,
    score(report),
    report.inStep ?? "",
    figure(report.timeToAnswer?.median ?? Number.NaN),
  );
}

/** The compact scheme, with every output started at the wrong value. */
export function run(): void {
  heading("Program", "n", "Species / reactions", "Right", "In step", "Median rounds to answer");
  for (const n of [1000, 1001]) {
    const { A, B } = narrowLead(n);
    trial("", "leader-election", n, {}, { runs: 100 });
    trial(", A ahead", "majority", n, {}, { runs: 100 });
    trial(", B ahead", "majority", n, { inputs: { A: B, B: A }, start: { Y_A: "on" } }, { runs: 100 });
  }
  for (const name of ["leader-election", "majority"]) {
    trial(", scrambled", name, 1001, {}, { runs: 20, scramble: true });
    for (const clock of ["seeded", "junta"] as const)
      trial(`, ${clock}`, name, 1001, { clock }, { runs: 20 });
    for (const n of [3000, 10_000]) trial(", decay", name, n, { clock: "decay" }, { runs: 5 });
  }
  for (const name of ["leader-election-exact", "majority-exact"])
    for (const n of [10, 1000]) trial("", name, n, {}, { runs: 20 });
  for (const l of [3, 5]) {
    const inputs = Object.fromEntries(
      Array.from({ length: l }, (_, at) => [`Colour:${at + 1}`, 300 / l + Number(at === l - 1)]),
    );
    trial(`, l = ${l}`, "plurality", 301, { inputs, params: { l } }, { runs: 20 });
  }
}
