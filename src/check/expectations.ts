import type * as Ast from "../../grammar/ast.js";
import { parseExpectation } from "../../grammar/parse.js";
import { ON } from "../model/expr.js";
import { type Field, FLAG } from "../model/pool.js";
import type { Expectation } from "../model/protocol.js";
import { Findings } from "./findings.js";
import { type Scope, withoutVariables } from "./scope.js";
import { lineOf } from "./statements.js";
import { condition, forEach } from "./terms.js";

/** One expectation, or one for each value of its index. */
export function checkExpectation(expectation: Ast.Expectation, agents: Scope): Expectation[] {
  const { claim, when, index, place } = expectation;
  const text = lineOf(expectation).text.replace(/^expect\s+/, "");
  const outer = withoutVariables(
    agents,
    (name) => `${name} belongs to one agent, but an expectation speaks of them all`,
    "write all(…), none(…) or count(…)",
  );
  const lower = (scope: Scope): Expectation => ({
    text: index ? `${text}, at ${index.name.text} = ${scope.constants.get(index.name.text)}` : text,
    when: when ? condition(when, scope) : ON,
    claim: condition(claim, scope),
  });
  const scope = { ...outer, agents };
  return agents.findings.attempt(place, () => (index ? forEach(index, scope, lower) : [lower(scope)])) ?? [];
}

/** Checks an expectation that comes from outside a program, against the fields that it may name. */
export function expectationOver(fields: readonly Field[], text: string, label: string): Expectation[] {
  const expectation = parseExpectation(text.replace(/^\s*expect\s/, ""), label);
  const byName = new Map(fields.map((field) => [field.name, field]));
  const findings = new Findings();
  const variables = new Map(
    fields.map((field) => [field.name, { field, declared: { text: field.name, place: expectation.place } }]),
  );
  const checked = checkExpectation(expectation, {
    findings,
    constants: new Map(),
    variables,
    domains: (name) => byName.get(name) ?? FLAG,
  });
  findings.throwIfAny();
  return checked;
}
