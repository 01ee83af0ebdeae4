import type * as Ast from "../../grammar/ast.js";
import { parseTerm } from "../../grammar/parse.js";
import { fail } from "../model/diagnostic.js";
import { and, apply, type Expr, FUNCTIONS, namesIn, not } from "../model/expr.js";

/** Takes a formula over counts apart into the two kinds of question that population protocols can decide. */

/** Σ coefficient·count + everyone·n. So an agent contributes `everyone`, plus the coefficients of its inputs. */
export interface Sum {
  readonly coefficients: ReadonlyMap<string, number>;
  readonly everyone: number;
}

export type Atom = Sum &
  (
    | { readonly kind: "threshold"; readonly atLeast: number }
    | { readonly kind: "remainder"; readonly modulus: number; readonly residues: readonly number[] }
  );

export interface Predicate {
  /** The formula on one line, and the same with each input inside `count`. */
  readonly text: string;
  readonly overCounts: string;
  readonly inputs: readonly string[];
  /** The atoms that matter, by name, and the formula over those names. */
  readonly atoms: ReadonlyMap<string, Atom>;
  readonly formula: Expr;
}

/** A linear term. Beside the inputs, its keys are these two. */
type Linear = ReadonlyMap<string, number>;
const [POPULATION, ONE] = ["n", ""];

export const OUTPUT = "P";
const MOST_ATOMS = 8;
const LARGEST_NUMBER = 10_000;

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));

function combine(a: Linear, b: Linear, factor: number): Linear {
  const sum = new Map(a);
  for (const [key, value] of b) sum.set(key, (sum.get(key) ?? 0) + factor * value);
  return sum;
}

const scale = (linear: Linear, factor: number): Linear => combine(new Map(), linear, factor);
const constantOf = (linear: Linear): number | undefined =>
  [...linear].every(([key, value]) => key === ONE || value === 0) ? (linear.get(ONE) ?? 0) : undefined;

function sumOf(linear: Linear, reduce: (coefficient: number) => number): Sum {
  const terms = [...linear]
    .filter(([key]) => key !== ONE && key !== POPULATION)
    .map(([key, value]): [string, number] => [key, reduce(value)]);
  return {
    coefficients: new Map(terms.filter(([, value]) => value !== 0).sort(([a], [b]) => (a < b ? -1 : 1))),
    everyone: reduce(linear.get(POPULATION) ?? 0) + 0,
  };
}

class Analysis {
  readonly mentions: Ast.Name[] = [];
  readonly atoms = new Map<string, Atom>();
  private readonly names = new Map<string, string>();

  private linear(term: Ast.Term): Linear {
    const linear = this.unchecked(term);
    if ([...linear.values()].every((value) => Number.isInteger(value) && Math.abs(value) <= LARGEST_NUMBER))
      return linear;
    return fail(`a predicate's numbers must be whole, and within the limit of ±${LARGEST_NUMBER}`, {
      place: term.place,
      hint: "every value becomes a state of the agents",
    });
  }

  private unchecked(term: Ast.Term): Linear {
    if (term.kind === "number") return new Map([[ONE, term.value]]);
    if (term.kind === "negate") return scale(this.linear(term.operand), -1);
    if (term.kind === "name" && !term.owner) {
      if (term.name.text === OUTPUT)
        fail(`${OUTPUT} is the output, and cannot be an input too`, {
          place: term.place,
          hint: "give the input another name",
        });
      if (term.name.text.endsWith("*"))
        fail(`${term.name.text} would be a name`, {
          place: term.place,
          hint: "to multiply, put a space on both sides of the star or on neither",
        });
      if (term.name.text !== POPULATION) this.mentions.push(term.name);
      return new Map([[term.name.text, 1]]);
    }
    if (term.kind === "binary" && "+-*".includes(term.operator)) {
      const [left, right] = [this.linear(term.left), this.linear(term.right)];
      if (term.operator !== "*") return combine(left, right, term.operator === "+" ? 1 : -1);
      const [a, b] = [constantOf(left), constantOf(right)];
      if (a !== undefined) return scale(right, a);
      if (b !== undefined) return scale(left, b);
    }
    const hint = isRemainder(term)
      ? "a remainder must be a whole side of a comparison, as in `(A + B) % 3 == 2`"
      : "counts may be added, subtracted and multiplied by numbers";
    return fail("this is not a linear sum of counts", { place: term.place, hint });
  }

  private nameOf(atom: Atom): string {
    const key = JSON.stringify({ ...atom, coefficients: [...atom.coefficients] });
    if (!this.names.has(key)) {
      this.names.set(key, String(this.atoms.size + 1));
      this.atoms.set(String(this.atoms.size + 1), atom);
    }
    return this.names.get(key) as string;
  }

