/** What popcrn refuses to take on. docs/limits.md gives the same figures to users. */
export const LIMITS = {
  programCharacters: 1_000_000,
  networkFileBytes: 4 * 2 ** 30,
  /** A line of CRN text, a run of XML text, or what a JSON file holds beside its reactions. */
  pieceCharacters: 32_000_000,
  /** Blocks and brackets in a program or a formula. */
  nesting: 64,
  /** Elements in XML, and arrays and objects in JSON. */
  documentNesting: 1_024,
  /** Tokens in one statement or formula. */
  formulaTokens: 1_000,
  imports: 64,
  valuesPerVariable: 65_536,
  /** Statements and terms, after `for`, `every` and `(c ln n)^k` are written out. */
  programSize: 200_000,
  slots: 2_000,
  /** The default of --max-reactions. */
  reactions: 2_000_000,
  stoichiometry: 10_000,
  population: 1e12,
  /** The agent engine and the interpreter hold every molecule in memory. */
  agents: 10_000_000,
  diagnostics: 20,
} as const;
