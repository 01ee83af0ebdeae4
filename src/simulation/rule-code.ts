import { ON, partner, type Side } from "../model/expr.js";
import { columnOf, type Pool, poolNamed } from "../model/pool.js";
import { fieldsWritten, type Rule, type Ruleset } from "../model/ruleset.js";
import type { GuardWord, GuardWords } from "./guard-words.js";
import { Molecules } from "./molecules.js";
import { numeral, PRELUDE, termCode } from "./term-code.js";

/** Compiles a ruleset to JavaScript for the agent engine. */

/** The arrays of one run, which the generated code works on. */
export interface Roster {
  /** Each molecule's fields, and its guard words. */
  readonly values: Int32Array;
  readonly words: Int32Array;
  /** For each guard: how many molecules satisfy it, and which, in a stretch of n cells. */
  readonly sizes: Float64Array;
  readonly lists: Int32Array;
  /** Where each molecule stands in each guard's list. */
  readonly places: Int32Array;
  readonly ceilings: Float64Array;
  /** The guards whose lists have outgrown their ceilings. */
  readonly crossings: number[];
  /** One cell, in [0, 1), that picks the outcome of the next firing. As an argument it would be boxed. */
  readonly draw: Float64Array;
}

export interface RuleCode {
  /** For each rule: applies it to two molecules. Returns whether anything changed. */
  readonly firings: readonly ((first: number, second: number) => boolean)[];
  /** For each pool: enters one of its molecules in the lists of the guards that it satisfies. */
  readonly enrol: readonly ((molecule: number) => void)[];
}

/** Moves molecule m into and out of lists, as its word w changes to `word`. */
function moverCode({ words, count }: GuardWords, n: number): string {
  return `function move(m, w, base, word) {
    const old = words[m * ${words.length} + w];
    words[m * ${words.length} + w] = word;
    for (let left = old & ~word; left !== 0; left &= left - 1) {
      const g = base + 31 - Math.clz32(left & -left);
      const place = places[m * ${count} + g];
      const last = lists[g * ${n} + (--sizes[g] | 0)];
      lists[g * ${n} + place] = last;
      places[last * ${count} + g] = place;
    }
    for (let joined = word & ~old; joined !== 0; joined &= joined - 1) {
      const g = base + 31 - Math.clz32(joined & -joined);
      const place = sizes[g]++ | 0;
      lists[g * ${n} + place] = m;
      places[m * ${count} + g] = place;
      if (place >= ceilings[g]) crossings.push(g);
    }
  }`;
}

/** Works out one word for molecule m afresh. */
function checkerCode({ pool, reads, guards, base }: GuardWord, index: number, width: number): string {
  const loads = reads.map((name, at) => `const f${at} = values[m * ${width} + ${columnOf(pool, name)}];`);
  const bits = guards.map(
    (guard, bit) => `((${termCode(guard, (name) => `f${reads.indexOf(name)}`)} & 1) << ${bit})`,
  );
  return `function check${index}(m) { ${loads.join(" ")} move(m, ${index}, ${base}, ${bits.join(" | ")}); }`;
}

/** Stores one molecule's new values, and checks just the words that read a field that did change. */
function storeCode(pool: Pool, side: Side, names: readonly string[], words: readonly GuardWord[]): string[] {
  const checks = words.flatMap((word, index) => {
    const causes = names.flatMap((name, at) =>
      word.pool === pool && word.reads.includes(name) ? [`changed${side}_${at}`] : [],
    );
    return causes.length > 0 ? [`if (${causes.join(" || ")}) check${index}(m${side});`] : [];
  });
  return [
    ...names.map((name, at) => `values[row${side} + ${columnOf(pool, name)}] = new${side}_${at};`),
    ...checks,
  ];
}

function firingCode(rule: Rule, ruleset: Ruleset, words: readonly GuardWord[]): string {
  const width = Molecules.widthOf(ruleset.pools);
  const pools = [rule.first, rule.second ?? rule.first].map(({ pool }) => poolNamed(ruleset.pools, pool));
  // Each field is loaded once. That keeps even an upper clock's matching rule short enough for V8 to optimise.
  const loads = new Set<string>();
  const cell = (name: string, side: Side): string => {
    const column = columnOf(pools[side], name);
    loads.add(`const f${side}_${column} = values[row${side} + ${column}];`);
    return `f${side}_${column}`;
  };
  const written = [fieldsWritten(rule, "first"), fieldsWritten(rule, "second")];
  const targets = written.flatMap((names, side) =>
    names.map((name, at) => ({ name, side: side as Side, id: `${side}_${at}` })),
  );
  let bound = 0;
  const outcomes = rule.outcomes.map(({ probability, first, second }) => {
    bound += probability;
    const assignments = targets.flatMap(({ name, side, id }) => {
      if (!Object.hasOwn(side === 0 ? first : second, name)) return [];
      return [`new${id} = ${termCode(side === 0 ? first[name] : partner(second[name]), cell)} | 0;`];
    });
    return `if (draw[0] < ${numeral(bound)}) { ${assignments.join(" ")} break pick; }`;
  });
  const body = [
    `if (!${termCode(rule.when ?? ON, cell)}) return false;`,
    ...targets.map(({ name, side, id }) => `let new${id} = ${cell(name, side)};`),
    `pick: { ${outcomes.join("\n")} }`,
    ...targets.map(({ name, side, id }) => `const changed${id} = new${id} !== ${cell(name, side)};`),
    `if (!(${["false", ...targets.map(({ id }) => `changed${id}`)].join(" || ")})) return false;`,
    ...storeCode(pools[0], 0, written[0], words),
    ...storeCode(pools[1], 1, written[1], words),
  ];
  const head = `(m0, m1) => { const row0 = m0 * ${width}, row1 = m1 * ${width};`;
  return [head, ...loads, ...body, "return true; }"].join("\n");
}

/** The body of a function that takes a Roster and gives the RuleCode for it. */
export function rulesetCode(ruleset: Ruleset, guards: GuardWords, n: number): string {
  const { words } = guards;
  const enrol = ruleset.pools.map(
    (pool) =>
      `(m) => { ${words.map((word, index) => (word.pool === pool ? `check${index}(m);` : "")).join("")} }`,
  );
  return [
    PRELUDE,
    "const { values, words, sizes, lists, places, ceilings, crossings, draw } = roster;",
    moverCode(guards, n),
    ...words.map((word, index) => checkerCode(word, index, Molecules.widthOf(ruleset.pools))),
    `return { enrol: [${enrol.join()}], firings: [${ruleset.rules.map((rule) => firingCode(rule, ruleset, words)).join(",\n")}] };`,
  ].join("\n");
}

let copies = 0;

/**
 * V8 treats the arrays as constants, and drops most checks on them, only in code that has been made
 * for one run alone. Each call compiles the code anew, and the comment keeps V8 from sharing it.
 */
export function linker(code: string): (roster: Roster) => RuleCode {
  return new Function("roster", `${code}\n// ${copies++}`) as (roster: Roster) => RuleCode;
}
