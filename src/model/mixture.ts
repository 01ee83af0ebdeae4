import { didYouMean, fail } from "./diagnostic.js";
import { AGENT, columnOf, describeDomain, onMolecule, type Pool, readValue, restValue } from "./pool.js";

/** Molecules of one pool that are all in one state. */
export interface Group {
  readonly pool: Pool;
  readonly values: readonly number[];
  readonly count: number;
}

/** The input values that a key such as `A,B` or `colour:2` stands for, by column. */
function inputValues(pool: Pool, key: string): Map<number, number> {
  const inputs = pool.fields.filter((field) => field.input);
  const names = inputs.map((field) => field.name);
  const entries = key.split(",").map((part): [number, number] => {
    const [name, written] = part.split(":").map((piece) => piece.trim());
    const field = inputs.find((each) => each.name === name);
    if (!field) {
      const listed = names.length > 0 ? `its inputs are ${names.join(", ")}` : "it declares none `as input`";
      fail(`the program has no input ${name}`, { hint: didYouMean(name, names) ?? listed });
    }
    const value = readValue(field, written ?? (field.kind === "flag" ? "on" : "?"));
    if (value === undefined || written === "") {
      fail(`input ${name} needs a value in ${describeDomain(field)}`, {
        hint: `write --input ${name}:VALUE=COUNT`,
      });
    }
    return [columnOf(pool, name), value];
  });
  return new Map(entries);
}

function startGroup(pool: Pool, given: ReadonlyMap<number, number>, count: number): Group {
  const inputs = pool.fields.map(
    (field, column) =>
      given.get(column) ?? (typeof field.start === "number" ? field.start : restValue(field)),
  );
  const values = pool.fields.map(
    (field, column) => given.get(column) ?? onMolecule(pool, field.start)(inputs),
  );
  return { pool, values, count };
}

/** Takes the pool's seeds out of its first groups. */
function withSeeds(pool: Pool, groups: readonly Group[]): readonly Group[] {
  if (!pool.seed) return groups;
  const column = columnOf(pool, pool.seed.flag);
  let wanted = pool.seed.count;
  return groups.flatMap((group) => {
    const taken = Math.min(wanted, group.count);
    wanted -= taken;
    return [
      { pool, values: group.values.with(column, 1), count: taken },
      { ...group, count: group.count - taken },
    ];
  });
}

/** Every pool's n molecules at time 0. Agents that `inputs` leaves over have no input. */
export function startMixture(
  pools: readonly Pool[],
  n: number,
  inputs: Readonly<Record<string, number>>,
): Group[] {
  return pools
    .flatMap((pool) => {
      const given = pool.name === AGENT ? Object.entries(inputs) : [];
      const groups = given.map(([key, count]) => startGroup(pool, inputValues(pool, key), count));
      const total = groups.reduce((sum, group) => sum + group.count, 0);
      if (total > n) {
        fail(`the inputs name ${total} agents, but n is ${n}`, {
          hint: "groups are disjoint: write A,B=3 for three agents that have both inputs",
        });
      }
      return withSeeds(pool, [...groups, startGroup(pool, new Map(), n - total)]);
    })
    .filter((group) => group.count > 0);
}
