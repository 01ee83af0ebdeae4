import { evaluator, namesIn } from "../model/expr.js";
import type { Network, Species } from "../model/network.js";
import { type Field, readValue } from "../model/pool.js";
import { memoized, type Probe } from "./simulation.js";

/** Reads a network's counts, for every engine that keeps one count per species. */
export interface Tally {
  histogram(probe: Probe, counts: Float64Array): Float64Array;
  byId(counts: Float64Array): Record<string, number>;
}

/** Where a species has no such field, as in a network from elsewhere, a name stands for the species with that id. */
function valueOn(species: Species, name: string, field: Field | undefined): number {
  if (!Object.hasOwn(species.state, name)) return Number(species.id === name);
  return field ? (readValue(field, species.state[name]) ?? 0) : Number(species.state[name]);
}

export function tallyOf({ pools, species }: Network): Tally {
  const binsOf = memoized(({ pool, expr }: Probe) => {
    const names = namesIn(expr);
    const fields = names.map((name) =>
      pools.find((each) => each.name === pool)?.fields.find((field) => field.name === name),
    );
    const evaluate = evaluator(expr, (name) => names.indexOf(name));
    const members = species.flatMap((each, index) => (each.pool === pool ? [index] : []));
    const bins = members.map((index) =>
      evaluate(names.map((name, at) => valueOn(species[index], name, fields[at]))),
    );
    return { members: Int32Array.from(members), bins: Int32Array.from(bins) };
  });
  return {
    histogram(probe, counts) {
      const { members, bins } = binsOf(probe);
      const histogram = new Float64Array(probe.size);
      for (let at = 0; at < members.length; at++)
        if (counts[members[at]] > 0) histogram[bins[at]] += counts[members[at]];
      return histogram;
    },
    byId: (counts) => Object.fromEntries(species.map(({ id }, index) => [id, counts[index]])),
  };
}
