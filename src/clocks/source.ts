import type { Field, Pool } from "../model/pool.js";
import type { Rule } from "../model/ruleset.js";

export const SOURCE_LAYER = "source";

/** What a clock mode may fit itself to. */
export interface SourceNeeds {
  readonly pool: string;
  /** The flag that marks a molecule as the source X. */
  readonly flag: string;
  readonly n: number;
  /** How deep the program's bounded loops are nested. */
  readonly depth: number;
  /** About how many rounds the program needs to answer and be seen to, over (ln n)^(depth + 2). */
  readonly lifetime: number;
}

/** A way to keep the count of X between 1 and n^(1−ε), which is what the oscillator needs. */
export interface Source {
  /** The first is the flag X. */
  readonly fields: readonly Field[];
  readonly rules: readonly Rule[];
  readonly seed?: Pool["seed"];
  /** About how many rounds pass before X is rare enough. */
  readonly startRounds: number;
  /** Whether X dies out, and the clock with it. */
  readonly stops: boolean;
}

export function sourceFlag(name: string, start: number): Field {
  return { name, kind: "flag", min: 0, max: 1, start, layer: SOURCE_LAYER, tags: ["Spent", "X"] };
}
