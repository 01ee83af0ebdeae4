import { type SlotGraph, successors } from "./slot-graph.js";

/** An agent in slot `from` goes back to the head of the outer loop when it meets control in a `signal` slot. */
export interface Rescue {
  readonly from: number;
  readonly signals: readonly number[];
}

/** Whether the control pool can go once round the outer loop without entering any of `awaited`. */
function avoidable(next: readonly number[][], awaited: readonly number[]): boolean {
  if (awaited.includes(0)) return false;
  const seen = new Set([0]);
  for (const slot of seen) {
    if (next[slot].includes(0)) return true;
    for (const to of next[slot]) if (!awaited.includes(to)) seen.add(to);
  }
  return false;
}

/**
 * An agent that has fallen out of step waits for a successor of its slot. Where that may never come,
 * it needs another way on. The head itself cannot be the signal just after the head, as it is still
 * emptying while agents arrive there; the head's other successor serves instead.
 */
export function rescues(graph: SlotGraph): Rescue[] {
  const next = successors(graph);
  return next.flatMap((awaited, from) => {
    if (!avoidable(next, awaited)) return [];
    return [{ from, signals: next[0].includes(from) ? next[0].filter((slot) => slot !== from) : [0] }];
  });
}
