import type { XMLBuilder } from "xmlbuilder2/lib/interfaces.js";
import { fail } from "../../src/model/diagnostic.js";
import { and, apply, type Expr, type Operator, operandsOf, or } from "../../src/model/expr.js";
import type { Element } from "./elements.js";

/** Kinetic laws, to and from MathML. */

export const MATHML = "http://www.w3.org/1998/Math/MathML";

/** The MathML elements that are one of our operators. */
const OPERATORS = new Map<string, Operator>(
  Object.entries({
    plus: "+",
    minus: "-",
    times: "*",
    divide: "/",
    power: "^",
    exp: "exp",
    ln: "ln",
    abs: "abs",
    floor: "floor",
    min: "min",
    max: "max",
    eq: "==",
    neq: "!=",
    lt: "<",
    leq: "<=",
    gt: ">",
    geq: ">=",
    and: "and",
    or: "or",
    not: "not",
  } as const),
);
const ELEMENTS = new Map([...OPERATORS].map(([element, operator]) => [operator, element]));
const CONSTANTS = new Map(Object.entries({ pi: Math.PI, exponentiale: Math.E, true: 1, false: 0 }));

export function writeMath(parent: XMLBuilder, expr: Expr): void {
  if (typeof expr === "string") parent.ele("ci").txt(expr);
  else if (typeof expr === "number") {
    const [mantissa, exponent] = String(expr).split("e");
    if (exponent) parent.ele("cn", { type: "e-notation" }).txt(mantissa).ele("sep").up().txt(exponent);
    else parent.ele("cn").txt(mantissa);
  } else if (expr[0] === "if") {
    const piecewise = parent.ele("piecewise");
    const piece = piecewise.ele("piece");
    writeMath(piece, expr[2]);
    writeMath(piece, expr[1]);
    writeMath(piecewise.ele("otherwise"), expr[3]);
  } else {
    const application = parent.ele("apply");
    application.ele(ELEMENTS.get(expr[0]) ?? fail(`SBML has no form for the operator ${expr[0]}`));
    for (const operand of operandsOf(expr)) writeMath(application, operand);
  }
}

export interface MathScope {
  /** What a name stands for. */
  symbol(name: string): Expr;
  /** The value of one of the model's own functions. */
  call(name: string, operands: readonly Expr[]): Expr;
}

export function parseNumber(text: string | undefined): number {
  return text?.trim() ? Number(text) : Number.NaN;
}

function readNumber({ text, attributes }: Element): number {
  // The element reader leaves a space where <sep/> stood.
  const [first, second] = text.trim().split(/\s+/);
  const byType: Record<string, number> = {
    "e-notation": Number(`${first}e${second}`),
    rational: Number(first) / Number(second),
  };
  const value =
    attributes.type === "e-notation" || attributes.type === "rational"
      ? byType[attributes.type]
      : parseNumber(text);
  return Number.isFinite(value) ? value : fail(`\`${text.trim()}\` is not a number`);
}

function refuse(what: string): never {
  return fail(`a kinetic law uses ${what}, which popcrn does not simulate`, {
    hint: "a law may use arithmetic, powers, logarithms, comparisons and piecewise",
  });
}

function readApplication([head, ...rest]: readonly Element[], scope: MathScope): Expr {
  if (!head) fail("a kinetic law has an empty <apply>");
  if (head.name === "csymbol") return readMath(head, scope);
  const qualifier = rest.find(({ name }) => name === "degree" || name === "logbase");
  const operands = rest.filter((element) => element !== qualifier).map((element) => readMath(element, scope));
  if (head.name === "ci") return scope.call(head.text.trim(), operands);
  const taking = (arity: number, value: () => Expr): Expr =>
    operands.length === arity
      ? value()
      : fail(`<${head.name}> has ${operands.length} operands, not ${arity}`);
  const qualified = (otherwise: number): Expr =>
    qualifier ? readMath(qualifier.children[0], scope) : otherwise;
  const [a] = operands;
  switch (head.name) {
    case "plus":
    case "times":
    case "min":
    case "max":
      if (operands.length === 0) return Number(head.name === "times");
      return balanced(OPERATORS.get(head.name) as Operator, operands);
    case "and":
      return and(...operands);
    case "or":
      return or(...operands);
    case "minus":
      return operands.length === 1 ? apply("-", 0, a) : taking(2, () => apply("-", ...operands));
    case "root":
      return taking(1, () => apply("^", a, apply("/", 1, qualified(2))));
    case "log":
      return taking(1, () => apply("/", apply("ln", a), apply("ln", qualified(10))));
    case "ceiling":
      return taking(1, () => apply("-", 0, apply("floor", apply("-", 0, a))));
    default: {
      const operator = OPERATORS.get(head.name) ?? refuse(`<${head.name}>`);
      return taking(["exp", "ln", "abs", "floor", "not"].includes(operator) ? 1 : 2, () =>
        apply(operator, ...operands),
      );
    }
  }
}

/** A long sum as a shallow tree, so that its length does not become its depth. */
function balanced(operator: Operator, operands: readonly Expr[]): Expr {
  if (operands.length === 1) return operands[0];
  const half = Math.ceil(operands.length / 2);
  return apply(
    operator,
    balanced(operator, operands.slice(0, half)),
    balanced(operator, operands.slice(half)),
  );
}

export function readMath(element: Element | undefined, scope: MathScope): Expr {
  if (!element) fail("a kinetic law lacks a part of its formula");
  const { name, children } = element;
  switch (name) {
    case "math":
    case "semantics":
      return readMath(children[0], scope);
    case "ci":
      return scope.symbol(element.text.trim());
    case "cn":
      return readNumber(element);
    case "apply":
      return readApplication(children, scope);
    case "piecewise":
      return children.reduceRight<Expr>((otherwise, { name: part, children: [value, condition] }) => {
        const result = readMath(value, scope);
        return part === "otherwise" ? result : apply("if", readMath(condition, scope), result, otherwise);
      }, 0);
    case "csymbol":
      return refuse(`the symbol ${element.attributes.definitionURL?.split("/").pop()}`);
    default:
      return CONSTANTS.get(name) ?? refuse(`<${name}>`);
  }
}
