import type { TokenType } from "chevrotain";
import type * as Ast from "./ast.js";
import { TermParser } from "./term-parser.js";
import * as T from "./tokens.js";

/** The grammar of a `.pop` file, over tokens that have been through the layout pass. */
export class ProgramParser extends TermParser {
  constructor(options: { skipValidations: boolean }) {
    super(options);
    this.performSelfAnalysis();
  }

  /** Consumes a fixed run of tokens. A rule may not name one type twice with the same `copy`. */
  private phrase(types: readonly TokenType[], copy = 0): void {
    for (const type of types) this.consume(copy, type);
  }

  readonly program = this.RULE("program", (): Ast.Program => {
    this.phrase([T.Def, T.Protocol]);
    const name = this.SUBRULE(this.name);
    const program: Ast.Program = {
      name,
      imports: [],
      parameters: [],
      variables: [],
      threads: [],
      expectations: [],
    };
    this.OPTION(() => this.CONSUME(T.Colon));
    this.CONSUME(T.Newline);
    this.MANY(() => this.SUBRULE(this.declaration, { ARGS: [program] }));
    return program;
  });

  /** The paper indents a protocol's parts under its first lines, so indentation means nothing out here. */
  private readonly declaration = this.RULE("declaration", (program: Ast.Program): void => {
    const add = <K extends Exclude<keyof Ast.Program, "name">>(key: K, items: Ast.Program[K]): void => {
      this.ACTION(() => (program[key] as unknown[]).push(...items));
    };
    this.OR([
      { ALT: () => add("imports", [this.SUBRULE(this.import)]) },
      { ALT: () => add("parameters", [this.SUBRULE(this.parameter)]) },
      { ALT: () => add("variables", this.SUBRULE(this.variables)) },
      { ALT: () => add("threads", [this.SUBRULE(this.thread)]) },
      { ALT: () => add("expectations", [this.SUBRULE(this.expectation)]) },
      { ALT: () => this.CONSUME(T.Indent) },
      { ALT: () => this.CONSUME(T.Dedent) },
    ]);
  });

  private readonly import = this.RULE("import", (): Ast.Name => {
    this.CONSUME(T.Import);
    const path = this.CONSUME(T.Path);
    const name = { text: path.image.slice(1, -1), place: this.since(path) };
    this.CONSUME(T.Newline);
    return name;
  });

  private readonly parameter = this.RULE("parameter", (): Ast.Parameter => {
    this.CONSUME(T.Param);
    const name = this.SUBRULE(this.name);
    this.CONSUME(T.Equal);
    const value = this.SUBRULE(this.sum);
    this.CONSUME(T.Newline);
    return { name, value };
  });

  /** `as` covers the names before it, back to the previous `as`. */
  private readonly variables = this.RULE("variables", (): Ast.Variable[] => {
    const variables: Ast.Variable[] = [];
    let roles: Ast.Name[] = [];
    this.CONSUME(T.Var);
    this.AT_LEAST_ONE_SEP({
      SEP: T.Comma,
      DEF: () => {
        if (roles.length > 0) roles = [];
        variables.push({ ...this.SUBRULE(this.variable), roles });
        this.MANY(() => {
          this.CONSUME(T.As);
          roles.push(this.SUBRULE(this.name));
        });
      },
    });
    this.OPTION(() => this.CONSUME(T.Colon));
    this.CONSUME(T.Newline);
    return variables;
  });

  private readonly variable = this.RULE("variable", (): Omit<Ast.Variable, "roles"> => {
    const name = this.SUBRULE(this.name);
    const domain = this.OPTION(() => {
      this.CONSUME(T.In);
      return this.OR<Pick<Ast.Variable, "range" | "labels">>([
        { ALT: () => ({ labels: this.SUBRULE(this.labels) }) },
        { ALT: () => ({ range: this.SUBRULE(this.range) }) },
      ]);
    });
    const start = this.OPTION2(() => {
      this.CONSUME(T.StartsAs);
      return this.SUBRULE(this.term);
    });
    return { name, ...domain, start };
  });

  private readonly labels = this.RULE("labels", (): Ast.Name[] => {
    const labels: Ast.Name[] = [];
    this.CONSUME(T.OpenSet);
    this.AT_LEAST_ONE_SEP({ SEP: T.Comma, DEF: () => labels.push(this.SUBRULE(this.name)) });
    this.CONSUME(T.CloseSet);
    return labels;
  });

