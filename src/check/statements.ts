import type * as Ast from "../../grammar/ast.js";
import { fail } from "../model/diagnostic.js";
import { ON } from "../model/expr.js";
import { valuesOf } from "../model/pool.js";
import type { Assignment, Statement } from "../model/program.js";
import type { Rule } from "../model/ruleset.js";
import { checkRule } from "./rules.js";
import type { Scope } from "./scope.js";
import { condition, constant, fieldNamed, positive, valueFor } from "./terms.js";
import { checkRange, checkWritable } from "./writes.js";

const HIGHEST_POWER = 8;

export function lineOf({ place }: Ast.Located): { line: number; text: string } {
  return {
    line: place.line,
    text:
      place.excerpt?.slice(place.column - 1, place.column - 1 + place.length).replace(/\s*#.*|\s+$/, "") ??
      "",
  };
}

export function checkRules(rules: readonly Ast.Rule[], scope: Scope): Rule[] {
  return rules.flatMap((rule) => scope.findings.attempt(rule.place, () => checkRule(rule, scope)) ?? []);
}

function checkAssignment(statement: Ast.Statement & { kind: "assign" }, scope: Scope): Assignment {
  const field = fieldNamed(statement.target, scope);
  checkWritable(statement.target.text, statement.target.place, scope);
  const choices =
    statement.choices === "any"
      ? valuesOf(field)
      : statement.choices.map((term) => {
          const value = valueFor(field, term, scope);
          checkRange(field, value, ON, term.place, scope);
          return value;
        });
  return { kind: "assign", ...lineOf(statement), target: field.name, choices };
}

/** `(c ln n)^k` is one bounded statement inside k − 1 loops. */
function bounded(
  statement: Ast.Located,
  bound: Ast.Bound,
  scope: Scope,
  innermost: (factor: number) => Statement,
): Statement {
  const factor = positive(bound.factor, scope);
  const power = bound.power ? constant(bound.power, scope) : 1;
  if (power < 1 || power > HIGHEST_POWER) {
    fail(`the power is ${power}, but must lie between 1 and ${HIGHEST_POWER}`, {
      place: bound.place,
      hint: "each power is one nested loop",
    });
  }
  let nested = innermost(factor);
  for (let level = 1; level < power; level++)
    nested = { kind: "loop", ...lineOf(statement), passes: factor, body: [nested] };
  return nested;
}

function checkStatement(statement: Ast.Statement, scope: Scope): Statement {
  const { place } = statement;
  const line = lineOf(statement);
  switch (statement.kind) {
    case "var":
      return fail("a variable cannot be declared inside a block", {
        place,
        hint: "move this line to the top of the thread",
      });
    case "assign":
      return checkAssignment(statement, scope);
    case "exists": {
      const exists = scope.findings.attempt(place, () => condition(statement.condition, scope)) ?? ON;
      return {
        kind: "branch",
        ...line,
        exists,
        yes: checkBlock(statement.yes, scope),
        no: checkBlock(statement.no, scope),
      };
    }
    case "execute": {
      const rules = checkRules(statement.rules, scope);
      if (!statement.bound) {
        fail("`execute ruleset:` never ends, so it cannot stand inside a loop", {
          place,
          hint: "write `execute for >= c ln n rounds ruleset:`, or give it a thread of its own",
        });
      }
      return bounded(statement, statement.bound, scope, (rounds) => ({
        kind: "execute",
        ...line,
        rounds,
        rules,
      }));
    }
    case "repeat": {
      const body = checkBlock(statement.body, scope);
      if (!statement.bound)
        fail("`repeat:` never ends, so it can only be a thread's outermost loop", {
          place,
          hint: "write `repeat >= c ln n times:`",
        });
      return bounded(statement, statement.bound, scope, (passes) => ({
        kind: "loop",
        ...line,
        passes,
        body,
      }));
    }
  }
}

export function checkBlock(block: readonly Ast.Statement[], scope: Scope): Statement[] {
  return block.flatMap(
    (statement) => scope.findings.attempt(statement.place, () => checkStatement(statement, scope)) ?? [],
  );
}
