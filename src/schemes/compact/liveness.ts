import { namesIn } from "../../model/expr.js";
import { type Assignment, type Program, type Statement, statementsIn } from "../../model/program.js";
import { fieldsRead, fieldsWritten, type Rule } from "../../model/ruleset.js";
import type { Rescue } from "./rescue.js";
import type { SlotGraph } from "./slot-graph.js";

/** A variable that no statement will read again can be reset, and the states that differed in it merge. */

export function written(rules: readonly Rule[]): string[] {
  return rules.flatMap((rule) => [...fieldsWritten(rule, "first"), ...fieldsWritten(rule, "second")]);
}

function mentioned(statement: Statement): string[] {
  if (statement.kind === "assign")
    return [statement.target, ...statement.choices.flatMap((choice) => namesIn(choice))];
  if (statement.kind === "execute")
    return [...statement.rules.flatMap(fieldsRead), ...written(statement.rules)];
  return statement.kind === "branch" ? namesIn(statement.exists) : [];
}

/** For each sequential thread, the variables that nothing but that thread can see. */
export function privateVariables({ variables, threads, background, expectations }: Program): Set<string>[] {
  const visible = new Set([
    ...variables.filter((field) => field.input || field.output).map((field) => field.name),
    ...expectations.flatMap(({ when, claim }) => [...namesIn(when), ...namesIn(claim)]),
    ...background.flatMap(fieldsRead),
    ...written(background),
  ]);
  const used = threads.map((thread) => new Set(statementsIn(thread.body).flatMap(mentioned)));
  return used.map(
    (own) =>
      new Set(
        [...own].filter(
          (name) => !visible.has(name) && !used.some((other) => other !== own && other.has(name)),
        ),
      ),
  );
}

function liveBefore(assignments: readonly Assignment[], after: ReadonlySet<string>): Set<string> {
  const live = new Set(after);
  for (const { target, choices } of assignments.toReversed()) {
    if (!live.delete(target)) continue;
    for (const name of choices.flatMap((choice) => namesIn(choice))) live.add(name);
  }
  return live;
}

/** The variables whose values matter in each slot. Those in `always` matter everywhere. */
export function liveVariables(
  { slots, edges }: SlotGraph,
  rescues: readonly Rescue[],
  always: readonly string[],
): Set<string>[] {
  const live = slots.map(
    ({ rules, question }) =>
      new Set([
        ...always,
        ...rules.flatMap(fieldsRead),
        ...(question && "exists" in question ? namesIn(question.exists) : []),
      ]),
  );
  const moves = [...edges, ...rescues.map(({ from }) => ({ from, to: 0, assignments: [] }))].toReversed();
  for (let grown = true; grown; ) {
    grown = false;
    for (const { from, to, assignments } of moves) {
      const size = live[from].size;
      for (const name of liveBefore(assignments, live[to])) live[from].add(name);
      grown ||= live[from].size > size;
    }
  }
  return live;
}