  private readonly thread = this.RULE("thread", (): Ast.Thread => {
    const uses: Ast.Name[] = [];
    const reads: Ast.Name[] = [];
    this.CONSUME(T.Thread);
    const name = this.SUBRULE(this.name);
    this.MANY(() => {
      const list = this.OR<Ast.Name[]>([
        { ALT: () => this.CONSUME(T.Uses) && uses },
        { ALT: () => this.CONSUME(T.Reads) && reads },
      ]);
      const names = this.SUBRULE(this.names);
      this.ACTION(() => list.push(...names));
      this.OPTION(() => this.CONSUME(T.Comma));
    });
    return { name, uses, reads, body: this.SUBRULE(this.block) };
  });

  private readonly names = this.RULE("names", (): Ast.Name[] => {
    const names = [this.SUBRULE(this.name)];
    this.MANY({
      GATE: () => this.LA(2).tokenType !== T.Reads && this.LA(2).tokenType !== T.Uses,
      DEF: () => {
        this.CONSUME(T.Comma);
        names.push(this.SUBRULE2(this.name));
      },
    });
    return names;
  });

  private readonly block = this.RULE("block", (): Ast.Statement[] => {
    const statements: Ast.Statement[] = [];
    this.phrase([T.Colon, T.Newline, T.Indent]);
    this.AT_LEAST_ONE(() => statements.push(this.SUBRULE(this.statement)));
    this.CONSUME(T.Dedent);
    return statements;
  });

  private readonly statement = this.RULE("statement", (): Ast.Statement => {
    const start = this.LA(1);
    return this.OR<Ast.Statement>([
      { ALT: () => ({ kind: "var", variables: this.SUBRULE(this.variables), place: this.since(start) }) },
      { ALT: () => this.SUBRULE(this.repeat) },
      { ALT: () => this.SUBRULE(this.execute) },
      { ALT: () => this.SUBRULE(this.branch) },
      { ALT: () => this.SUBRULE(this.assignment) },
    ]);
  });

  private readonly repeat = this.RULE("repeat", (): Ast.Statement => {
    const start = this.CONSUME(T.Repeat);
    const bound = this.OPTION(() => {
      const passes = this.SUBRULE(this.bound);
      this.CONSUME(T.Times);
      return passes;
    });
    return { kind: "repeat", bound, place: this.since(start), body: this.SUBRULE(this.block) };
  });

  private readonly execute = this.RULE("execute", (): Ast.Statement => {
    const start = this.CONSUME(T.Execute);
    const bound = this.OPTION(() => {
      this.CONSUME(T.For);
      const rounds = this.SUBRULE(this.bound);
      this.CONSUME(T.Rounds);
      return rounds;
    });
    this.CONSUME(T.Ruleset);
    const place = this.since(start);
    const rules: Ast.Rule[] = [];
    this.phrase([T.Colon, T.Newline, T.Indent]);
    this.AT_LEAST_ONE(() => rules.push(this.SUBRULE(this.rule)));
    this.CONSUME(T.Dedent);
    return { kind: "execute", bound, rules, place };
  });

  private readonly bound = this.RULE("bound", (): Ast.Bound => {
    const start = this.CONSUME(T.AtLeast);
    return this.OR<Ast.Bound>([
      {
        ALT: () => {
          this.CONSUME(T.Open);
          const factor = this.SUBRULE(this.constant);
          this.phrase([T.Ln, T.N, T.Close, T.Caret]);
          return { factor, power: this.SUBRULE2(this.constant), place: this.since(start) };
        },
      },
      {
        ALT: () => {
          const factor = this.SUBRULE3(this.constant);
          this.phrase([T.Ln, T.N], 1);
          return { factor, place: this.since(start) };
        },
      },
    ]);
  });

  private readonly constant = this.RULE("constant", (): Ast.Term => {
    const start = this.LA(1);
    return this.OR<Ast.Term>([
      {
        ALT: () => ({
          kind: "number",
          value: Number(this.CONSUME(T.Numeral).image),
          place: this.since(start),
        }),
      },
      { ALT: () => ({ kind: "name", name: this.SUBRULE(this.name), place: this.since(start) }) },
    ]);
  });

