import { type Expr, namesIn, ON, type Operator, operandsOf, partner, type Side } from "../model/expr.js";
import { columnOf, type Pool, poolNamed } from "../model/pool.js";
import { fieldsWritten, type Reactant, type Rule, type Ruleset } from "../model/ruleset.js";
import { Molecules } from "./molecules.js";

/**
 * Compiles a ruleset to JavaScript for the agent engine. No text of the user's reaches the code:
 * a field is its column's number, an operator is looked up in the table below, and every other
 * value passes through `numeral`.
 */

/** Applies a rule to two molecules, with `draw` in (0, 1) picking the outcome. Returns whether anything changed. */
export type Firing = (first: number, second: number, draw: number) => boolean;

export interface RuleCode {
  readonly firings: readonly Firing[];
  /** For each pool, the function that finds which guards one of its molecules satisfies. */
  readonly classify: readonly ((molecule: number) => void)[];
}

/** `places` says where a molecule stands in each guard's list, or 0; `toggle` moves it in or out. */
export type RuleCodeFactory = (
  values: Int32Array,
  places: Int32Array,
  toggle: (guard: number, molecule: number) => void,
) => RuleCode;

export interface CompiledRules {
  readonly guards: number;
  /** Each rule's one or two guards. */
  readonly guardsOfRule: readonly (readonly number[])[];
  readonly source: string;
  readonly instantiate: RuleCodeFactory;
}

const infix = (sign: string) => (operands: string[]) => `(${operands.join(sign)})`;
const comparison = (sign: string) => (operands: string[]) => `+(${operands.join(sign)})`;
const call = (name: string) => (operands: string[]) => `Math.${name}(${operands.join()})`;

const TEMPLATES = new Map<Operator, (operands: string[]) => string>([
  ["not", ([a]) => `+!(${a})`],
  ["and", infix(" && ")],
  ["or", infix(" || ")],
  ["if", ([a, b, c]) => `(${a} ? ${b} : ${c})`],
  ["partner", ([a]) => a],
  ["==", comparison(" === ")],
  ["!=", comparison(" !== ")],
  ["<", comparison(" < ")],
  ["<=", comparison(" <= ")],
  [">", comparison(" > ")],
  [">=", comparison(" >= ")],
  ["+", infix(" + ")],
  ["-", infix(" - ")],
  ["*", infix(" * ")],
  ["div", ([a, b]) => `Math.floor(${a} / ${b})`],
  ["mod", ([a, b]) => `mod(${a}, ${b})`],
  ["min", call("min")],
  ["max", call("max")],
  ["abs", call("abs")],
]);

function numeral(value: number): string {
  if (!Number.isFinite(value)) throw new Error("a ruleset holds a value that is not a number");
  return `(${value})`;
}

/** In the generated code, `a` and `b` are the first cells of the two molecules' rows. */
function code(expr: Expr, pools: readonly Pool[], side: Side = 0): string {
  if (typeof expr === "number") return numeral(expr);
  if (typeof expr === "string") return `values[${"ab"[side]} + ${columnOf(pools[side], expr)}]`;
  const template = TEMPLATES.get(expr[0]);
  if (!template) throw new Error("a ruleset holds an operator that rules cannot use");
  const inner = expr[0] === "partner" ? ((1 - side) as Side) : side;
  return template(operandsOf(expr).map((operand) => code(operand, pools, inner)));
}

interface Guard {
  readonly pool: Pool;
  readonly expr: Expr;
  readonly reads: readonly string[];
}

class Generator {
  readonly guards: Guard[] = [];
  readonly guardsOfRule: number[][];
  private readonly width: number;
  private readonly checkers = new Map<string, { name: string; text: string }>();

  constructor(private readonly ruleset: Ruleset) {
    this.width = Molecules.widthOf(ruleset.pools);
    const known = new Map<string, number>();
    const indexOf = ({ pool, guard }: Reactant): number => {
      const key = JSON.stringify([pool, guard]);
      if (!known.has(key))
        known.set(
          key,
          this.guards.push({ pool: poolNamed(ruleset.pools, pool), expr: guard, reads: namesIn(guard) }) - 1,
        );
      return known.get(key) as number;
    };
    this.guardsOfRule = ruleset.rules.map(({ first, second }) =>
      (second ? [first, second] : [first]).map(indexOf),
    );
  }

