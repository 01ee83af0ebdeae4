import { describe, expect, it } from "vitest";
import { compile, read, simulate, write } from "../../src/api.js";
import { guardWords } from "../../src/simulation/guard-words.js";
import { rulesetCode } from "../../src/simulation/rule-code.js";
import { compiled, crn, withRules } from "../support/programs.js";
import { sample } from "../support/runs.js";
import { masterEquation, meanGap, misfit, Z_LIMIT } from "../support/statistics.js";

const NETWORKS = {
  "A + B": ["A @i 30; B @i 20; A + B -> C [k = 0.03]; C -> A + B [k = 0.4]", 1.5],
  "A + A": ["A @i 25; A + A -> B [k = 0.02]; B -> A + A [k = 0.3]", 1],
  "first order": ["A @i 12; A -> B [k = 1]; B -> C [k = 0.5]; C -> A [k = 0.1]", 1.2],
  "an epidemic": ["I @i 1; S @i 199; I + S -> I + I [k = 0.005]", 4],
};

const stateOf =
  ({ species }) =>
  (simulation) => {
    const counts = simulation.counts();
    return species.map(({ id }) => counts[id] ?? 0).join();
  };

describe.each(["exact", "direct"])("the %s engine", (method) => {
  it.each(Object.entries(NETWORKS))("solves the master equation of %s", (_, [text, time]) => {
    const model = crn(text);
    const samples = sample(model, { method }, time, 4000, stateOf(model.network));
    expect(misfit(samples, masterEquation(model.network, time))).toBeLessThan(Z_LIMIT);

    const [first, ...others] = model.network.reactions;
    const wrong = { ...model.network, reactions: [{ ...first, rate: 1.15 * first.rate }, ...others] };
    expect(misfit(samples, masterEquation(wrong, time))).toBeGreaterThan(Z_LIMIT);
  });
});

describe("the engines that keep agents apart", () => {
  const source = withRules(
    "v in 0..2 as input",
    `(v == 0) + (v == 0) -> (v := 1) + (.) weight 2 | (v := 2) + (v := 1) at rate 1.5
(.) + (v > 0) -> (v := second.v) + (v := 0) when first.v > second.v
(v == 1) + (.) -> (v := 2) + (.) at rate 0.3`,
  );
  const options = { n: 6, inputs: { "v:2": 1 } };
  const flat = compile(source, options);

  it.each([
    ["agent engine", flat, { method: "agent" }],
    ["interpreter", compile(source, { ...options, scheme: "ideal" }), {}],
  ])("has the %s solve the master equation of the expanded network", (_, model, engine) => {
    const samples = sample(model, engine, 0.8, 5000, stateOf(flat.network));
    expect(misfit(samples, masterEquation(flat.network, 0.8))).toBeLessThan(Z_LIMIT);
    expect(misfit(samples, masterEquation(flat.network, 0.9))).toBeGreaterThan(Z_LIMIT);
  });

  it("agree with the network's engines on a whole clocked protocol", () => {
    const model = compiled("leader-election", { n: 100 });
    const look = (simulation) => [
      simulation.events,
      simulation.histogram({ pool: "agent", expr: "L", size: 2 })[1],
      simulation.histogram({ pool: "oscillator", expr: "species", size: 3 })[0],
    ];
    const [exact, ...others] = ["exact", "agent", "direct"].map((method) =>
      sample(model, { method }, 150, 300, look),
    );
    for (const other of others)
      for (const at of [0, 1, 2])
        expect(
          meanGap(
            exact.map((each) => each[at]),
            other.map((each) => each[at]),
          ),
        ).toBeLessThan(Z_LIMIT);
  });

  it("let none of a file's text into the generated code", () => {
    const hostile = "]); throw 1; //";
    const document = JSON.parse(
      write({ protocol: flat.protocol, ruleset: flat.ruleset }, "json")
        .replaceAll('"v"', JSON.stringify(hostile))
        .replaceAll('"Main"', JSON.stringify(hostile)),
    );
    document.protocol.settings.inputs = {};
    const model = read(JSON.stringify(document), "json");
    expect(rulesetCode(model.ruleset, guardWords(model.ruleset), 6)).not.toContain("throw");
    expect(simulate(model, { seed: 1, time: 5 }).events).toBeGreaterThan(0);
  });
});

describe("the direct engine", () => {
  it("takes any stoichiometry", () => {
    const model = crn("A @i 14; 3A -> B [k = 0.001]; B -> 3A [k = 0.5]");
    const samples = sample(model, {}, 1, 3000, stateOf(model.network));
    expect(misfit(samples, masterEquation(model.network, 1))).toBeLessThan(Z_LIMIT);
  });
});
