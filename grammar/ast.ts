import type { Place } from "../src/model/diagnostic.js";

export interface Located {
  readonly place: Place;
}

export interface Name extends Located {
  readonly text: string;
}

export type BinaryOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "+" | "-" | "*" | "/" | "%";

export interface Range {
  readonly low: Term;
  readonly high: Term;
}

/** `i in 1..l` */
export interface Index extends Range {
  readonly name: Name;
}

export type Term = Located &
  (
    | { readonly kind: "number"; readonly value: number }
    | { readonly kind: "truth"; readonly value: boolean }
    | { readonly kind: "name"; readonly name: Name; readonly owner?: Name }
    | { readonly kind: "not" | "negate"; readonly operand: Term }
    | { readonly kind: "and" | "or"; readonly operands: readonly Term[] }
    | {
        readonly kind: "binary";
        readonly operator: BinaryOperator;
        readonly left: Term;
        readonly right: Term;
      }
    | { readonly kind: "call"; readonly callee: Name; readonly operands: readonly Term[] }
    | { readonly kind: "if"; readonly condition: Term; readonly yes: Term; readonly no: Term }
    | { readonly kind: "every"; readonly index: Index; readonly body: Term }
    | { readonly kind: "set"; readonly target: Name; readonly value: Term }
  );

/** One pair of brackets in a rule. `(.)` has no term. */
export interface Pattern extends Located {
  readonly term?: Term;
}

export interface Outcome {
  readonly first: Pattern;
  readonly second: Pattern;
  readonly weight?: Term;
}

export interface Rule extends Located {
  readonly first: Pattern;
  readonly second: Pattern;
  readonly outcomes: readonly Outcome[];
  readonly when?: Term;
  readonly rate?: Term;
}

/** `(factor ln n)^power` */
export interface Bound extends Located {
  readonly factor: Term;
  readonly power?: Term;
}

export interface Variable {
  readonly name: Name;
  readonly range?: Range;
  readonly labels?: readonly Name[];
  readonly start?: Term;
  readonly roles: readonly Name[];
}

export type Statement = Located &
  (
    | { readonly kind: "var"; readonly variables: readonly Variable[] }
    | { readonly kind: "assign"; readonly target: Name; readonly choices: readonly Term[] | "any" }
    | { readonly kind: "execute"; readonly bound?: Bound; readonly rules: readonly Rule[] }
    | { readonly kind: "repeat"; readonly bound?: Bound; readonly body: readonly Statement[] }
    | {
        readonly kind: "exists";
        readonly condition: Term;
        readonly yes: readonly Statement[];
        readonly no: readonly Statement[];
      }
  );

export interface Thread {
  readonly name: Name;
  readonly uses: readonly Name[];
  readonly reads: readonly Name[];
  readonly body: readonly Statement[];
}

export interface Parameter {
  readonly name: Name;
  readonly value: Term;
}

export interface Expectation extends Located {
  readonly claim: Term;
  readonly when?: Term;
  readonly index?: Index;
}

export interface Program {
  readonly name: Name;
  /** Each import's path, as a name. */
  readonly imports: Name[];
  readonly parameters: Parameter[];
  readonly variables: Variable[];
  readonly threads: Thread[];
  readonly expectations: Expectation[];
}
