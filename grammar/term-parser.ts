import { EmbeddedActionsParser, type IToken } from "chevrotain";
import { fail, type Place } from "../src/model/diagnostic.js";
import { LIMITS } from "../src/model/limits.js";
import type * as Ast from "./ast.js";
import { MESSAGES } from "./messages.js";
import { SourceText } from "./source.js";
import * as T from "./tokens.js";

const SPELLINGS: Readonly<Record<string, Ast.BinaryOperator>> = {
  "=": "==",
  "≥": ">=",
  "≤": "<=",
  "≠": "!=",
  "−": "-",
};

/** The grammar of formulas and arithmetic, loosest binding first. */
export abstract class TermParser extends EmbeddedActionsParser {
  source = new SourceText("", "");
  /** Prefix operators nest without brackets, so the layout pass cannot bound them. */
  private depth = 0;

  constructor({ skipValidations }: { skipValidations: boolean }) {
    super(T.VOCABULARY, { maxLookahead: 2, errorMessageProvider: MESSAGES, skipValidations });
  }

  /** From `start` through the last token consumed. */
  protected since(start: IToken): Place {
    return this.ACTION(() => this.source.placeOf(start, this.LA(0)));
  }

  private nested(parse: () => Ast.Term): Ast.Term {
    try {
      if (++this.depth > 2 * LIMITS.nesting) {
        fail(`this formula is nested deeper than the limit of ${LIMITS.nesting}`, {
          place: this.since(this.LA(0)),
          hint: "split it over several assignments",
        });
      }
      return parse();
    } finally {
      this.depth--;
    }
  }

  private binary(start: IToken, left: Ast.Term, sign: IToken, right: Ast.Term): Ast.Term {
    const operator = SPELLINGS[sign.image] ?? (sign.image as Ast.BinaryOperator);
    return { kind: "binary", operator, left, right, place: this.since(start) };
  }

  protected junction(start: IToken, kind: "and" | "or", operands: Ast.Term[]): Ast.Term {
    return operands.length === 1 ? operands[0] : { kind, operands, place: this.since(start) };
  }

  protected readonly name = this.RULE("name", (): Ast.Name => {
    const token = this.CONSUME(T.Name);
    return { text: token.image, place: this.since(token) };
  });

  readonly term = this.RULE("term", (): Ast.Term => {
    const start = this.LA(1);
    const operands = [this.SUBRULE(this.conjunction)];
    this.MANY(() => {
      this.CONSUME(T.Or);
      operands.push(this.SUBRULE2(this.conjunction));
    });
    return this.junction(start, "or", operands);
  });

  private readonly conjunction = this.RULE("conjunction", (): Ast.Term => {
    const start = this.LA(1);
    const operands = [this.SUBRULE(this.negation)];
    this.MANY(() => {
      this.CONSUME(T.And);
      operands.push(this.SUBRULE2(this.negation));
    });
    return this.junction(start, "and", operands);
  });

  private readonly negation = this.RULE("negation", (): Ast.Term => {
    const start = this.LA(1);
    return this.OR<Ast.Term>([
      {
        ALT: () => {
          this.CONSUME(T.Not);
          return {
            kind: "not",
            operand: this.nested(() => this.SUBRULE(this.negation)),
            place: this.since(start),
          };
        },
      },
      {
        ALT: () => {
          const target = this.SUBRULE(this.name);
          this.CONSUME(T.Becomes);
          return {
            kind: "set",
            target,
            value: this.nested(() => this.SUBRULE2(this.negation)),
            place: this.since(start),
          };
        },
      },
      { ALT: () => this.SUBRULE(this.comparison) },
    ]);
  });

  private readonly comparison = this.RULE("comparison", (): Ast.Term => {
    const start = this.LA(1);
    const left = this.SUBRULE(this.sum);
    return (
      this.OPTION(() => this.binary(start, left, this.CONSUME(T.Comparison), this.SUBRULE2(this.sum))) ?? left
    );
  });

