import type { Expr } from "./expr.js";
import type { Field } from "./pool.js";
import type { Expectation } from "./protocol.js";
import type { Rule } from "./ruleset.js";

interface Line {
  readonly line: number;
  /** The statement's first line, as the author wrote it. */
  readonly text: string;
}

/** Each agent takes one of `choices`, uniformly at random. A plain assignment has one. */
export interface Assignment extends Line {
  readonly kind: "assign";
  readonly target: string;
  readonly choices: readonly Expr[];
}

/** Runs its rules for at least `rounds`·ln n rounds. */
export interface Execute extends Line {
  readonly kind: "execute";
  readonly rounds: number;
  readonly rules: readonly Rule[];
}

export interface Branch extends Line {
  readonly kind: "branch";
  readonly exists: Expr;
  readonly yes: readonly Statement[];
  readonly no: readonly Statement[];
}

/** Runs its body at least `passes`·ln n times. */
export interface Loop extends Line {
  readonly kind: "loop";
  readonly passes: number;
  readonly body: readonly Statement[];
}

export type Statement = Assignment | Execute | Branch | Loop;

/** A thread that repeats its body for ever. */
export interface Thread extends Line {
  readonly name: string;
  readonly body: readonly Statement[];
}

/** A program that has passed every check. Its terms name fields of the agent pool. */
export interface Program {
  readonly name: string;
  readonly variables: readonly Field[];
  readonly threads: readonly Thread[];
  /** The rules of every `execute ruleset:` thread. */
  readonly background: readonly Rule[];
  readonly expectations: readonly Expectation[];
  /** The value of `c` in its bounds. */
  readonly c: number;
}

/** Every statement of a block, at any depth, in source order. */
export function statementsIn(block: readonly Statement[]): Statement[] {
  return block.flatMap((statement) => {
    if (statement.kind === "loop") return [statement, ...statementsIn(statement.body)];
    if (statement.kind === "branch") return [statement, ...statementsIn([...statement.yes, ...statement.no])];
    return [statement];
  });
}

/** The multiple of ln n rounds for which every tick must hold the agents together. */
export function tickConstant({ threads, c }: Program): number {
  const statements = threads.flatMap((thread) => statementsIn(thread.body));
  return statements.reduce((most, each) => Math.max(most, each.kind === "execute" ? each.rounds : 0), c);
}

/** How deep the program's bounded loops are nested. */
export function loopDepth({ threads }: Program): number {
  const depth = (block: readonly Statement[]): number =>
    block.reduce((deepest, statement) => {
      if (statement.kind === "loop") return Math.max(deepest, 1 + depth(statement.body));
      return statement.kind === "branch"
        ? Math.max(deepest, depth(statement.yes), depth(statement.no))
        : deepest;
    }, 0);
  return depth(threads.flatMap((thread) => thread.body));
}
