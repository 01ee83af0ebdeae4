import { fail } from "../model/diagnostic.js";
import { equation, type Network } from "../model/network.js";
import { type Field, restValue, spell, valuesOf } from "../model/pool.js";
import type { Model } from "../model/protocol.js";
import { tallyOf } from "../simulation/tally.js";
import { Gauge } from "../validation/gauge.js";
import { expectationsOf } from "../validation/validate.js";
import { abstractionOf } from "./abstraction.js";
import { decode, recurrentStates, type StateGraph, type StateKey, stateGraph } from "./state-graph.js";

export const DEFAULT_MAX_STATES = 3_000_000;
const MOST_INPUT_CASES = 10_000;

export interface VerifyOptions {
  readonly expect?: readonly string[];
  /** The molecules in each control pool: 1, the default, or 2. */
  readonly controls?: number;
  readonly maxStates?: number;
}

/** A shortest way to a state that breaks an expectation, and that every fair execution from there comes back to for ever. */
export interface Counterexample {
  readonly expectation: string;
  readonly start: Record<string, number>;
  readonly steps: readonly string[];
  readonly end: Record<string, number>;
}

export interface Verification {
  readonly verdict: "proved" | "refuted" | "unchecked";
  readonly states: number;
  readonly assumptions: readonly string[];
  readonly counterexample?: Counterexample;
}

function counterexampleAt(
  end: number,
  expectation: string,
  network: Network,
  { states, parents, causes }: StateGraph,
): Counterexample {
  const byId = (key: StateKey): Record<string, number> =>
    Object.fromEntries([...decode(key)].map(([index, count]) => [network.species[index].id, count]));
  const steps: string[] = [];
  for (let state = end; state > 0; state = parents[state])
    steps.unshift(equation(network, network.reactions[causes[state]]));
  return { expectation, start: byId(states[0]), steps, end: byId(states[end]) };
}

/** Proves that every fair execution from the model's start ends with its expectations holding for good, or refutes it. */
export function verify(
  model: Model,
  { expect, controls = 1, maxStates = DEFAULT_MAX_STATES }: VerifyOptions = {},
): Verification {
  if (controls !== 1 && controls !== 2) fail(`a control pool has 1 or 2 molecules here, not ${controls}`);
  const flat = model.network ?? fail("verify needs a flat network", { hint: "use --scheme compact" });
  const { network, assumptions } = abstractionOf(flat, model.protocol, controls);
  const tally = tallyOf(network);
  const counts = Float64Array.from(network.species, ({ count }) => count);
  const read = (gauge: Gauge): number[] =>
    gauge.read({ histogram: (probe) => tally.histogram(probe, counts) });

  const all = expectationsOf(model, expect);
  const applies = read(new Gauge(all.map(({ when }) => when)));
  const expectations = all.filter((_, at) => applies[at]);
  if (expectations.length === 0) return { verdict: "unchecked", states: 0, assumptions };

  const graph = stateGraph(network, maxStates);
  const recurrent = recurrentStates(graph);
  const claims = new Gauge(expectations.map(({ claim }) => claim));
  const states = graph.states.length;
  for (const [state, key] of graph.states.entries()) {
    if (!recurrent[state]) continue;
    counts.fill(0);
    for (const [species, count] of decode(key)) counts[species] = count;
    const broken = expectations[read(claims).indexOf(0)];
    if (broken)
      return {
        verdict: "refuted",
        states,
        assumptions,
        counterexample: counterexampleAt(state, broken.text, network, graph),
      };
  }
  return { verdict: "proved", states, assumptions };
}

/** Every way to give each of n agents at most one input. */
export function everyInput(fields: readonly Field[], n: number): Record<string, number>[] {
  const keys = fields
    .filter((field) => field.input)
    .flatMap((field) => {
      const unset = typeof field.start === "number" ? field.start : restValue(field);
      const values = valuesOf(field).filter((value) => value !== unset);
      return values.map((value) =>
        field.kind === "flag" && value === 1 ? field.name : `${field.name}:${spell(field, value)}`,
      );
    });
  let ways: { inputs: Record<string, number>; left: number }[] = [{ inputs: {}, left: n }];
  for (const key of keys) {
    if (ways.reduce((sum, { left }) => sum + left + 1, 0) > MOST_INPUT_CASES) {
      fail(`there are more than ${MOST_INPUT_CASES} ways to give out the inputs`, {
        hint: "verify is for tiny n, such as -n 3; or pick one way with --input",
      });
    }
    ways = ways.flatMap(({ inputs, left }) =>
      Array.from({ length: left + 1 }, (_, count) => ({
        inputs: count ? { ...inputs, [key]: count } : inputs,
        left: left - count,
      })),
    );
  }
  return ways.map(({ inputs }) => inputs);
}
