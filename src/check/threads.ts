import type * as Ast from "../../grammar/ast.js";
import { didYouMean } from "../model/diagnostic.js";
import type { Field } from "../model/pool.js";
import type { Thread } from "../model/program.js";
import type { Rule } from "../model/ruleset.js";
import { type Scope, withoutVariables } from "./scope.js";
import { checkBlock, checkRules, lineOf } from "./statements.js";
import { declare } from "./variables.js";

/** What a thread sees of the protocol's variables: those in its `uses` and `reads` lists. */
function grantedScope({ name, uses, reads }: Ast.Thread, globals: Scope): Scope {
  const scope = withoutVariables(
    globals,
    (variable) => `thread ${name.text} does not list ${variable}`,
    "add it to the thread's `uses` or `reads` list",
  );
  const variables = new Map(scope.variables);
  for (const listed of [...uses, ...reads]) {
    const { text, place } = listed;
    const variable = variables.get(text);
    if (!variable) {
      const hint = didYouMean(text, variables.keys()) ?? "declare it on a `var` line above the threads";
      scope.findings.report({ title: `unknown name ${text}`, place, hint });
      variables.set(text, { declared: listed });
    } else if (!variable.hidden) {
      const related = { place: variable.declared.place, label: "first listed here" };
      scope.findings.report({
        title: `thread ${name.text} lists ${text} twice`,
        place,
        related,
        hint: "`uses` already lets a thread read",
      });
    } else {
      variables.set(text, { field: variable.field, declared: listed, readOnly: reads.includes(listed) });
    }
  }
  return { ...scope, variables, thread: name.text };
}

/** A thread is one `repeat:` loop, or one ruleset that always runs. */
export function checkThread(
  thread: Ast.Thread,
  globals: Scope,
  fields: Map<string, Field>,
): { sequential: Thread[]; background: Rule[] } {
  const locals = thread.body.flatMap((statement) => (statement.kind === "var" ? statement.variables : []));
  const scope = declare(locals, grantedScope(thread, globals), thread.name.text, fields);
  const statements = thread.body.filter((statement) => statement.kind !== "var");
  const endless = statements.find(
    (statement) => (statement.kind === "repeat" || statement.kind === "execute") && !statement.bound,
  );
  const stray = statements.find((statement) => statement !== endless);
  if (stray || !endless) {
    scope.findings.report({
      title: stray
        ? "this statement stands outside the thread's `repeat:` loop"
        : `thread ${thread.name.text} does nothing`,
      place: (stray ?? thread.name).place,
      hint: "a thread is its `var` lines and then one `repeat:` or one `execute ruleset:`",
    });
  }
  if (endless?.kind === "repeat") {
    return {
      sequential: [{ name: thread.name.text, ...lineOf(endless), body: checkBlock(endless.body, scope) }],
      background: [],
    };
  }
  return { sequential: [], background: endless?.kind === "execute" ? checkRules(endless.rules, scope) : [] };
}
