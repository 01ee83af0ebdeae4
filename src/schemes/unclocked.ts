import { AGENT, type Field, type Pool } from "../model/pool.js";
import type { Program } from "../model/program.js";
import type { ClockMode } from "../model/protocol.js";
import type { Construction } from "./scheme.js";

export function agentPool(fields: readonly Field[]): Pool {
  return { name: AGENT, prefix: "Agent", fields };
}

/** A program with no sequential thread is its own rules and nothing else. */
export function unclocked({ variables, background }: Program, _clock: ClockMode, n: number): Construction {
  return {
    ruleset: { pools: [agentPool(variables)], rules: background },
    itineraries: [],
    startRounds: 0,
    runRounds: 10 * Math.log(n),
    clockStops: false,
  };
}
