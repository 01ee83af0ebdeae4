import { type Evaluator, type Expr, evaluator } from "./expr.js";

/** The pool that holds the program's agents. Only these are counted by `count`, `all` and `exists`. */
export const AGENT = "agent";

/** The integers that a field ranges over. A flag is 0 or 1, and an enumeration counts its labels from 0. */
export interface Domain {
  readonly kind: "flag" | "integer" | "enum";
  readonly min: number;
  readonly max: number;
  readonly labels?: readonly string[];
}

export interface Field extends Domain {
  readonly name: string;
  /** The value at time 0. It may read the molecule's inputs. */
  readonly start: Expr;
  /** The thread or the layer of the clock that the field belongs to. */
  readonly layer: string;
  readonly input?: boolean;
  readonly output?: boolean;
  /** The protocol recovers from any value of this field, so --scramble may set it. */
  readonly recovers?: boolean;
  /** What each value adds to a species id, where the default would read badly. */
  readonly tags?: readonly string[];
}

/** n molecules with the same fields. No reaction changes the size of a pool. */
export interface Pool {
  readonly name: string;
  /** How its species ids begin. */
  readonly prefix: string;
  readonly fields: readonly Field[];
  /** A few molecules that start with this flag on. */
  readonly seed?: { readonly flag: string; readonly count: number };
}

/** A field's value as users see it. */
export type Shown = boolean | number | string;

export const FLAG: Domain = { kind: "flag", min: 0, max: 1 };

/** The integers from 0 to `size` − 1. */
export function below(size: number): Domain {
  return { kind: "integer", min: 0, max: size - 1 };
}

export function sizeOf(domain: Domain): number {
  return domain.max - domain.min + 1;
}

export function valuesOf(domain: Domain): number[] {
  return Array.from({ length: sizeOf(domain) }, (_, step) => domain.min + step);
}

/** The value of a field that nothing has set, or that nothing will read: the one nearest to 0. */
export function restValue(domain: Domain): number {
  return Math.min(Math.max(0, domain.min), domain.max);
}

export function show(domain: Domain, value: number): Shown {
  return domain.kind === "flag" ? value === 1 : (domain.labels?.[value] ?? value);
}

/** A value as a program writes it. */
export function spell(domain: Domain, value: number): string {
  return domain.kind === "flag" ? ["off", "on"][value] : String(show(domain, value));
}

/** The inverse of `show` and of `spell`; undefined if the domain has no such value. */
export function readValue(domain: Domain, shown: Shown): number | undefined {
  const labels = domain.kind === "flag" ? ["off", "on"] : domain.labels;
  const value = typeof shown === "string" && labels ? labels.indexOf(shown) : Number(shown);
  return Number.isInteger(value) && value >= domain.min && value <= domain.max ? value : undefined;
}

export function describeDomain(domain: Domain): string {
  if (domain.kind === "integer") return `${domain.min}..${domain.max}`;
  return `{${valuesOf(domain)
    .map((value) => spell(domain, value))
    .join(", ")}}`;
}

export function columnOf(pool: Pool, name: string): number {
  const column = pool.fields.findIndex((field) => field.name === name);
  if (column < 0) throw new Error(`pool ${pool.name} has no field ${name}`);
  return column;
}

export function fieldOf(pool: Pool, name: string): Field {
  return pool.fields[columnOf(pool, name)];
}

export function poolNamed(pools: readonly Pool[], name: string): Pool {
  const pool = pools.find((each) => each.name === name);
  if (!pool) throw new Error(`there is no pool ${name}`);
  return pool;
}

/** `expr` as a function of one molecule's values, in the order of the pool's fields. */
export function onMolecule(pool: Pool, expr: Expr): Evaluator {
  return evaluator(expr, (name) => columnOf(pool, name));
}

/** `name` in the letters that every format accepts. */
export function identifier(name: string): string {
  return name.replaceAll("*", "star").replace(/[^A-Za-z0-9_]/g, "_");
}

function tag(field: Field, value: number): string {
  if (field.tags) return field.tags[value - field.min];
  if (field.kind === "enum") return `${field.name}_${show(field, value)}`;
  if (value === 0) return "";
  return field.kind === "flag" ? field.name : `${field.name}${String(value).replace("-", "m")}`;
}

/** A readable id for a state, such as `Agent_s0_L`. */
export function speciesId(pool: Pool, values: ArrayLike<number>): string {
  const parts = [pool.prefix, ...pool.fields.map((field, column) => tag(field, values[column]))];
  return identifier(parts.filter(Boolean).join("_"));
}

/** Hands out each wanted name once, and numbers any later claim to it. */
export function uniqueNames(taken: Iterable<string> = []): (wanted: string) => string {
  const used = new Set(taken);
  return (wanted) => {
    let name = wanted;
    for (let copy = 2; used.has(name); copy++) name = `${wanted}_${copy}`;
    used.add(name);
    return name;
  };
}
