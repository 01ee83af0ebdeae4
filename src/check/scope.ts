import type * as Ast from "../../grammar/ast.js";
import type { Domains } from "../model/cases.js";
import type { Side } from "../model/expr.js";
import type { Field } from "../model/pool.js";
import type { Findings } from "./findings.js";

export interface Variable {
  /** Undefined if the declaration has an error. */
  readonly field?: Field;
  readonly declared: Ast.Name;
  /** Why it may not be read here. */
  readonly hidden?: { readonly title: string; readonly hint: string };
  readonly readOnly?: boolean;
}

/** What names mean at one place in a program. */
export interface Scope {
  readonly findings: Findings;
  readonly constants: ReadonlyMap<string, number>;
  readonly variables: ReadonlyMap<string, Variable>;
  readonly domains: Domains;
  readonly thread?: string;
  /** Where `first.v` and `second.v` may stand: the molecule that a bare name means, if any. */
  readonly meeting?: Side | "either";
  /** In an expectation: the scope inside `count`, `all` and `none`. */
  readonly agents?: Scope;
  /** In a rate, a weight, a bound or a parameter: fractions are allowed, and `/` does not round. */
  readonly real?: boolean;
}

/** The same scope with every variable out of reach. */
export function withoutVariables(
  scope: Scope,
  title: (name: string) => string,
  hint: string,
  keep: (variable: Variable) => boolean = () => false,
): Scope {
  const variables = new Map(scope.variables);
  for (const [name, variable] of variables) {
    if (!keep(variable)) variables.set(name, { ...variable, hidden: { title: title(name), hint } });
  }
  return { ...scope, variables };
}
