import { type Binding, bind, bounds, witness } from "../model/cases.js";
import { fail, type Place } from "../model/diagnostic.js";
import { and, apply, type Expr, or, references } from "../model/expr.js";
import { describeDomain, type Field, spell } from "../model/pool.js";
import type { Scope } from "./scope.js";

/** The checks on anything that gives a variable a value. */

export function checkWritable(name: string, place: Place, scope: Scope): void {
  const variable = scope.variables.get(name);
  if (!variable?.readOnly) return;
  fail(`thread ${scope.thread} writes ${name}, which it only reads`, {
    place,
    related: { place: variable.declared.place, label: "declared read-only here" },
    hint: `move ${name} to the \`uses\` list, or copy it to a local variable`,
  });
}

export function describeCase(bindings: readonly Binding[], scope: Scope): string {
  const described = bindings.map(
    ({ name, side, value }) =>
      `${side ? "the other agent's " : ""}${name} is ${spell(scope.domains(name), value)}`,
  );
  return described.length > 0 ? ` when ${described.join(" and ")}` : "";
}

/** `value` must lie in the range of `field` whenever `given` holds. */
export function checkRange(field: Field, value: Expr, given: Expr, place: Place, scope: Scope): void {
  const [low, high] = bounds(value, scope.domains);
  if (low >= field.min && high <= field.max) return;
  const found = witness(
    and(given, or(apply("<", value, field.min), apply(">", value, field.max))),
    scope.domains,
  );
  if (!found) return;
  const outcome = found.reduce(bind, value);
  const relevant = found.filter(({ name, side }) =>
    references(value).some((each) => each.name === name && each.side === side),
  );
  const becomes = typeof outcome === "number" ? `: it becomes ${outcome}` : "";
  fail(
    `${field.name} can leave its range ${describeDomain(field)}${becomes}${describeCase(relevant, scope)}`,
    {
      place,
      hint: `widen the range, narrow the guard, or write clamp(…, ${field.min}, ${field.max})`,
    },
  );
}
