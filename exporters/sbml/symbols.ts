import { fail } from "../../src/model/diagnostic.js";
import { apply, type Expr, operandsOf } from "../../src/model/expr.js";
import { child, type Element } from "./elements.js";
import { type MathScope, parseNumber, readMath } from "./mathml.js";

const MOST_CALLS = 32;
const LARGEST_CALL = 10_000;

function sizeOfTerm(expr: Expr): number {
  return typeof expr === "object"
    ? operandsOf(expr).reduce<number>((sum, operand) => sum + sizeOfTerm(operand), 1)
    : 1;
}

/** What the ids of an SBML model stand for in a kinetic law. */
export class Symbols {
  /** A parameter's value or a compartment's size; NaN if it has none. */
  private readonly values = new Map<string, number>();
  /** A species' id, and the compartment that its amount is divided by if it stands for a concentration. */
  private readonly species = new Map<string, { id: string; compartment?: string }>();
  private readonly functions = new Map<string, Element>();
  private calls = 0;

  private claim(id: string): void {
    if (this.values.has(id) || this.species.has(id) || this.functions.has(id))
      fail(`the id ${id} is used twice`);
  }

  addValue(id: string, text: string | undefined): void {
    this.claim(id);
    this.values.set(id, parseNumber(text));
  }

  addSpecies(id: string, compartment: string | undefined): void {
    this.claim(id);
    this.species.set(id, { id, compartment });
  }

  addFunction(id: string, definition: Element): void {
    this.claim(id);
    const math = child(definition, "math");
    this.functions.set(
      id,
      child(child(math, "semantics") ?? math, "lambda") ?? fail(`function ${id} has no body`),
    );
  }

  valueOf(id: string): number {
    const value =
      this.values.get(id) ?? fail(`${id} is not declared as a parameter, a compartment or a species`);
    return Number.isFinite(value)
      ? value
      : fail(`${id} has no value`, { hint: "give the parameter a value, or the compartment a size" });
  }

  private global(name: string): Expr {
    const species = this.species.get(name);
    if (!species) return this.valueOf(name);
    return species.compartment === undefined
      ? species.id
      : apply("/", species.id, this.valueOf(species.compartment));
  }

  private scope(locals: ReadonlyMap<string, Expr>): MathScope {
    return {
      symbol: (name) => locals.get(name) ?? this.global(name),
      call: (name, operands) => {
        const { children } = this.functions.get(name) ?? fail(`the function ${name} is not declared`);
        const names = children
          .filter((each) => each.name === "bvar")
          .map((each) => child(each, "ci")?.text.trim() ?? "");
        if (names.length !== operands.length)
          fail(`the function ${name} takes ${names.length} values, not ${operands.length}`);
        const tooLarge = (): never =>
          fail(
            `written out, the function ${name} passes the limit of ${MOST_CALLS} calls or ${LARGEST_CALL} terms`,
          );
        if (++this.calls > MOST_CALLS) tooLarge();
        const value = readMath(
          children.at(-1),
          this.scope(new Map(names.map((each, at) => [each, operands[at]]))),
        );
        return sizeOfTerm(value) > LARGEST_CALL ? tooLarge() : value;
      },
    };
  }

  /** A kinetic law as a term over species' amounts. Its local parameters hide the model's ids. */
  law(kineticLaw: Element): Expr {
    const list = child(kineticLaw, "listOfLocalParameters") ?? child(kineticLaw, "listOfParameters");
    const locals = (list?.children ?? []).flatMap(({ attributes: { id, value } }): [string, number][] => {
      if (id === undefined) return [];
      return Number.isFinite(parseNumber(value))
        ? [[id, Number(value)]]
        : fail(`the local parameter ${id} has no value`);
    });
    this.calls = 0;
    return readMath(child(kineticLaw, "math"), this.scope(new Map(locals)));
  }
}