  private readonly branch = this.RULE("branch", (): Ast.Statement => {
    const start = this.CONSUME(T.If);
    this.phrase([T.Exists, T.Open]);
    const condition = this.SUBRULE(this.term);
    this.CONSUME(T.Close);
    const place = this.since(start);
    const yes = this.SUBRULE(this.block);
    const no = this.OPTION(() => {
      this.CONSUME(T.Else);
      return this.SUBRULE2(this.block);
    });
    return { kind: "exists", condition, yes, no: no ?? [], place };
  });

  private readonly assignment = this.RULE("assignment", (): Ast.Statement => {
    const start = this.LA(1);
    const target = this.SUBRULE(this.name);
    this.CONSUME(T.Becomes);
    const choices = this.OR<Ast.Term[] | "any">([
      { ALT: () => this.CONSUME(T.Random) && "any" },
      { ALT: () => this.SUBRULE(this.choices) },
      { ALT: () => [this.SUBRULE(this.term)] },
    ]);
    const place = this.since(start);
    this.CONSUME(T.Newline);
    return { kind: "assign", target, choices, place };
  });

  private readonly choices = this.RULE("choices", (): Ast.Term[] => {
    const choices: Ast.Term[] = [];
    this.CONSUME(T.OpenSet);
    this.AT_LEAST_ONE_SEP({ SEP: T.Comma, DEF: () => choices.push(this.SUBRULE(this.term)) });
    this.phrase([T.CloseSet, T.Chosen, T.Uniformly, T.At, T.Random]);
    return choices;
  });

  private readonly rule = this.RULE("rule", (): Ast.Rule => {
    this.OPTION(() => this.CONSUME(T.Bullet));
    const start = this.LA(1);
    const reactants = this.SUBRULE(this.pair);
    const outcomes: Ast.Outcome[] = [];
    this.CONSUME(T.Arrow);
    this.AT_LEAST_ONE_SEP({ SEP: T.Or, DEF: () => outcomes.push(this.SUBRULE(this.outcome)) });
    const when = this.OPTION2(() => this.SUBRULE(this.when));
    const rate = this.OPTION3(() => {
      this.phrase([T.At, T.Rate]);
      return this.SUBRULE(this.sum);
    });
    const place = this.since(start);
    this.CONSUME(T.Newline);
    return { ...reactants, outcomes, when, rate, place };
  });

  private readonly outcome = this.RULE("outcome", (): Ast.Outcome => {
    const products = this.SUBRULE(this.pair);
    const weight = this.OPTION(() => {
      this.CONSUME(T.Weight);
      return this.SUBRULE(this.sum);
    });
    return { ...products, weight };
  });

  private readonly pair = this.RULE("pair", (): Pick<Ast.Rule, "first" | "second"> => {
    const first = this.SUBRULE(this.pattern);
    this.CONSUME(T.Plus);
    return { first, second: this.SUBRULE2(this.pattern) };
  });

  private readonly pattern = this.RULE("pattern", (): Ast.Pattern => {
    const start = this.CONSUME(T.Open);
    const term = this.OR<Ast.Term | undefined>([
      { ALT: () => this.CONSUME(T.Dot) && undefined },
      { ALT: () => this.SUBRULE(this.term) },
    ]);
    this.CONSUME(T.Close);
    return { term, place: this.since(start) };
  });

  private readonly when = this.RULE("when", (): Ast.Term => {
    this.CONSUME(T.When);
    return this.SUBRULE(this.term);
  });

  readonly expectation = this.RULE("expectation", (): Ast.Expectation => {
    const start = this.LA(1);
    this.CONSUME(T.Expect);
    const expectation = this.SUBRULE(this.claim);
    const place = this.since(start);
    this.CONSUME(T.Newline);
    return { ...expectation, place };
  });

  /** An expectation without its keyword, as a flag gives it. */
  readonly claim = this.RULE("claim", (): Ast.Expectation => {
    const start = this.LA(1);
    const claim = this.SUBRULE(this.term);
    const when = this.OPTION(() => this.SUBRULE(this.when));
    const index = this.OPTION2(() => {
      this.CONSUME(T.For);
      return this.SUBRULE(this.index);
    });
    return { claim, when, index, place: this.since(start) };
  });
}
