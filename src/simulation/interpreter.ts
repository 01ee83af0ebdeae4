import { type Evaluator, type Expr, evaluator, partner } from "../model/expr.js";
import { below, columnOf, type Pool } from "../model/pool.js";
import type { Program, Statement, Thread } from "../model/program.js";
import { conditionOf, type Rule } from "../model/ruleset.js";
import { stopsOf } from "../schemes/ideal.js";
import { agentPool } from "../schemes/unclocked.js";
import type { Molecules } from "./molecules.js";
import { Random } from "./random.js";
import { memoized, type Probe, type Simulation } from "./simulation.js";

/**
 * The reference interpreter, which defines what a program means. All agents are always at the same
 * statement. An assignment happens on all of them at once. A ruleset runs for exactly its bound, and
 * a loop makes exactly its bound of passes, rounded up. `if exists` and both ends of the outer loop
 * each let c ln n rounds go by, for the other threads to use; the test is made at the end of those.
 */

/** A stretch of time in which one thread runs these rules. */
interface Stay {
  readonly slot: number;
  readonly rounds: number;
  readonly rules: readonly Rule[];
}

/** The program's variables, and then the place that each sequential thread has reached. */
export function interpretedPool({ variables, threads }: Program): Pool {
  const slots = threads.map((thread) => {
    const domain = below(stopsOf(thread).length + 2);
    return {
      name: `${thread.name}:slot`,
      ...domain,
      start: 0,
      layer: thread.name,
      tags: Array.from({ length: domain.max + 1 }, () => ""),
    };
  });
  return agentPool([...variables, ...slots]);
}

export class Interpreter implements Simulation {
  time = 0;
  events = 0;
  readonly silentSince = undefined;

  private readonly pool: Pool;
  private readonly random: Random;
  private readonly threads: {
    readonly stays: Iterator<Stay>;
    readonly column: number;
    rules: readonly Rule[];
    until: number;
  }[];
  /** The two agents of a meeting, side by side, as they were before it. */
  private readonly pair: Int32Array;
  private rules: readonly Rule[] = [];
  private totalRate = 0;
  private nextMeeting = 0;

  constructor(
    private readonly program: Program,
    private readonly molecules: Molecules,
    seed: number,
  ) {
    [this.pool] = molecules.pools;
    this.random = new Random(seed);
    this.pair = new Int32Array(2 * molecules.width);
    this.threads = program.threads.map((thread, index) => ({
      stays: this.repeat(thread),
      column: program.variables.length + index,
      rules: [],
      until: 0,
    }));
    this.resume(0);
  }

  private onPair(expr: Expr): Evaluator {
    return evaluator(expr, (name, side) => side * this.molecules.width + columnOf(this.pool, name));
  }

  private load(row: number, side: number): void {
    const { values, width } = this.molecules;
    for (let column = 0; column < width; column++) this.pair[side * width + column] = values[row + column];
  }

  private *repeat(thread: Thread): Generator<Stay> {
    const stops = stopsOf(thread);
    for (;;) {
      yield { slot: 0, rounds: this.program.c, rules: [] };
      yield* this.block(thread.body, stops);
      yield { slot: stops.length + 1, rounds: this.program.c, rules: [] };
    }
  }

  private *block(block: readonly Statement[], stops: readonly Statement[]): Generator<Stay> {
    const { molecules, pool } = this;
    for (const statement of block) {
      const slot = stops.indexOf(statement) + 1;
      if (statement.kind === "assign") {
        const choices = statement.choices.map((choice) => this.onPair(choice));
        const column = columnOf(pool, statement.target);
        molecules.eachRow(pool, (row) => {
          this.load(row, 0);
          molecules.values[row + column] = choices[this.random.below(choices.length)](this.pair);
        });
      } else if (statement.kind === "execute") {
        yield { slot, rounds: statement.rounds, rules: statement.rules };
      } else if (statement.kind === "branch") {
        yield { slot, rounds: this.program.c, rules: [] };
        const exists = molecules.histogram({ pool: pool.name, expr: statement.exists, size: 2 })[1] > 0;
        yield* this.block(exists ? statement.yes : statement.no, stops);
      } else {
        for (let pass = 0; pass < statement.passes * Math.log(molecules.n); pass++)
          yield* this.block(statement.body, stops);
      }
    }
  }

  /** Moves on every thread whose stay ends at `time`. */
  private resume(time: number): void {
    const { molecules } = this;
    for (const thread of this.threads.filter(({ until }) => until <= time)) {
      const { slot, rounds, rules }: Stay = thread.stays.next().value;
      thread.rules = rules;
      thread.until = time + rounds * Math.log(molecules.n);
      molecules.eachRow(this.pool, (row) => {
        molecules.values[row + thread.column] = slot;
      });
    }
    this.rules = [...this.program.background, ...this.threads.flatMap((thread) => thread.rules)];
    this.totalRate = this.rules.reduce((sum, rule) => sum + rule.rate, 0);
    this.nextMeeting = time + this.random.exponential() / (molecules.n * this.totalRate);
  }

  private readonly compiled = memoized((rule: Rule) => ({
    matches: this.onPair(conditionOf(rule)),
    outcomes: rule.outcomes.map(({ probability, first, second }) => ({
      probability,
      writes: [first, second].flatMap((update, side) =>
        Object.entries(update).map(([name, value]) => ({
          side,
          column: columnOf(this.pool, name),
          value: this.onPair(side === 0 ? value : partner(value)),
        })),
      ),
    })),
  }));

  /** One random ordered pair meets, and tries one rule. */
  private meet(): void {
    const { random, rules, pair } = this;
    const { n, width, values } = this.molecules;
    let chosen = 0;
    for (
      let rest = random.uniform() * this.totalRate - rules[0].rate;
      rest > 0 && chosen + 1 < rules.length;
      rest -= rules[chosen].rate
    )
      chosen++;
    const { matches, outcomes } = this.compiled(rules[chosen]);
    const first = random.below(n);
    const second = (first + 1 + random.below(n - 1)) % n;
    this.load(first * width, 0);
    this.load(second * width, 1);
    if (!matches(pair)) return;
    let draw = random.uniform();
    for (const { probability, writes } of outcomes) {
      draw -= probability;
      if (draw >= 0) continue;
      for (const { side, column, value } of writes)
        values[(side === 0 ? first : second) * width + column] = value(pair);
      this.events++;
      return;
    }
  }

  advance(time: number): void {
    for (;;) {
      const change = Math.min(...this.threads.map(({ until }) => until));
      while (this.nextMeeting < change && this.nextMeeting <= time) {
        this.meet();
        this.nextMeeting += this.random.exponential() / (this.molecules.n * this.totalRate);
      }
      if (change > time) break;
      this.resume(change);
    }
    this.time = time;
  }

  histogram(probe: Probe): Float64Array {
    return this.molecules.histogram(probe);
  }

  counts(): Record<string, number> {
    return this.molecules.counts();
  }
}
