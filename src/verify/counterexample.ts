import { equation, type Network, netChange, stoichiometry } from "../model/network.js";
import { decode, finalComponents, type StateGraph, type StateKey } from "./state-graph.js";

/** A shortest execution after which no fair one can have its expectations hold for good. */
export interface Counterexample {
  readonly expectation: string;
  readonly start: Record<string, number>;
  readonly steps: readonly string[];
  readonly end: Record<string, number>;
  /** Whether the last step loses a right answer, as it then will for ever. Otherwise none can be reached again. */
  readonly lost: boolean;
}

/** A reaction that takes one state to the other. */
function stepBetween(network: Network, before: Map<number, number>, after: Map<number, number>): string {
  const reaction = network.reactions.find((each) => {
    const change = netChange(each);
    const fits = (species: number): boolean =>
      (after.get(species) ?? 0) - (before.get(species) ?? 0) === (change.get(species) ?? 0);
    return (
      [...stoichiometry(each.reactants)].every(([species, copies]) => (before.get(species) ?? 0) >= copies) &&
      [...before.keys(), ...after.keys(), ...change.keys()].every(fits)
    );
  });
  if (!reaction) throw new Error("no reaction joins two neighbouring states");
  return equation(network, reaction);
}

/** `brokenIn` names an expectation that a state breaks. */
export function shortestCounterexample(
  network: Network,
  graph: StateGraph,
  brokenIn: (state: StateKey) => string | undefined,
): Counterexample | undefined {
  const { states, from, targets, parents } = graph;
  const components = finalComponents(graph);
  const broken = states.map((state, at) => (components[at] ? brokenIn(state) : undefined));
  const canHold = new Set(components.filter((_, at) => broken[at] === undefined));

  // States are in breadth-first order, so the first of each kind is the nearest.
  const pathTo = (end: number): number[] => {
    const path = [end];
    while (path[0] > 0) path.unshift(parents[path[0]]);
    return path;
  };
  const lossFrom = (state: number): number | undefined =>
    targets.subarray(from[state], from[state + 1]).find((next) => broken[next] !== undefined);
  const hopeless = components.findIndex((component) => component > 0 && !canHold.has(component));
  const losing = components.findIndex(
    (component, state) => component > 0 && broken[state] === undefined && lossFrom(state) !== undefined,
  );
  const candidates = [
    ...(hopeless < 0 ? [] : [{ path: pathTo(hopeless), lost: false }]),
    ...(losing < 0 ? [] : [{ path: [...pathTo(losing), lossFrom(losing) ?? 0], lost: true }]),
  ];
  const [shortest] = candidates.sort((a, b) => a.path.length - b.path.length);
  if (!shortest) return undefined;

  const visited = shortest.path.map((state) => decode(states[state]));
  const byId = (counts: Map<number, number>): Record<string, number> =>
    Object.fromEntries([...counts].map(([index, count]) => [network.species[index].id, count]));
  return {
    expectation: broken[shortest.path[visited.length - 1]] ?? "",
    start: byId(visited[0]),
    steps: visited.slice(1).map((after, at) => stepBetween(network, visited[at], after)),
    end: byId(visited[visited.length - 1]),
    lost: shortest.lost,
  };
}
