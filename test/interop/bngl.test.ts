import { expect, it } from "vitest";
import { compile, predicate, write } from "../../src/api.js";
import { valuesOfSpecies } from "../../src/model/network.js";
import { workspace } from "../support/cli.js";
import { compiled, withLoop, withRules } from "../support/programs.js";
import { start } from "../support/runs.js";
import { meanGap, Z_LIMIT } from "../support/statistics.js";
import { tool } from "./python.js";

/** Total rates by reaction, for species named by their pool and their values in order of site. */
function rates(reactions) {
  const totals = new Map();
  for (const { reactants, products, rate } of reactions) {
    const [before, after] = [reactants, products].map((side) => side.toSorted().join(" + "));
    if (before !== after)
      totals.set(`${before} -> ${after}`, (totals.get(`${before} -> ${after}`) ?? 0) + rate);
  }
  return Object.fromEntries([...totals].map(([reaction, rate]) => [reaction, Number(rate.toPrecision(7))]));
}

const SYMMETRIES = withRules(
  "v in -1..1 as input, F",
  `(v == 1) + (v == 1) -> (v := 0) + (v := 0)
(v == 0) + (v == 0) -> (v := 1) + (v := -1) at rate 3
(.) + (.) -> (F) + (F) at rate 5
(F) + (v < 0) -> (!F) + (.) weight 2 | (.) + (v := first.v) at rate 7
(v < 0) + (.) -> (v := 0) + (.) at rate 11`,
);

it.each([
  ["LeaderElection", () => compiled("leader-election", { n: 1001 })],
  [
    "Majority on the junta clock",
    () => compiled("majority", { n: 1001, inputs: { A: 500, B: 499 }, clock: "junta" }),
  ],
  ["a slow box", () => compile(predicate("A % 3 == 0", "slow"), { n: 11, inputs: { A: 4 } })],
  ["rules with every kind of symmetry", () => compile(SYMMETRIES, { n: 11, inputs: { "v:1": 4 } })],
])("BioNetGen generates our reactions and rates for %s", (_, build) => {
  const model = build();
  const space = workspace();
  const bngl = write(model, "bngl", { time: 1 });
  space.put("model.bngl", bngl);

  const { pools, species, reactions } = model.network;
  const types = bngl
    .split("begin molecule types\n")[1]
    .split("\n")
    .map((line) => line.trim());
  const ourName = (index) => {
    const pool = pools.findIndex(({ name }) => name === species[index].pool);
    const values = valuesOfSpecies(pools[pool], species[index]);
    let site = 0;
    return canonical(types[pool].replace(/(~\w+)+/g, () => `~${String(values[site++]).replace("-", "m")}`));
  };
  const canonical = (pattern) => pattern.replace(/\((.*)\)/, (_, sites) => `(${sites.split(",").sort()})`);
  const named = (list, name) =>
    list.map(({ reactants, products, rate }) => ({
      reactants: reactants.map(name),
      products: products.map(name),
      rate,
    }));
  expect(rates(named(tool(space, "rules.generated_network", "model.bngl"), canonical))).toEqual(
    rates(named(reactions, ourName)),
  );
});

it("NFsim ticks the paper scheme's clock at the period that the agent engine gives", () => {
  const [n, time, step] = [200, 12_000, 12];
  // NFsim's cost grows with the number of rules, and so with the counter's modulus. One leaf keeps that small.
  const source = withLoop(
    "L <- on as output",
    "execute for >= c ln n rounds ruleset:\n    (L) + (L) -> (.) + (!L)",
  );
  const model = compile(source, { n, scheme: "paper", clock: "seeded", maxReactions: 1 });
  const space = workspace();
  space.put("model.bngl", write(model, "bngl", { time }));
  const course = tool(
    space,
    "rules.nfsim_course",
    "model.bngl",
    Object.fromEntries([0, 1, 2].map((phase) => [`phase${phase}`, `Pool_agent(clock1_phase~${phase})`])),
    1,
  );
  const simulation = start(model);
  const ours = Array.from({ length: (4 * time) / step }, (_, at) => {
    simulation.advance(at * step);
    return [...simulation.histogram({ pool: "agent", expr: "clock1.phase", size: 3 })];
  });

  const tickLengths = (censuses) => {
    const leads = censuses.map((census) => census.indexOf(Math.max(...census)));
    const changes = leads.flatMap((lead, at) => (at > 0 && lead !== leads[at - 1] ? [at] : []));
    expect(changes.every((at) => leads[at] === (leads[at - 1] + 1) % 3)).toBe(true);
    return changes.slice(1).map((at, index) => (at - changes[index]) * step);
  };
  const theirs = tickLengths(
    course.time.map((_, at) => [course.phase0[at], course.phase1[at], course.phase2[at]]),
  );
  expect(meanGap(theirs, tickLengths(ours))).toBeLessThan(Z_LIMIT);
  expect(
    meanGap(
      theirs,
      tickLengths(ours).map((length) => 1.25 * length),
    ),
  ).toBeGreaterThan(Z_LIMIT);
  expect(course.count_L.at(-1)).toBe(1);
});
