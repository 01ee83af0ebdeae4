import type * as Ast from "../../grammar/ast.js";
import { didYouMean, fail } from "../model/diagnostic.js";
import { describeDomain, type Field, FLAG, readValue } from "../model/pool.js";
import type { Program } from "../model/program.js";
import type { Settings } from "../model/protocol.js";
import { checkExpectation } from "./expectations.js";
import { Findings } from "./findings.js";
import { firstOfEach, type ImportResolver, parseWithImports, type Source } from "./imports.js";
import type { Scope } from "./scope.js";
import { constant } from "./terms.js";
import { checkThread } from "./threads.js";
import { declare, declaredTwice, domainOf } from "./variables.js";

export const DEFAULT_C = 4;
const SHARED_LAYER = "shared variables";

export interface CheckOptions extends Partial<Pick<Settings, "c" | "params" | "start">> {
  readonly resolveImport?: ImportResolver;
}

function checkDistinct(names: readonly Ast.Name[], findings: Findings): void {
  const seen = new Map<string, Ast.Name>();
  for (const name of names) {
    const earlier = seen.get(name.text);
    if (earlier) findings.attempt(name.place, () => declaredTwice(name, earlier));
    else seen.set(name.text, name);
  }
}

function withParameters(
  parameters: readonly Ast.Parameter[],
  given: Settings["params"],
  scope: Scope,
): Scope {
  const names = parameters.map(({ name }) => name.text);
  const overrides = new Map(Object.entries(given));
  for (const name of overrides.keys()) {
    if (!names.includes(name))
      fail(`the program has no parameter ${name}`, {
        hint: didYouMean(name, names) ?? "declare it with `param`",
      });
  }
  const constants = new Map(scope.constants);
  checkDistinct(
    parameters.map(({ name }) => name),
    scope.findings,
  );
  for (const { name, value } of parameters) {
    scope.findings.attempt(name.place, () => {
      if (name.text === "c" || name.text === "n")
        fail(`${name.text} cannot be a parameter`, { hint: "c is set with --c, and n with -n" });
      constants.set(
        name.text,
        overrides.get(name.text) ?? constant(value, { ...scope, constants, real: true }),
      );
    });
  }
  scope.findings.throwIfAny();
  return { ...scope, constants };
}

/** An imported file's inputs and outputs are plain variables, unless the importer declares them too. */
function sharedVariables([root, ...imported]: readonly Ast.Program[], scope: Scope): Ast.Variable[] {
  const files = [
    root.variables,
    ...imported.map(({ variables }) => variables.map((variable) => ({ ...variable, roles: [] }))),
  ];
  return firstOfEach(files, (variable, first) => {
    scope.findings.attempt(variable.name.place, () => {
      if (describeDomain(domainOf(variable, scope)) === describeDomain(domainOf(first, scope))) return;
      fail(`${variable.name.text} has other values here than in the file that shares it`, {
        related: { place: first.name.place, label: "also declared here" },
        hint: "give both the same range, or rename one",
      });
    });
  });
}

function overrideStarts(fields: Map<string, Field>, start: Settings["start"]): void {
  for (const [name, written] of Object.entries(start)) {
    const field = fields.get(name);
    if (!field)
      fail(`the program has no variable ${name} to start at ${written}`, {
        hint: didYouMean(name, fields.keys()),
      });
    const value = readValue(field, written);
    if (value === undefined)
      fail(`${name} cannot start at ${written}`, { hint: `its values are ${describeDomain(field)}` });
    fields.set(name, { ...field, start: value });
  }
}

/** Parses and checks a program. Throws a PopcrnError with all the errors that it finds. */
export function checkProgram(
  source: Source,
  { c = DEFAULT_C, params = {}, start = {}, resolveImport }: CheckOptions = {},
): Program {
  const files = parseWithImports(source, resolveImport);
  const [root] = files;
  const findings = new Findings();
  const fields = new Map<string, Field>();
  const empty: Scope = {
    findings,
    constants: new Map([["c", c]]),
    variables: new Map(),
    domains: (name) => fields.get(name) ?? FLAG,
  };
  const constants = withParameters(firstOfEach(files.map((file) => file.parameters)), params, empty);
  const globals = declare(sharedVariables(files, constants), constants, SHARED_LAYER, fields);

  const declared = files.flatMap((file) => file.threads);
  checkDistinct(
    declared.map((thread) => thread.name),
    findings,
  );
  if (declared.length === 0) {
    findings.report({
      title: `protocol ${root.name.text} has no thread`,
      place: root.name.place,
      hint: "add one, as in `thread Main uses L:`",
    });
  }
  const threads = declared.map((thread) => checkThread(thread, globals, fields));
  const expectations = root.expectations.flatMap((expectation) => checkExpectation(expectation, globals));
  findings.throwIfAny();

  overrideStarts(fields, start);
  return {
    name: root.name.text,
    variables: [...fields.values()],
    threads: threads.flatMap((thread) => thread.sequential),
    background: threads.flatMap((thread) => thread.background),
    expectations,
    c,
  };
}
