import { fail } from "../model/diagnostic.js";
import { startMixture } from "../model/mixture.js";
import type { Network } from "../model/network.js";
import type { Pool } from "../model/pool.js";
import { type Model, type Protocol, populationOf } from "../model/protocol.js";
import { AgentSimulation, ruleTablesOf } from "./agents.js";
import { DirectSimulation, stepsOf } from "./direct.js";
import { scrambledCounts, withLeaks } from "./disturb.js";
import { ExactSimulation } from "./exact.js";
import { Interpreter, interpretedPool } from "./interpreter.js";
import { LeapSimulation } from "./leap.js";
import { Molecules } from "./molecules.js";
import { Random } from "./random.js";
import type { Engine, Method } from "./simulation.js";
import { isBimolecular, tablesOf } from "./tables.js";

export const METHODS: readonly Method[] = ["exact", "direct", "agent", "leap"];

export interface EngineOptions {
  /** `exact`, the default, picks the fastest exact engine that can run the model. */
  readonly method?: Method;
  /** Start the clock, the control pools, the agents' slots and their scratch variables at random. */
  readonly scramble?: boolean;
  /** Spurious reactions, as a share of each reaction's full rate. */
  readonly leak?: number;
}

/** Scrambling has a random stream of its own, apart from the path's. */
const SCRAMBLE_STREAM = 1;

function networkEngine(network: Network, { method = "exact", scramble }: EngineOptions): Engine {
  const initial = Float64Array.from(network.species, ({ count }) => count);
  const countsFor = (seed: number): Float64Array =>
    scramble ? scrambledCounts(network, new Random(seed, SCRAMBLE_STREAM)) : initial;
  if (method === "direct" || !isBimolecular(network)) {
    if (method === "leap")
      fail("--method leap needs mass action with at most two reactants and two new molecules", {
        hint: "leave --method out",
      });
    const steps = stepsOf(network);
    return { method: "direct", start: (seed) => new DirectSimulation(steps, countsFor(seed), seed) };
  }
  const tables = tablesOf(network);
  const Kind = method === "leap" ? LeapSimulation : ExactSimulation;
  return { method, start: (seed) => new Kind(tables, countsFor(seed), seed) };
}

function moleculesFor(
  pools: readonly Pool[],
  { population, settings }: Protocol,
  seed: number,
  scramble = false,
): Molecules {
  const molecules = new Molecules(pools, population, startMixture(pools, population, settings.inputs));
  if (scramble) molecules.scramble(new Random(seed, SCRAMBLE_STREAM));
  return molecules;
}

/** The engine for a model: its network if it has one, else its ruleset, else its program. */
export function engineFor(model: Model, options: EngineOptions = {}): Engine {
  const { network, ruleset, program, protocol } = model;
  const { method = "exact", scramble, leak } = options;
  if (!METHODS.includes(method))
    fail(`unknown method ${method}`, { hint: `the methods are ${METHODS.join(", ")}` });
  if (scramble && !(protocol?.itineraries.length && !program))
    fail("there is no clock to scramble", {
      hint: "--scramble is for compiled programs with a `repeat:` thread",
    });
  if (network && method !== "agent")
    return networkEngine(leak ? withLeaks(network, leak, populationOf(model)) : network, options);
  if (leak || method === "leap" || method === "direct") {
    fail(`${leak ? "--leak" : `--method ${method}`} needs a flat network`, {
      hint: "use --scheme compact, raise --max-reactions, or leave --method agent out",
    });
  }
  if (program && protocol) {
    const pools = [interpretedPool(program)];
    return {
      method: "interpreter",
      start: (seed) => new Interpreter(program, moleculesFor(pools, protocol, seed), seed),
    };
  }
  if (!ruleset || !protocol)
    fail("--method agent needs a ruleset", { hint: "give it the program, or a JSON export" });
  const tables = ruleTablesOf(ruleset, protocol.population);
  return {
    method: "agent",
    start: (seed) => new AgentSimulation(tables, moleculesFor(ruleset.pools, protocol, seed, scramble), seed),
  };
}
