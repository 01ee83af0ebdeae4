import { fail } from "../model/diagnostic.js";
import { type Field, restValue, spell, valuesOf } from "../model/pool.js";
import type { Model } from "../model/protocol.js";
import { tallyOf } from "../simulation/tally.js";
import { Gauge } from "../validation/gauge.js";
import { expectationsOf } from "../validation/validate.js";
import { abstractionOf } from "./abstraction.js";
import { type Counterexample, shortestCounterexample } from "./counterexample.js";
import { decode, stateGraph } from "./state-graph.js";

export const DEFAULT_MAX_STATES = 10_000_000;
/** A Map holds no more. */
const MOST_STATES = 16_000_000;
const MOST_INPUT_CASES = 10_000;

export interface VerifyOptions {
  readonly expect?: readonly string[];
  /** The molecules in each control pool: 1, the default, or 2. */
  readonly controls?: number;
  readonly maxStates?: number;
}

export interface Verification {
  readonly verdict: "proved" | "refuted" | "unchecked";
  readonly states: number;
  readonly assumptions: readonly string[];
  readonly counterexample?: Counterexample;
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

  const graph = stateGraph(network, Math.min(maxStates, MOST_STATES));
  const claims = new Gauge(expectations.map(({ claim }) => claim));
  const counterexample = shortestCounterexample(network, graph, (state) => {
    counts.fill(0);
    for (const [species, count] of decode(state)) counts[species] = count;
    return expectations[read(claims).indexOf(0)]?.text;
  });
  return {
    verdict: counterexample ? "refuted" : "proved",
    states: graph.states.length,
    assumptions,
    counterexample,
  };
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
