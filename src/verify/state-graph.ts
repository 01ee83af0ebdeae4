import { fail } from "../model/diagnostic.js";
import { type Network, netChange, stoichiometry } from "../model/network.js";

/** A state is a string of character pairs, a species and its count, in order of species. */
export type StateKey = string;

const LARGEST_CODE = 0xffff;

export function decode(key: StateKey): Map<number, number> {
  const counts = new Map<number, number>();
  for (let at = 0; at < key.length; at += 2) counts.set(key.charCodeAt(at), key.charCodeAt(at + 1));
  return counts;
}

/** The state after a change, which is given in order of species. */
function changed(key: StateKey, change: readonly (readonly [number, number])[]): StateKey {
  const codes: number[] = [];
  let at = 0;
  for (const [species, amount] of change) {
    for (; at < key.length && key.charCodeAt(at) < species; at += 2)
      codes.push(key.charCodeAt(at), key.charCodeAt(at + 1));
    let count = amount;
    if (key.charCodeAt(at) === species) {
      count += key.charCodeAt(at + 1);
      at += 2;
    }
    if (count > LARGEST_CODE || species > LARGEST_CODE)
      fail(`verify handles at most ${LARGEST_CODE} species, and as many molecules of each`, {
        hint: "verify is for tiny n, such as -n 3",
      });
    if (count > 0) codes.push(species, count);
  }
  for (; at < key.length; at++) codes.push(key.charCodeAt(at));
  return String.fromCharCode(...codes);
}

/** Every state that a network can reach, in breadth-first order, so that `parents` gives shortest paths. */
export interface StateGraph {
  readonly states: readonly StateKey[];
  /** The states that follow state s are `targets[from[s]]` up to `targets[from[s + 1]]`. */
  readonly from: readonly number[];
  readonly targets: Int32Array;
  readonly parents: readonly number[];
}

function doubled(array: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}

export function stateGraph({ species, reactions }: Network, mostStates: number): StateGraph {
  const NONE = -1;
  const pairKey = (a: number, b: number): number => (a + 1) * (species.length + 1) + b + 1;
  const byPair = new Map<number, { needs: [number, number][]; change: [number, number][] }[]>();
  for (const reaction of reactions) {
    const needs = [...stoichiometry(reaction.reactants)].sort(([a], [b]) => a - b);
    const key = pairKey(needs[0]?.[0] ?? NONE, needs[1]?.[0] ?? NONE);
    const move = { needs, change: [...netChange(reaction)].sort(([a], [b]) => a - b) };
    if (!byPair.get(key)?.push(move)) byPair.set(key, [move]);
  }

  const states = [
    changed(
      "",
      species.flatMap(({ count }, index) => (count > 0 ? [[index, count] as const] : [])),
    ),
  ];
  const known = new Map([[states[0], 0]]);
  const graph = { states, from: [0], targets: new Int32Array(1024), parents: [NONE] };
  let edges = 0;
  for (const [current, key] of states.entries()) {
    const counts = decode(key);
    const present = [...counts.keys()];
    const pairs = [
      pairKey(NONE, NONE),
      ...present.flatMap((a, at) => [NONE, ...present.slice(at + 1)].map((b) => pairKey(a, b))),
    ];
    for (const pair of pairs) {
      for (const { needs, change } of byPair.get(pair) ?? []) {
        if (needs.some(([each, copies]) => (counts.get(each) ?? 0) < copies)) continue;
        const next = changed(key, change);
        let target = known.get(next);
        if (target === undefined) {
          target = states.push(next) - 1;
          known.set(next, target);
          graph.parents.push(current);
        }
        if (edges === graph.targets.length) graph.targets = doubled(graph.targets);
        graph.targets[edges++] = target;
      }
    }
    graph.from.push(edges);
    if (states.length > mostStates)
      fail(`there are more states than the limit of ${mostStates} (--max-states)`, {
        hint: "verify is for tiny n, such as -n 3",
      });
  }
  return graph;
}

/**
 * A fair execution ends up in a strongly connected component that nothing leaves, and visits all of it
 * for ever. Gives each state in such a component that component's number, and every other state 0.
 * This is Tarjan's algorithm, with a stack of its own.
 */
export function finalComponents({ states, from, targets }: StateGraph): Int32Array {
  const order = new Int32Array(states.length);
  const lowest = new Int32Array(states.length);
  const cursor = Int32Array.from(from);
  const [finished, leaks] = [0, 1].map(() => new Uint8Array(states.length));
  const components = new Int32Array(states.length);
  const [path, open] = [[0], [0]];
  let visited = 1;
  order[0] = lowest[0] = 1;
  while (path.length > 0) {
    const state = path[path.length - 1];
    if (cursor[state] < from[state + 1]) {
      const target = targets[cursor[state]];
      if (order[target] === 0) {
        order[target] = lowest[target] = ++visited;
        path.push(target);
        open.push(target);
        continue;
      }
      if (finished[target]) leaks[state] = 1;
      else lowest[state] = Math.min(lowest[state], lowest[target]);
      cursor[state]++;
      continue;
    }
    path.pop();
    if (lowest[state] < order[state]) continue;
    const component = open.splice(open.lastIndexOf(state));
    const closed = component.every((member) => !leaks[member]);
    for (const member of component) {
      finished[member] = 1;
      components[member] = closed ? order[state] : 0;
    }
  }
  return components;
}
