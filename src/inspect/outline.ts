import type { Program } from "../model/program.js";
import type { Itinerary } from "../model/protocol.js";
import type { ThreadPlan } from "../schemes/compact/agents.js";
import { planThreads } from "../schemes/compact/compact.js";
import type { Edge } from "../schemes/compact/slot-graph.js";
import { dimensionsOf } from "../schemes/paper/paper.js";
import { childrenOf, heightOf, isLoop, precompile, type Tree } from "../schemes/paper/precompile.js";

/** What a scheme made of each thread's control flow, as lines of text. */

function edgeText({ to, answer, assignments, tokens }: Edge, loops: boolean): string {
  const condition =
    answer === undefined
      ? ""
      : `${(loops ? ["timer out", "timer running"] : ["no", "yes"])[Number(answer)]} `;
  const actions = [
    ...tokens.filter(({ entering }) => entering).map(() => "start a timer"),
    ...assignments.map(({ text }) => text),
  ];
  return `      ${condition}→ ${to}${actions.length > 0 ? `   ${actions.join("; ")}` : ""}`;
}

function slotLines({ graph, wiring, rescues, live }: ThreadPlan): string[] {
  return [
    `Slots of thread ${wiring.thread}`,
    ...graph.slots.flatMap(({ colour, line, label, question }, slot) => [
      `  ${String(slot).padEnd(3)} colour ${colour}, line ${line}: ${label}   [keeps ${[...live[slot]].join(", ") || "nothing"}]`,
      ...graph.edges
        .filter(({ from }) => from === slot)
        .map((edge) => edgeText(edge, question !== undefined && "token" in question)),
      ...rescues
        .filter(({ from }) => from === slot)
        .map(({ signals }) => `      a stray agent → 0, on meeting control in slot ${signals.join(" or ")}`),
    ]),
  ];
}

export function slotGraphs(program: Program): string[][] {
  return planThreads(program).map(slotLines);
}

function treeLines(tree: Tree, path: string, indent: string): string[] {
  return childrenOf(tree).flatMap((child, at) => {
    const here = `${path}${at + 1}`;
    if (isLoop(child)) return [`${indent}${here}  loop`, ...treeLines(child, `${here}.`, `${indent}  `)];
    return [
      `${indent}${here}  ${child.line ? `line ${child.line}: ` : ""}${child.labels.join("  ‖  ") || "nil"}`,
    ];
  });
}

export function precompiledTrees(program: Program): string[][] {
  const threads = program.threads.map(precompile);
  return threads.map(({ thread, root }) => [
    `Precompiled tree of thread ${thread.name}: ${heightOf(root)} clock(s), each counting modulo ${dimensionsOf(program, threads, "eliminate").modulus}`,
    ...treeLines(root, "", "  "),
  ]);
}

/** What an export keeps of either. */
export function itineraryLines({ thread, slots }: Itinerary): string[] {
  return [
    `Slots of thread ${thread}`,
    ...slots.map(
      ({ label, line, next }, slot) =>
        `  ${String(slot).padEnd(3)} ${line ? `line ${line}: ` : ""}${label}   → ${next.join(", ")}`,
    ),
  ];
}
