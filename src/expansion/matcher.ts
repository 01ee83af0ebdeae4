import {
  conjuncts,
  type Evaluator,
  type Expr,
  evaluator,
  namesIn,
  ON,
  partner,
  type Side,
} from "../model/expr.js";
import { columnOf, onMolecule, type Pool, poolNamed } from "../model/pool.js";
import { fieldsWritten, type Rule, valuesWritten } from "../model/ruleset.js";
import type { Census, State } from "./census.js";

/**
 * Applies one rule to states as they are found. States that agree on every field that the rule
 * computes with form a class, and the rule is worked out once for each pair of classes. So pairs of
 * species are only ever visited where they make a reaction.
 */

/** What becomes of each member of a class under one set of new values. */
export interface Change {
  readonly values: readonly number[];
  readonly results: State[];
}

export interface StateClass {
  readonly members: State[];
  readonly changes: Map<string, Change>;
  /** For each transition that this class takes part in, the class on the other side. */
  readonly partners: StateClass[];
}

/** Every pair of members of the two classes reacts. A side that stays as it is has no change. */
export interface Transition {
  readonly probability: number;
  readonly classes: readonly StateClass[];
  readonly changes: readonly (Change | undefined)[];
}

/** One molecule of a rule. */
interface Role {
  readonly pool: Pool;
  readonly guard: Evaluator;
  /** The columns that tell classes apart, and those of them that the rule writes. */
  readonly seen: readonly number[];
  readonly written: readonly number[];
  /** Classes can only react if they agree on these terms. */
  readonly joined: readonly Evaluator[];
  readonly classes: Map<string, StateClass>;
  readonly buckets: Map<string, StateClass[]>;
}

/** The conditions `own term == partner's term` in a rule's `when`, as pairs of one-sided terms. */
function equalities(when: Expr): [Expr, Expr][] {
  const onlyOn = (expr: Expr, side: Side): boolean => namesIn(expr, side ? 0 : 1).length === 0;
  return conjuncts(when).flatMap((part): [Expr, Expr][] => {
    if (typeof part !== "object" || part[0] !== "==") return [];
    const [, a, b] = part;
    if (onlyOn(a, 0) && onlyOn(b, 1)) return [[a, b]];
    return onlyOn(b, 0) && onlyOn(a, 1) ? [[b, a]] : [];
  });
}

export class Matcher {
  readonly transitions: Transition[] = [];
  /** Reactions so far, before equal ones are merged. */
  reactions = 0;
  /** Pairs of classes worked out so far. */
  pairs = 0;

  private readonly roles: Role[];
  private readonly when: Evaluator;
  private readonly updates: Evaluator[][][];

  constructor(
    readonly rule: Rule,
    pools: readonly Pool[],
    private readonly census: Census,
  ) {
    const when = rule.when ?? ON;
    const terms = [when, ...valuesWritten(rule)];
    const molecules = rule.second ? (["first", "second"] as const) : (["first"] as const);
    this.roles = molecules.map((molecule, at) => {
      const { pool: name, guard } = rule[molecule] ?? rule.first;
      const pool = poolNamed(pools, name);
      const columns = (names: string[]): number[] =>
        [...new Set(names)].map((field) => columnOf(pool, field));
      const written = fieldsWritten(rule, molecule);
      return {
        pool,
        guard: onMolecule(pool, guard),
        seen: columns([...written, ...terms.flatMap((term) => namesIn(term, at as Side))]),
        written: columns(written),
        joined: equalities(when).map((pair) => onMolecule(pool, pair[at])),
        classes: new Map(),
        buckets: new Map(),
      };
    });

    // Terms over a meeting read one row: the first molecule's values and then the second's.
    const offset = this.roles[0].pool.fields.length;
    const onPair = (expr: Expr): Evaluator =>
      evaluator(expr, (name, side) => side * offset + columnOf(this.roles[side].pool, name));
    this.when = onPair(when);
    this.updates = rule.outcomes.map((outcome) =>
      molecules.map((molecule, at) =>
        fieldsWritten(rule, molecule).map((name) => {
          const value = Object.hasOwn(outcome[molecule], name) ? outcome[molecule][name] : name;
          return onPair(at === 0 ? value : partner(value));
        }),
      ),
    );
  }

  offer(state: State): void {
    this.roles.forEach((role, at) => {
      if (role.pool !== state.pool || !role.guard(state.values)) return;
      const key = role.seen.map((column) => state.values[column]).join();
      const known = role.classes.get(key);
      if (known) this.enlarge(role, known, state);
      else role.classes.set(key, this.open(at, state));
    });
  }

  private result(role: Role, state: State, values: readonly number[]): State {
    const changed = [...state.values];
    role.written.forEach((column, at) => {
      changed[column] = values[at];
    });
    return this.census.find(role.pool, changed);
  }

  private enlarge(role: Role, known: StateClass, state: State): void {
    known.members.push(state);
    for (const { values, results } of known.changes.values()) results.push(this.result(role, state, values));
    for (const other of known.partners) this.reactions += this.roles.length === 1 ? 1 : other.members.length;
  }

  private open(at: number, state: State): StateClass {
    const opened: StateClass = { members: [state], changes: new Map(), partners: [] };
    if (this.roles.length === 1) {
      this.meet([opened]);
      return opened;
    }
    const { joined, buckets } = this.roles[at];
    const bucket = joined.map((term) => term(state.values)).join();
    if (!buckets.get(bucket)?.push(opened)) buckets.set(bucket, [opened]);
    for (const other of this.roles[1 - at].buckets.get(bucket) ?? [])
      this.meet(at === 0 ? [opened, other] : [other, opened]);
    return opened;
  }

  private meet(classes: readonly StateClass[]): void {
    this.pairs++;
    const row = classes[0].members[0].values.concat(classes[1]?.members[0].values ?? []);
    if (!this.when(row)) return;
    this.updates.forEach((update, outcome) => {
      const changes = classes.map((each, at) =>
        this.change(
          this.roles[at],
          each,
          update[at].map((term) => term(row)),
        ),
      );
      if (!changes[0] && !changes[1]) return;
      this.transitions.push({ probability: this.rule.outcomes[outcome].probability, classes, changes });
      classes[0].partners.push(classes[1] ?? classes[0]);
      classes[1]?.partners.push(classes[0]);
      this.reactions += classes[0].members.length * (classes[1]?.members.length ?? 1);
    });
  }

  private change(
    role: Role,
    { members, changes }: StateClass,
    values: readonly number[],
  ): Change | undefined {
    if (role.written.every((column, at) => members[0].values[column] === values[at])) return undefined;
    const key = values.join();
    let change = changes.get(key);
    if (!change) {
      change = { values, results: members.map((member) => this.result(role, member, values)) };
      changes.set(key, change);
    }
    return change;
  }
}
