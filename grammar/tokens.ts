import { createToken, Lexer, type TokenType } from "chevrotain";

const ordered: TokenType[] = [];

function token(name: string, label: string, pattern: RegExp, ...categories: TokenType[]): TokenType {
  const type = createToken({ name, label, pattern, categories, line_breaks: false });
  if (pattern !== Lexer.NA) ordered.push(type);
  return type;
}

function symbol(name: string, pattern: RegExp, spelling: string, ...categories: TokenType[]): TokenType {
  return token(name, `\`${spelling}\``, pattern, ...categories);
}

// The layout pass makes these from the positions of the others.
export const Newline = token("Newline", "the end of the line", Lexer.NA);
export const Indent = token("Indent", "an indented block", Lexer.NA);
export const Dedent = token("Dedent", "the end of the block", Lexer.NA);

export const Comparison = token("Comparison", "a comparison", Lexer.NA);
export const Additive = token("Additive", "`+` or `-`", Lexer.NA);
export const Multiplicative = token("Multiplicative", "`*`, `/` or `%`", Lexer.NA);
export const Name = token("Name", "a name", Lexer.NA);

export const Arrow = symbol("Arrow", /->|→/, "->");
export const StartsAs = symbol("StartsAs", /<-|←/, "<-");
export const Becomes = symbol("Becomes", /:=|≔/, ":=");
export const AtLeast = symbol("AtLeast", />=|≥/, ">=", Comparison);
symbol("AtMost", /<=|≤/, "<=", Comparison);
symbol("Unequal", /!=|≠/, "!=", Comparison);
export const Equal = symbol("Equal", /==?/, "=", Comparison);
export const Less = symbol("Less", /</, "<", Comparison);
symbol("Greater", />/, ">", Comparison);
export const Plus = symbol("Plus", /\+/, "+", Additive);
export const Minus = symbol("Minus", /-|−/, "-", Additive);
symbol("Product", /[*/%]/, "*", Multiplicative);
export const Caret = symbol("Caret", /\^/, "^");
export const Open = symbol("Open", /\(/, "(");
export const Close = symbol("Close", /\)/, ")");
export const OpenSet = symbol("OpenSet", /\{/, "{");
export const CloseSet = symbol("CloseSet", /\}/, "}");
export const Through = symbol("Through", /\.\./, "..");
export const Dot = symbol("Dot", /\.|·/, ".");
export const Comma = symbol("Comma", /,/, ",");
export const Colon = symbol("Colon", /:/, ":");
export const Bullet = symbol("Bullet", /▷|⊳/, "▷");
export const Numeral = token("Numeral", "a number", /\d+(\.\d+)?([eE][-+]?\d+)?/);
export const Path = token("Path", "a path in double quotes", /"[^"\n]*"/);

// A star belongs to the name before it unless an operand follows at once: `A* & B`, but `A*2`.
const PlainName = createToken({
  name: "PlainName",
  label: "a name",
  pattern: /[A-Za-z][A-Za-z0-9_]*(\*+(?![A-Za-z0-9_(]))?/,
  categories: Name,
});

function keyword(word: string, pattern: RegExp | string = word, ...categories: TokenType[]): TokenType {
  const type = createToken({
    name: `Word_${word}`,
    label: `\`${word}\``,
    pattern,
    categories,
    longer_alt: PlainName,
  });
  ordered.push(type);
  return type;
}

/** A word that has a meaning in one place, and is an ordinary name everywhere else. */
function soft(word: string): TokenType {
  return keyword(word, new RegExp(`${word}(?![A-Za-z0-9_])`), Name);
}

export const Not = keyword("not", /not|!|¬/);
export const And = keyword("and", /and|&&?|∧/);
export const Or = keyword("or", /or|\|\|?|∨/);
export const On = keyword("on");
export const Off = keyword("off");
export const Def = keyword("def");
export const Var = keyword("var");
export const As = keyword("as");
export const Thread = keyword("thread");
export const Uses = keyword("uses");
export const Reads = keyword("reads");
export const Repeat = keyword("repeat");
export const Execute = keyword("execute");
export const If = keyword("if");
export const Exists = keyword("exists");
export const Else = keyword("else");
export const Random = keyword("random");
export const Expect = keyword("expect");
export const When = keyword("when");

export const Protocol = soft("protocol");
export const Import = soft("import");
export const Param = soft("param");
export const In = soft("in");
export const For = soft("for");
export const Times = soft("times");
export const Rounds = soft("rounds");
export const Ruleset = soft("ruleset");
export const Ln = soft("ln");
export const N = soft("n");
export const Then = soft("then");
export const Every = soft("every");
export const Weight = soft("weight");
export const At = soft("at");
export const Rate = soft("rate");
export const Chosen = soft("chosen");
export const Uniformly = soft("uniformly");

// The spaces that text pasted from a PDF or a web page brings along count as plain ones.
const Space = createToken({
  name: "Space",
  pattern: /[ \t\n\f\u00a0\u2000-\u200d\u202f\u205f\u2060\u3000\ufeff]+/,
  group: Lexer.SKIPPED,
  line_breaks: true,
});
const Comment = createToken({ name: "Comment", pattern: /#.*/, group: Lexer.SKIPPED });

export const VOCABULARY: TokenType[] = [
  Space,
  Comment,
  ...ordered,
  PlainName,
  Newline,
  Indent,
  Dedent,
  Comparison,
  Additive,
  Multiplicative,
  Name,
];
