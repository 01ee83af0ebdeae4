import type * as Ast from "../../grammar/ast.js";
import { didYouMean, fail } from "../model/diagnostic.js";
import { ON } from "../model/expr.js";
import { LIMITS } from "../model/limits.js";
import { type Domain, type Field, FLAG, restValue, sizeOf } from "../model/pool.js";
import { type Scope, type Variable, withoutVariables } from "./scope.js";
import { constant, valueFor } from "./terms.js";
import { checkRange } from "./writes.js";

const ROLES = ["input", "output"];
const LARGEST_VALUE = 1e9;

export function declaredTwice(name: Ast.Name, earlier: Ast.Name): never {
  return fail(`${name.text} is declared twice`, {
    place: name.place,
    related: { place: earlier.place, label: "first declared here" },
    hint: "rename one of the two",
  });
}

export function domainOf({ name, range, labels }: Ast.Variable, scope: Scope): Domain {
  if (labels) {
    const seen = new Map<string, Ast.Name>();
    for (const label of labels) {
      const earlier = seen.get(label.text);
      if (earlier) declaredTwice(label, earlier);
      seen.set(label.text, label);
    }
    return { kind: "enum", min: 0, max: labels.length - 1, labels: [...seen.keys()] };
  }
  if (!range) return FLAG;
  const domain: Domain = {
    kind: "integer",
    min: constant(range.low, scope),
    max: constant(range.high, scope),
  };
  const details = {
    place: name.place,
    hint: "a range reads `low..high`, and every value multiplies the agents' states",
  };
  if (domain.min > domain.max) fail(`the range ${domain.min}..${domain.max} is empty`, details);
  if (sizeOf(domain) > LIMITS.valuesPerVariable)
    fail(`${name.text} has more values than the limit of ${LIMITS.valuesPerVariable}`, details);
  if (Math.max(-domain.min, domain.max) > LARGEST_VALUE)
    fail(`${name.text} has values beyond ±${LARGEST_VALUE}`, details);
  return domain;
}

function rolesOf({ roles }: Ast.Variable, scope: Scope): Pick<Field, "input" | "output"> {
  for (const { text, place } of roles) {
    if (!ROLES.includes(text))
      fail(`unknown role ${text}`, {
        place,
        hint: didYouMean(text, ROLES) ?? "write `as input` or `as output`",
      });
    if (scope.thread)
      fail(`a thread's own variable cannot be an ${text}`, { place, hint: "declare it above the threads" });
  }
  return Object.fromEntries(roles.map(({ text }) => [text, true]));
}

function withStart(field: Field, start: Ast.Term, scope: Scope): Field {
  const inputsOnly = withoutVariables(
    scope,
    (name) => `the start value of ${field.name} cannot read ${name}`,
    "a start value is a constant or, for a variable that is no input itself, a formula over the inputs",
    (variable) => !field.input && variable.field?.input === true && !variable.hidden,
  );
  const value = valueFor(field, start, inputsOnly);
  checkRange(field, value, ON, start.place, scope);
  return { ...field, start: value };
}

/** `scope` with the declared variables added. Their fields are also entered in `fields`. */
export function declare(
  declarations: readonly Ast.Variable[],
  scope: Scope,
  layer: string,
  fields: Map<string, Field>,
): Scope {
  const variables = new Map<string, Variable>(scope.variables);
  const inner = { ...scope, variables };
  const enter = (declared: Ast.Name, field: Field): void => {
    variables.set(declared.text, { declared, field });
    fields.set(field.name, field);
  };
  for (const declaration of declarations) {
    const { name } = declaration;
    scope.findings.attempt(name.place, () => {
      const earlier = variables.get(name.text);
      if (earlier) declaredTwice(name, earlier.declared);
      if (scope.constants.has(name.text) && name.text !== "c")
        fail(`${name.text} is already a parameter`, { hint: "rename one of the two" });
      variables.set(name.text, { declared: name });
      const domain = domainOf(declaration, scope);
      // Two threads may each have a K of their own.
      const unique = fields.has(name.text) ? `${layer}.${name.text}` : name.text;
      enter(name, {
        name: unique,
        ...domain,
        start: restValue(domain),
        layer,
        ...rolesOf(declaration, scope),
      });
    });
  }
  for (const { name, start, labels = [] } of declarations) {
    for (const label of labels) {
      if (!variables.has(label.text) && !scope.constants.has(label.text)) continue;
      if (label.text !== "c")
        scope.findings.report({
          title: `the label ${label.text} is also a variable or a parameter`,
          place: label.place,
          hint: "rename one of the two",
        });
    }
    const { field, declared } = variables.get(name.text) ?? {};
    if (start && field && declared === name)
      scope.findings.attempt(start.place, () => enter(name, withStart(field, start, inner)));
  }
  return inner;
}
