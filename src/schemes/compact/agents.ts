import type { Expr } from "../../model/expr.js";
import { type Field, restValue } from "../../model/pool.js";
import type { Assignment } from "../../model/program.js";
import { type Outcome, type Rule, restrict } from "../../model/ruleset.js";
import { agentIn, controlIn, type Wiring } from "./control.js";
import { written } from "./liveness.js";
import { effectsOf } from "./moves.js";
import type { Rescue } from "./rescue.js";
import type { SlotGraph } from "./slot-graph.js";

/** All that is known about one sequential thread. */
export interface ThreadPlan {
  readonly graph: SlotGraph;
  readonly wiring: Wiring;
  readonly rescues: readonly Rescue[];
  /** The variables that matter in each slot. */
  readonly live: readonly ReadonlySet<string>[];
}

function moveOutcomes(
  { graph, wiring, live }: ThreadPlan,
  variables: readonly Field[],
  from: number,
  to: number,
  assignments: readonly Assignment[],
): Outcome[] {
  const inUse = new Set([...live[from], ...written(graph.slots[from].rules)]);
  const merged = new Map<string, Outcome>();
  for (const { probability, values } of effectsOf(assignments)) {
    const first: Record<string, Expr> = { [wiring.agentSlot]: to };
    for (const field of variables) {
      const value = live[to].has(field.name)
        ? values.get(field.name)
        : inUse.has(field.name)
          ? restValue(field)
          : undefined;
      if (value !== undefined && value !== field.name) first[field.name] = value;
    }
    const key = JSON.stringify(first);
    merged.set(key, { probability: probability + (merged.get(key)?.probability ?? 0), first, second: {} });
  }
  return [...merged.values()];
}

/** Agents follow the control pool from slot to slot, and run a slot's rules with others in the same slot. */
export function agentRules(plan: ThreadPlan, variables: readonly Field[]): Rule[] {
  const { graph, wiring, rescues } = plan;
  const move = (
    purpose: string,
    from: number,
    signal: number,
    to: number,
    assignments: readonly Assignment[],
  ): Rule => ({
    origin: { layer: wiring.thread, line: (assignments[0] ?? graph.slots[from]).line, purpose },
    rate: 1,
    first: agentIn(wiring, from),
    second: controlIn(wiring, signal),
    outcomes: moveOutcomes(plan, variables, from, to, assignments),
  });
  return [
    ...graph.slots.flatMap(({ rules }, slot) =>
      rules.map((rule) => restrict(rule, agentIn(wiring, slot).guard)),
    ),
    ...graph.edges.map(({ from, to, assignments }) =>
      move(`follow to slot ${to}`, from, to, to, assignments),
    ),
    ...rescues.flatMap(({ from, signals }) =>
      signals.map((signal) => move("pick up a stray", from, signal, 0, [])),
    ),
  ];
}