  /** The name of a function that brings one molecule's place in these guards up to date. */
  private checker(guards: readonly number[]): string {
    const key = guards.join();
    let checker = this.checkers.get(key);
    if (!checker) {
      const name = `check${this.checkers.size}`;
      const tests = guards.map((index) => {
        const { pool, expr } = this.guards[index];
        return `if (!(${code(expr, [pool])}) !== (places[p + ${index}] === 0)) toggle(${index}, m);`;
      });
      checker = {
        name,
        text: `function ${name}(m) { const a = m * ${this.width}, p = m * ${this.guards.length};\n${tests.join("\n")} }`,
      };
      this.checkers.set(key, checker);
    }
    return checker.name;
  }

  /** Stores one molecule's new values, and checks just the guards that read a field that did change. */
  private store(pool: Pool, side: Side, names: readonly string[]): string[] {
    const byCause = new Map<string, number[]>();
    this.guards.forEach((guard, index) => {
      const causes = names
        .flatMap((name, at) =>
          guard.pool === pool && guard.reads.includes(name) ? [`changed${side}_${at}`] : [],
        )
        .join(" || ");
      if (causes && !byCause.get(causes)?.push(index)) byCause.set(causes, [index]);
    });
    return [
      ...names.map((name, at) => `values[${"ab"[side]} + ${columnOf(pool, name)}] = new${side}_${at};`),
      ...[...byCause].map(([causes, guards]) => `if (${causes}) ${this.checker(guards)}(m${side});`),
    ];
  }

  private firing(rule: Rule): string {
    const pools = [rule.first, rule.second ?? rule.first].map(({ pool }) =>
      poolNamed(this.ruleset.pools, pool),
    );
    const written = [fieldsWritten(rule, "first"), fieldsWritten(rule, "second")];
    const cells = written.flatMap((names, side) =>
      names.map((name, at) => ({ name, side: side as Side, id: `${side}_${at}` })),
    );
    let bound = 0;
    const outcomes = rule.outcomes.map((outcome) => {
      bound += outcome.probability;
      const assignments = cells.flatMap(({ name, side, id }) => {
        const update = side === 0 ? outcome.first : outcome.second;
        return Object.hasOwn(update, name)
          ? [`new${id} = ${code(side === 0 ? update[name] : partner(update[name]), pools)} | 0;`]
          : [];
      });
      return `if (draw < ${numeral(bound)}) { ${assignments.join(" ")} break pick; }`;
    });
    return [
      `(m0, m1, draw) => { const a = m0 * ${this.width}, b = m1 * ${this.width};`,
      `if (!(${code(rule.when ?? ON, pools)})) return false;`,
      ...cells.map(
        ({ name, side, id }) => `const old${id} = ${code(name, pools, side)}; let new${id} = old${id};`,
      ),
      `pick: { ${outcomes.join("\n")} }`,
      ...cells.map(({ id }) => `const changed${id} = new${id} !== old${id};`),
      `if (!(${["false", ...cells.map(({ id }) => `changed${id}`)].join(" || ")})) return false;`,
      ...this.store(pools[0], 0, written[0]),
      ...this.store(pools[1], 1, written[1]),
      "return true; }",
    ].join("\n");
  }

  source(): string {
    const firings = this.ruleset.rules.map((rule) => this.firing(rule));
    const classify = this.ruleset.pools.map((pool) =>
      this.checker(this.guards.flatMap((guard, index) => (guard.pool === pool ? [index] : []))),
    );
    return [
      '"use strict"; const mod = (x, y) => x - y * Math.floor(x / y);',
      ...[...this.checkers.values()].map(({ text }) => text),
      `return { classify: [${classify.join()}], firings: [${firings.join(",\n")}] };`,
    ].join("\n");
  }
}

export function compileRules(ruleset: Ruleset): CompiledRules {
  const generator = new Generator(ruleset);
  const source = generator.source();
  const instantiate = new Function("values", "places", "toggle", source) as RuleCodeFactory;
  return { guards: generator.guards.length, guardsOfRule: generator.guardsOfRule, source, instantiate };
}
