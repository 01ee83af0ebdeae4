import { type Network, valuesOfSpecies } from "../src/model/network.js";
import { AGENT, identifier, onMolecule, poolNamed, uniqueNames } from "../src/model/pool.js";
import type { Model } from "../src/model/protocol.js";

export interface Observed {
  /** Such as `count_Y_A`. It starts in lower case, and so is no species' id. */
  readonly id: string;
  readonly name: string;
  /** The species whose counts add up to it. */
  readonly members: readonly number[];
}

export function observableIds({ protocol }: Model): string[] {
  const unique = uniqueNames();
  return (protocol?.observables ?? []).map(({ name }) =>
    unique(`count_${identifier(name.replace("-", "m"))}`),
  );
}

export function observedSpecies(model: Model, { pools, species }: Network): Observed[] {
  const ids = observableIds(model);
  return (model.protocol?.observables ?? []).map(({ name, where }, at) => {
    const agents = poolNamed(pools, AGENT);
    const holds = onMolecule(agents, where);
    const members = species.flatMap((each, index) =>
      each.pool === AGENT && holds(valuesOfSpecies(agents, each)) ? [index] : [],
    );
    return { id: ids[at], name, members };
  });
}
