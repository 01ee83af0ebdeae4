import type { Expr } from "../model/expr.js";

/** A question about one pool: how many molecules give `expr` each value from 0 to `size` − 1? */
export interface Probe {
  readonly pool: string;
  readonly expr: Expr;
  readonly size: number;
}

/** One run. Its path depends on its seed alone, never on when it is looked at. */
export interface Simulation {
  readonly time: number;
  readonly events: number;
  /** The time of the last event, once it is known that nothing more can happen. */
  readonly silentSince: number | undefined;
  /** Moves to the state just after the last event at or before `time`. */
  advance(time: number): void;
  histogram(probe: Probe): Float64Array;
  /** Molecules by species id. */
  counts(): Record<string, number>;
}

export type Method = "exact" | "direct" | "agent" | "leap";

/** A model made ready to run many times. */
export interface Engine {
  readonly method: Method | "interpreter";
  start(seed: number): Simulation;
}

/** Computes each key's value once. */
export function memoized<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}
