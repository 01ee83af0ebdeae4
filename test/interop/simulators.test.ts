import { describe, expect, it } from "vitest";
import { write } from "../../src/api.js";
import { workspace } from "../support/cli.js";
import { crn } from "../support/programs.js";
import { sample } from "../support/runs.js";
import { meanGap, Z_LIMIT } from "../support/statistics.js";
import { succeeded, tool } from "./python.js";

describe.each(["libroadrunner", "copasi", "gillespy2"])("%s, on our SBML", (simulator) => {
  it.each([
    ["elects one leader", "leader-election", "-n 200", "count_L", 1],
    ["finds A ahead by one", "majority", "-n 201 --input A=101 --input B=100", "count_Y_A", 201],
    ["finds B ahead by one", "majority", "-n 201 --input A=100 --input B=101 --start Y_A=on", "count_Y_A", 0],
  ])("%s", (_, program, flags, observable, answer) => {
    const space = workspace(program);
    succeeded(space.run(`compile ${program}.pop ${flags} -o model.sbml`));
    const members = tool(space, "standards.sbml_groups", "model.sbml")[observable];
    const [counts] = tool(
      space,
      "simulators.final_counts",
      simulator,
      "model",
      program === "majority" ? 25_000 : 10_000,
      1,
    );
    expect(members.reduce((sum, id) => sum + counts[id], 0)).toBe(answer);
  });

  it("has our distribution on A + A, and not that of half or twice the rate", () => {
    const dimers = (k) => crn(`A @i 7; A + A -> B [k = ${k}]; B -> A + A [k = 0.2]`);
    const space = workspace();
    space.put("model.sbml", write(dimers(0.1), "sbml"));
    const theirs = tool(space, "simulators.final_counts", simulator, "model", 1.5, 1500).map(({ A }) =>
      Math.round(A),
    );
    const ours = (k) => sample(dimers(k), {}, 1.5, 4000, (simulation) => simulation.counts().A);
    const shareOf = (values, count) => values.map((value) => Number(value === count));
    for (const count of [1, 3, 5, 7])
      expect(meanGap(shareOf(theirs, count), shareOf(ours(0.1), count))).toBeLessThan(Z_LIMIT);
    for (const k of [0.05, 0.2]) expect(meanGap(theirs, ours(k))).toBeGreaterThan(Z_LIMIT);
  });
});

// The benchmark compares speeds, which only means something if every peer runs the same process.
it.each(["copasi_gibson_bruck", "rebop", "ppsim"])(
  "%s, as the benchmark sets it up, runs our process",
  (simulator) => {
    const model = crn(
      "A @i 600; C @i 400; A + A -> A + B [k = 0.001]; B + C -> C + C [k = 0.002]; C -> A [k = 0.3]",
    );
    const space = workspace();
    for (const format of ["sbml", "json"]) space.put(`model.${format}`, write(model, format));
    const theirs = tool(space, "simulators.final_counts", simulator, "model", 2, 200).map(({ A }) => A);
    expect(
      meanGap(
        theirs,
        sample(model, {}, 2, 1000, (simulation) => simulation.counts().A),
      ),
    ).toBeLessThan(Z_LIMIT);
  },
);

it("BioNetGen's SSA, as the benchmark sets it up, elects one leader from our BNGL", () => {
  const space = workspace("leader-election");
  succeeded(space.run("compile leader-election.pop -n 200 -o model.bngl"));
  const [counts] = tool(space, "simulators.final_counts", "bionetgen", "model", 10_000, 1);
  expect(counts.count_L).toBe(1);
});
