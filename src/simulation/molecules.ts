import { fail } from "../model/diagnostic.js";
import { evaluator } from "../model/expr.js";
import { LIMITS } from "../model/limits.js";
import type { Group } from "../model/mixture.js";
import { columnOf, type Pool, poolNamed, sizeOf, speciesId, uniqueNames } from "../model/pool.js";
import type { Random } from "./random.js";
import type { Probe } from "./simulation.js";

/** Every molecule's fields, one row each, for the engines that keep molecules apart. Pools follow one another. */
export class Molecules {
  readonly width: number;
  readonly values: Int32Array;

  constructor(
    readonly pools: readonly Pool[],
    readonly n: number,
    mixture: readonly Group[],
  ) {
    if (n > LIMITS.agents) {
      fail(`n is ${n}, and the limit for a simulation agent by agent is ${LIMITS.agents}`, {
        hint: "use --scheme compact, whose network can be run at any n",
      });
    }
    this.width = Molecules.widthOf(pools);
    this.values = new Int32Array(pools.length * n * this.width);
    const filled = pools.map((_, index) => index * n);
    for (const { pool, values, count } of mixture) {
      const index = pools.indexOf(pool);
      for (let copy = 0; copy < count; copy++) this.values.set(values, filled[index]++ * this.width);
    }
  }

  static widthOf(pools: readonly Pool[]): number {
    return Math.max(...pools.map((pool) => pool.fields.length));
  }

  /** Runs `visit` with the first cell of each of a pool's rows. */
  eachRow(pool: Pool, visit: (row: number) => void): void {
    const first = this.pools.indexOf(pool) * this.n;
    for (let molecule = first; molecule < first + this.n; molecule++) visit(molecule * this.width);
  }

  /** Gives every field that the protocol recovers from a random value. */
  scramble(random: Random): void {
    for (const pool of this.pools) {
      pool.fields.forEach((field, column) => {
        if (!field.recovers) return;
        this.eachRow(pool, (row) => {
          this.values[row + column] = field.min + random.below(sizeOf(field));
        });
      });
    }
  }

  histogram(probe: Probe): Float64Array {
    const pool = poolNamed(this.pools, probe.pool);
    const columns: number[] = [];
    const evaluate = evaluator(probe.expr, (name) => columns.push(columnOf(pool, name)) - 1);
    const read = new Int32Array(columns.length);
    const histogram = new Float64Array(probe.size);
    this.eachRow(pool, (row) => {
      for (let at = 0; at < read.length; at++) read[at] = this.values[row + columns[at]];
      histogram[evaluate(read)]++;
    });
    return histogram;
  }

  /** Molecules by species id, for the species that are present. */
  counts(): Record<string, number> {
    const unique = uniqueNames();
    const entries = this.pools.flatMap((pool) => {
      const states = new Map<string, [id: string, count: number]>();
      this.eachRow(pool, (row) => {
        const values = this.values.subarray(row, row + pool.fields.length);
        const key = values.join();
        const entry = states.get(key) ?? [unique(speciesId(pool, values)), 0];
        entry[1]++;
        states.set(key, entry);
      });
      return [...states.values()].sort(([a], [b]) => (a < b ? -1 : 1));
    });
    return Object.fromEntries(entries);
  }
}
