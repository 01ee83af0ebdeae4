import { type CheckOptions, checkProgram } from "../check/check.js";
import { CLOCK_MODES } from "../clocks/modes.js";
import { fail } from "../model/diagnostic.js";
import { is } from "../model/expr.js";
import { LIMITS } from "../model/limits.js";
import { startMixture } from "../model/mixture.js";
import { type Field, sizeOf, spell, valuesOf } from "../model/pool.js";
import type { Model, Observable, Protocol, Scheme, Settings } from "../model/protocol.js";
import { compact } from "./compact/compact.js";
import { ideal } from "./ideal.js";
import { paper } from "./paper/paper.js";
import type { Construct } from "./scheme.js";
import { agentPool, unclocked } from "./unclocked.js";

export const SCHEMES: Readonly<Record<Scheme, Construct>> = { compact, paper, ideal };

export interface RulesetOptions extends Partial<Settings>, CheckOptions {
  /** The number of agents. */
  readonly n: number;
  /** The program's name in errors, and the place that its imports are relative to. */
  readonly file?: string;
}

const MOST_OBSERVED_VALUES = 32;

function observablesOf(field: Field): Observable[] {
  if (!field.input && !field.output) return [];
  if (field.kind === "flag") return [{ name: field.name, where: field.name }];
  if (sizeOf(field) > MOST_OBSERVED_VALUES)
    return [{ name: `${field.name}!=0`, where: ["!=", field.name, 0] }];
  return valuesOf(field).map((value) => ({
    name: `${field.name}=${spell(field, value)}`,
    where: is(field.name, value),
  }));
}

function checkOptions({
  n,
  scheme = "compact",
  clock = "eliminate",
  c = 1,
  inputs = {},
  params = {},
}: RulesetOptions): void {
  if (!Number.isInteger(n) || n < 2 || n > LIMITS.population)
    fail(`n is ${n}, but must be a whole number from 2 to 1e12`);
  if (!Object.hasOwn(SCHEMES, scheme))
    fail(`unknown scheme ${scheme}`, { hint: `the schemes are ${Object.keys(SCHEMES).join(", ")}` });
  if (!Object.hasOwn(CLOCK_MODES, clock))
    fail(`unknown clock ${clock}`, { hint: `the clocks are ${Object.keys(CLOCK_MODES).join(", ")}` });
  if (!(c >= 0.1 && c <= 1000)) fail(`c is ${c}, but must lie between 0.1 and 1000`);
  for (const [name, count] of Object.entries(inputs)) {
    if (!Number.isInteger(count) || count < 0)
      fail(`input ${name} is given to ${count} agents, which is not a whole number of 0 or more`);
  }
  for (const [name, value] of Object.entries(params))
    if (!Number.isFinite(value)) fail(`parameter ${name} is ${value}, which is not a number`);
}

/** Keys in a fixed order, so that the order of flags does not change the output. */
function sorted<Value>(record: Readonly<Record<string, Value>> = {}): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** Compiles a program's text as far as its ruleset. */
export function compileRuleset(
  text: string,
  options: RulesetOptions,
): Model & { readonly protocol: Protocol } {
  checkOptions(options);
  const { n, file = "program.pop", scheme = "compact", clock = "eliminate" } = options;
  const program = checkProgram({ file, text }, options);
  const settings = {
    scheme,
    clock,
    c: program.c,
    inputs: sorted(options.inputs),
    params: sorted(options.params),
    start: sorted(options.start),
  };
  // Bad inputs are reported here, whatever is made of the ruleset later.
  startMixture([agentPool(program.variables)], n, settings.inputs);

  const construct = program.threads.length === 0 && scheme !== "ideal" ? unclocked : SCHEMES[scheme];
  const { itineraries, startRounds, runRounds, clockStops, ...runnable } = construct(program, clock, n);
  const rounded = itineraries.map((itinerary) => ({
    ...itinerary,
    slotRounds: Number(itinerary.slotRounds.toPrecision(3)),
  }));
  return {
    ...runnable,
    protocol: {
      name: program.name,
      population: n,
      settings,
      observables: program.variables.flatMap(observablesOf),
      expectations: program.expectations,
      itineraries: rounded,
      startRounds: Math.round(startRounds),
      runRounds: Number(runRounds.toPrecision(2)),
      clockStops,
    },
  };
}
