import { describe, expect, it } from "vitest";
import { compile, diff, read, simulate, write } from "../../src/api.js";
import { seedOfRun } from "../../src/simulation/random.js";
import { compiled, crn, reactionsOf, refusal, withRules } from "../support/programs.js";
import { sample, start } from "../support/runs.js";
import { mean, Z_LIMIT } from "../support/statistics.js";

/** Kinds of fault that users of other simulators have met. */

const NETWORK_METHODS = ["exact", "direct", "leap"];

describe.each(NETWORK_METHODS)("with the %s engine", (method) => {
  it("a lone molecule never reacts with itself", () => {
    const end = simulate(crn("X @i 9; X + X ->"), { method, seed: 1, time: 1e9 });
    expect(end).toMatchObject({ counts: { X: 1 }, events: 4 });
    expect(end.silentSince).toBeLessThan(1e3);
  });

  it("a sample between two events shows the state before the later one", () => {
    const model = crn("A @i 1; A -> B");
    for (let seed = 1; seed <= 50; seed++) {
      const { silentSince } = simulate(model, { method, seed, time: 1e3 });
      const simulation = start(model, { method }, seed);
      simulation.advance(silentSince * (1 - 1e-9));
      expect(simulation.counts()).toEqual({ A: 1, B: 0 });
      simulation.advance(silentSince * (1 + 1e-9));
      expect(simulation.counts()).toEqual({ A: 0, B: 1 });
    }
  });

  it("rates far apart run to extinction, with no negative count and no event undone", () => {
    const simulation = start(crn("A @i 500; A -> B [k = 1e-9]; B -> C [k = 1e9]; C + C -> [k = 1e-3]"), {
      method,
    });
    let events = 0;
    for (let time = 1e-12; time < 1e13; time *= 1.5) {
      simulation.advance(time);
      expect(Math.min(...Object.values(simulation.counts()))).toBeGreaterThanOrEqual(0);
      expect(simulation.events).toBeGreaterThanOrEqual(events);
      events = simulation.events;
    }
    expect([simulation.counts(), events]).toEqual([{ A: 0, B: 0, C: 0 }, 1250]);
    expect(simulation.silentSince).toBeGreaterThan(1e9);
  });
});

it.each([...NETWORK_METHODS, "agent", "ideal"])("one seed gives one path on any grid, with %s", (kind) => {
  const model = compiled("leader-election", { n: 200, scheme: kind === "ideal" ? "ideal" : "compact" });
  const path = (points, seed = 7) =>
    simulate(model, { method: kind === "ideal" ? "exact" : kind, seed, time: 400, points });
  const [coarse, fine] = [path(8), path(800)];
  expect(fine.samples.filter((_, at) => at % 100 === 0)).toEqual(coarse.samples);
  expect(fine.samples.at(-1).counts).toEqual(fine.counts);
  expect(path(8, 8).samples).not.toEqual(coarse.samples);
});

it("runs have independent streams, and a drawn seed is reported", () => {
  const seeds = [1, 2].flatMap((seed) => Array.from({ length: 5000 }, (_, run) => seedOfRun(seed, run)));
  expect(new Set(seeds).size).toBe(seeds.length);

  const model = crn("A @i 100; A -> B");
  const deviations = sample(model, {}, Math.LN2, 2000, (simulation) => (simulation.counts().A - 50) / 5);
  const correlation = mean(deviations.slice(1).map((value, at) => value * deviations[at]));
  expect(Math.abs(correlation) * Math.sqrt(deviations.length)).toBeLessThan(Z_LIMIT);

  const drawn = simulate(model, { time: 1 });
  expect(simulate(model, { time: 1, seed: drawn.seed })).toEqual(drawn);
});

it("S + S and 2 S are the same reaction", () => {
  expect(crn("S @i 5; 2 S -> T").network).toEqual(crn("S @i 5; S + S -> T").network);
});

describe.each([
  ["crn", (text, amount) => text.replace("@i 25", `@i ${amount}`)],
  ["json", (text, amount) => text.replace('"count":25', `"count":${amount}`)],
  ["sbml", (text, amount) => text.replace('initialAmount="25"', `initialAmount="${amount}"`)],
])("in %s", (format, withAmount) => {
  it("an amount of 24.999999999999996 is 25, and one of 2.5 an error", () => {
    const text = write(crn("S @i 25; S -> T"), format);
    expect(read(withAmount(text, 24.999999999999996), format).network.species[0].count).toBe(25);
    expect(refusal(() => read(withAmount(text, 2.5), format)).message).toContain(
      "S starts at 2.5, which is not a number of molecules",
    );
  });

  it("names do not clash", () => {
    const names = ["S", "Sa", "lambda", "S_lambda", "time", "k0", "r0", "one", "tube", "constructor"];
    const model = crn(
      names.map((name, at) => `${name} @i ${at + 1}; ${name} + ${name} -> S [k = ${at + 1}]`).join("\n"),
    );
    const back = read(write(model, format), format);
    expect(back.network.reactions).toEqual(model.network.reactions);
    expect(back.network.species.map(({ count }) => count)).toEqual(names.map((_, at) => at + 1));
    for (const { id } of back.network.species) expect(id).toMatch(/^[A-Z]\w*$/);
  });

  it("(A) + (B) and (B) + (A) keep their own outcomes and rates", () => {
    const model = compile(
      withRules("A, B as input", "(A) + (B) -> (.) + (!B) at rate 2\n(B) + (A) -> (.) + (!A) at rate 3"),
      { n: 10, inputs: { A: 5, B: 5 } },
    );
    const back = read(write(model, format), format);
    expect(reactionsOf(back)).toEqual({
      "Agent_A + Agent_B -> Agent_A + Agent": 2,
      "Agent_A + Agent_B -> Agent_B + Agent": 3,
    });
    expect(diff(model, back)).toEqual([]);
  });
});

it("a reaction with no kinetic law or no stoichiometry is a clear error", () => {
  const text = write(crn("S @i 5; S -> T"), "sbml");
  expect(refusal(() => read(text.replace(/<kineticLaw>.*<\/kineticLaw>/, ""), "sbml")).message).toContain(
    "reaction r0 has no kinetic law",
  );
  expect(refusal(() => read(text.replace(' stoichiometry="1"', ""), "sbml")).message).toContain(
    "reaction r0 gives no stoichiometry for S",
  );
});
