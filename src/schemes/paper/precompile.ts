import { and, type Expr, not, OFF, ON } from "../../model/expr.js";
import { AGENT, type Field, FLAG } from "../../model/pool.js";
import type { Assignment, Statement, Thread } from "../../model/program.js";
import { type Origin, type Rule, restrict } from "../../model/ruleset.js";

/** Section 4 of the paper: a thread becomes a tree of loops with a ruleset at each leaf. */

export interface Leaf {
  readonly labels: readonly string[];
  readonly line?: number;
  readonly rules: readonly Rule[];
}

/** A loop is the list of its children. */
export type Tree = Leaf | readonly Tree[];

export interface Precompiled {
  readonly thread: Thread;
  /** The children of the outer `repeat:`. */
  readonly root: readonly Tree[];
  /** The triggers K and the flags Z that the tree's rules add to every agent. */
  readonly fields: readonly Field[];
}

const NIL: Leaf = { labels: [], rules: [] };

export const isLoop = (tree: Tree): tree is readonly Tree[] => Array.isArray(tree);

/** A leaf where a loop is wanted is a loop around that leaf. */
export const childrenOf = (tree: Tree): readonly Tree[] => (isLoop(tree) ? tree : [tree]);

export function heightOf(tree: Tree): number {
  return isLoop(tree) ? 1 + Math.max(...tree.map(heightOf)) : 0;
}

export function widthOf(tree: Tree): number {
  return isLoop(tree) ? Math.max(tree.length, ...tree.map(widthOf)) : 1;
}

function guarded(tree: Tree, condition: Expr): Tree {
  return isLoop(tree)
    ? tree.map((child) => guarded(child, condition))
    : { ...tree, rules: tree.rules.map((rule) => restrict(rule, condition)) };
}

/** Pads two blocks to one shape, and runs each pair of leaves as one. */
function overlay(a: readonly Tree[], b: readonly Tree[]): Tree[] {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, at) => {
    const [left = NIL, right = NIL] = [a[at], b[at]];
    if (isLoop(left) || isLoop(right)) return overlay(childrenOf(left), childrenOf(right));
    return {
      labels: [...left.labels, ...right.labels],
      line: left.line ?? right.line,
      rules: [...left.rules, ...right.rules],
    };
  });
}

export function precompile(thread: Thread): Precompiled {
  const fields: Field[] = [];
  const flag = (letter: string, line: number): string => {
    const name = `${thread.name}:${letter}${line}`;
    fields.push({
      name,
      ...FLAG,
      start: OFF,
      layer: thread.name,
      recovers: true,
      tags: ["", `${letter}${line}`],
    });
    return name;
  };
  const origin = (line: number, purpose: string): Origin => ({ layer: thread.name, line, purpose });
  const agent = (guard: Expr): Rule["first"] => ({ pool: AGENT, guard });

  /** One leaf arms a trigger on every agent, and the next spends it on the assignment. */
  const assignment = ({ target, choices, line, text }: Omit<Assignment, "kind">): Leaf[] => {
    const trigger = flag("K", line);
    const arm = { probability: 1, first: { [trigger]: ON }, second: {} };
    const outcomes = choices.map((choice) => ({
      probability: 1 / choices.length,
      first: { [target]: choice, [trigger]: OFF },
      second: {},
    }));
    return [
      {
        labels: [`arm ${text}`],
        line,
        rules: [
          { origin: origin(line, "arm the trigger"), rate: 1, first: agent(not(trigger)), outcomes: [arm] },
        ],
      },
      {
        labels: [text],
        line,
        rules: [{ origin: origin(line, "assign"), rate: 1, first: agent(trigger), outcomes }],
      },
    ];
  };

  const branch = ({ exists, yes, no, line, text }: Statement & { kind: "branch" }): Tree[] => {
    const Z = flag("Z", line);
    // The paper's (X) + (.) and (Z) + (.), less the meetings in which they change nothing.
    const spread = (purpose: string, first: Expr, second: Expr): Rule => ({
      origin: origin(line, purpose),
      rate: 1,
      first: agent(first),
      second: agent(second),
      outcomes: [{ probability: 1, first: { [Z]: ON }, second: { [Z]: ON } }],
    });
    const rules = [
      spread("find an agent", and(exists, not(Z)), ON),
      spread("find an agent", and(exists, Z), not(Z)),
      spread("spread the answer", Z, not(Z)),
    ];
    const reset = assignment({ target: Z, choices: [OFF], line, text: `Z${line} := off` });
    const [then, otherwise] = [guarded(block(yes), Z), guarded(block(no), not(Z))];
    return [...reset, { labels: [text], line, rules }, ...overlay(childrenOf(then), childrenOf(otherwise))];
  };

  const block = (statements: readonly Statement[]): Tree[] =>
    statements.flatMap((statement): Tree[] => {
      if (statement.kind === "assign") return assignment(statement);
      if (statement.kind === "branch") return branch(statement);
      if (statement.kind === "loop") return [block(statement.body)];
      return [{ labels: [statement.text], line: statement.line, rules: statement.rules }];
    });

  return { thread, root: block(thread.body), fields };
}

/** Each leaf with its time path: which child it is at each level, outermost first, counted from 1. */
export function leavesOf(tree: Tree, height: number): { path: number[]; leaf: Leaf }[] {
  if (height === 0 && !isLoop(tree)) return [{ path: [], leaf: tree }];
  return childrenOf(tree).flatMap((child, at) =>
    leavesOf(child, height - 1).map(({ path, leaf }) => ({ path: [at + 1, ...path], leaf })),
  );
}