  protected readonly sum = this.RULE("sum", (): Ast.Term => {
    const start = this.LA(1);
    let left = this.SUBRULE(this.product);
    this.MANY(() => {
      left = this.binary(start, left, this.CONSUME(T.Additive), this.SUBRULE2(this.product));
    });
    return left;
  });

  private readonly product = this.RULE("product", (): Ast.Term => {
    const start = this.LA(1);
    let left = this.SUBRULE(this.operand);
    this.MANY(() => {
      left = this.binary(start, left, this.CONSUME(T.Multiplicative), this.SUBRULE2(this.operand));
    });
    return left;
  });

  private readonly operand = this.RULE("operand", (): Ast.Term => {
    const start = this.LA(1);
    return this.OR<Ast.Term>([
      {
        ALT: () => ({
          kind: "number",
          value: Number(this.CONSUME(T.Numeral).image),
          place: this.since(start),
        }),
      },
      { ALT: () => ({ kind: "truth", value: true, place: this.since(this.CONSUME(T.On)) }) },
      { ALT: () => ({ kind: "truth", value: false, place: this.since(this.CONSUME(T.Off)) }) },
      {
        ALT: () => {
          this.CONSUME(T.Minus);
          return {
            kind: "negate",
            operand: this.nested(() => this.SUBRULE(this.operand)),
            place: this.since(start),
          };
        },
      },
      {
        ALT: () => {
          this.CONSUME(T.Open);
          const inner = this.SUBRULE(this.term);
          this.CONSUME(T.Close);
          return inner;
        },
      },
      { ALT: () => this.nested(() => this.SUBRULE(this.conditional)) },
      { ALT: () => this.SUBRULE(this.every), IGNORE_AMBIGUITIES: true },
      { ALT: () => this.SUBRULE(this.call) },
      { ALT: () => this.SUBRULE(this.reference) },
    ]);
  });

  private readonly conditional = this.RULE("conditional", (): Ast.Term => {
    const start = this.CONSUME(T.If);
    const condition = this.SUBRULE(this.term);
    this.CONSUME(T.Then);
    const yes = this.SUBRULE2(this.term);
    this.CONSUME(T.Else);
    return { kind: "if", condition, yes, no: this.SUBRULE(this.sum), place: this.since(start) };
  });

  private readonly every = this.RULE("every", (): Ast.Term => {
    const start = this.CONSUME(T.Every);
    this.CONSUME(T.Open);
    const index = this.SUBRULE(this.index);
    this.CONSUME(T.Colon);
    const body = this.SUBRULE(this.term);
    this.CONSUME(T.Close);
    return { kind: "every", index, body, place: this.since(start) };
  });

  private readonly call = this.RULE("call", (): Ast.Term => {
    const start = this.LA(1);
    const callee = this.SUBRULE(this.name);
    const operands: Ast.Term[] = [];
    this.CONSUME(T.Open);
    this.AT_LEAST_ONE_SEP({ SEP: T.Comma, DEF: () => operands.push(this.SUBRULE(this.term)) });
    this.CONSUME(T.Close);
    return { kind: "call", callee, operands, place: this.since(start) };
  });

  private readonly reference = this.RULE("reference", (): Ast.Term => {
    const start = this.LA(1);
    const head = this.SUBRULE(this.name);
    const member = this.OPTION(() => {
      this.CONSUME(T.Dot);
      return this.SUBRULE2(this.name);
    });
    return {
      kind: "name",
      ...(member ? { owner: head, name: member } : { name: head }),
      place: this.since(start),
    };
  });

  protected readonly range = this.RULE("range", (): Ast.Range => {
    const low = this.SUBRULE(this.sum);
    this.CONSUME(T.Through);
    return { low, high: this.SUBRULE2(this.sum) };
  });

  protected readonly index = this.RULE("index", (): Ast.Index => {
    const name = this.SUBRULE(this.name);
    this.CONSUME(T.In);
    return { name, ...this.SUBRULE(this.range) };
  });
}