  /** `linear` ≥ 0. A sum and its negative share one atom. */
  private notNegative(linear: Linear): Expr {
    const known = constantOf(linear);
    if (known !== undefined) return Number(known >= 0);
    const { coefficients, everyone } = sumOf(linear, (value) => value);
    const values = [...coefficients.values(), everyone];
    if (values[0] < 0) return not(this.notNegative(combine(new Map([[ONE, -1]]), linear, -1)));
    const divisor = values.reduce(gcd);
    return this.nameOf({
      kind: "threshold",
      ...sumOf(linear, (value) => value / divisor),
      atLeast: Math.ceil(-(linear.get(ONE) ?? 0) / divisor) + 0,
    });
  }

  private remainder(linear: Linear, modulus: number, accepts: (remainder: number) => number): Expr {
    const sum = sumOf(linear, (value) => FUNCTIONS.mod(value, modulus));
    const all = Array.from({ length: modulus }, (_, residue) => residue);
    const residues = all.filter((residue) =>
      accepts(FUNCTIONS.mod(residue + (linear.get(ONE) ?? 0), modulus)),
    );
    if (sum.coefficients.size === 0 && sum.everyone === 0) return Number(residues.includes(0));
    if (residues.length === 0 || residues.length === modulus) return Number(residues.length > 0);
    return this.nameOf({ kind: "remainder", ...sum, modulus, residues });
  }

  private modulusOf(term: Ast.Term & { kind: "binary" }): number {
    const modulus = constantOf(this.linear(term.right)) ?? 0;
    return modulus >= 1
      ? modulus
      : fail("a modulus must be a number of 1 or more", {
          place: term.right.place,
          hint: "write a remainder as in `A % 3 == 2`",
        });
  }

  private comparison(term: Ast.Term & { kind: "binary" }, operator: Comparison): Expr {
    const { left, right, place } = term;
    if (isRemainder(left) && isRemainder(right) && (operator === "==" || operator === "!=")) {
      const modulus = this.modulusOf(left);
      if (modulus !== this.modulusOf(right))
        fail("these remainders have different moduli", {
          place,
          hint: "compare each with a number, and join the cases with & and |",
        });
      return this.remainder(combine(this.linear(left.left), this.linear(right.left), -1), modulus, (rest) =>
        FUNCTIONS[operator](rest, 0),
      );
    }
    const [modular, other] = isRemainder(left) ? [left, right] : [right, left];
    if (isRemainder(modular)) {
      const value =
        constantOf(this.linear(other)) ??
        fail("a remainder can only be compared with a number", {
          place: other.place,
          hint: "write it as in `(A - B) % 3 == 0`",
        });
      const accepts = (rest: number): number =>
        modular === left ? FUNCTIONS[operator](rest, value) : FUNCTIONS[operator](value, rest);
      return this.remainder(this.linear(modular.left), this.modulusOf(modular), accepts);
    }
    const gap = combine(this.linear(left), this.linear(right), -1);
    const [atLeast, atMost] = [
      (): Expr => this.notNegative(gap),
      (): Expr => this.notNegative(scale(gap, -1)),
    ];
    if (operator === "==" || operator === "!=")
      return (operator === "==" ? and : (...both: Expr[]) => not(and(...both)))(atLeast(), atMost());
    const holds = operator === ">=" || operator === "<" ? atLeast() : atMost();
    return operator.endsWith("=") ? holds : not(holds);
  }

  formula(term: Ast.Term): Expr {
    if (term.kind === "truth") return Number(term.value);
    if (term.kind === "not") return not(this.formula(term.operand));
    if (term.kind === "and" || term.kind === "or")
      return apply(term.kind, ...term.operands.map((operand) => this.formula(operand)));
    if (term.kind === "binary" && /[=<>]/.test(term.operator))
      return this.comparison(term, term.operator as Comparison);
    return fail("this is not a comparison", {
      place: term.place,
      hint: "a predicate joins comparisons such as `A >= B` and `A % 2 == 1` with &, | and !",
    });
  }
}

type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

function isRemainder(term: Ast.Term): term is Ast.Term & { kind: "binary"; operator: "%" } {
  return term.kind === "binary" && term.operator === "%";
}

export function analyse(source: string): Predicate {
  const text = source.replace(/#.*/g, "").replace(/\s+/g, " ").trim();
  const analysis = new Analysis();
  const formula = analysis.formula(parseTerm(text, "formula"));
  const atoms = new Map([...analysis.atoms].filter(([name]) => namesIn(formula).includes(name)));
  if (atoms.size > MOST_ATOMS)
    fail(`the formula has ${atoms.size} different comparisons, and the limit is ${MOST_ATOMS}`, {
      hint: "`==` between sums counts as two",
    });
  const starts = new Set(analysis.mentions.map(({ place }) => place.column - 1));
  const overCounts = text.replace(/[A-Za-z]\w*/g, (name, at: number) =>
    starts.has(at) ? `count(${name})` : name,
  );
  return {
    text,
    overCounts,
    inputs: [...new Set(analysis.mentions.map((name) => name.text))].sort(),
    atoms,
    formula,
  };
}
