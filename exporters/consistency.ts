import { fail } from "../src/model/diagnostic.js";
import { type Expr, FUNCTIONS, type Operator, operandsOf } from "../src/model/expr.js";
import { LIMITS } from "../src/model/limits.js";
import { startMixture } from "../src/model/mixture.js";
import type { Network } from "../src/model/network.js";
import { AGENT, type Pool, readValue, sizeOf } from "../src/model/pool.js";
import type { Model, Protocol } from "../src/model/protocol.js";
import type { Ruleset } from "../src/model/ruleset.js";

/** The checks that a schema cannot make: that the parts of a file speak of one another's names. */

const REAL_OPERATORS: readonly Operator[] = ["/", "^", "exp", "ln", "floor"];

/** The names that a term may use: its own, its partner's, and those inside `count`. */
interface Vocabulary {
  readonly own?: ReadonlySet<string>;
  readonly partner?: ReadonlySet<string>;
  readonly counted?: ReadonlySet<string>;
  readonly real?: boolean;
}

function arityOf(operator: Operator): number | undefined {
  if (operator === "and" || operator === "or") return undefined;
  if (operator === "if") return 3;
  return operator === "partner" || operator === "count" ? 1 : FUNCTIONS[operator].length;
}

function checkTerm(expr: Expr, vocabulary: Vocabulary, where: string): void {
  if (typeof expr === "string" && !vocabulary.own?.has(expr))
    fail(`${where} reads ${expr}, which is not declared there`);
  if (typeof expr !== "object") return;
  const [operator] = expr;
  const operands = operandsOf(expr);
  if (operands.length !== (arityOf(operator) ?? operands.length))
    fail(`${where} gives ${operator} ${operands.length} operands, not ${arityOf(operator)}`);
  const { own, partner, counted, real } = vocabulary;
  if (
    (operator === "partner" && !partner) ||
    (operator === "count" && !counted) ||
    (REAL_OPERATORS.includes(operator) && !real)
  ) {
    fail(`${where} uses ${operator}, which cannot stand there`);
  }
  const inner =
    operator === "partner"
      ? { own: partner, partner: own }
      : operator === "count"
        ? { own: counted }
        : vocabulary;
  for (const operand of operands) checkTerm(operand, inner, where);
}

function checkDistinct(names: readonly string[], what: string): Set<string> {
  const seen = new Set<string>();
  for (const name of names) if (seen.size === seen.add(name).size) fail(`${what} ${name} is declared twice`);
  return seen;
}

/** Each pool's field names. */
function checkPools(pools: readonly Pool[]): Map<string, Set<string>> {
  if (
    pools.length > 0 &&
    !checkDistinct(
      pools.map(({ name }) => name),
      "pool",
    ).has(AGENT)
  )
    fail(`there is no pool ${AGENT}`);
  return new Map(
    pools.map(({ name, fields, seed }) => {
      const own = checkDistinct(
        fields.map((field) => field.name),
        "field",
      );
      for (const field of fields) {
        const size = sizeOf(field);
        const fits =
          (field.kind !== "flag" || (field.min === 0 && size === 2)) &&
          [field.labels, field.tags].every((list) => !list || list.length === size);
        if (!fits || size < 1 || size > LIMITS.valuesPerVariable)
          fail(`field ${field.name} has a range that does not suit it`);
        checkTerm(field.start, { own }, `the start of field ${field.name}`);
      }
      if (seed && !own.has(seed.flag)) fail(`pool ${name} has no field ${seed.flag} to seed`);
      return [name, own];
    }),
  );
}

function checkRuleset({ pools, rules }: Ruleset): void {
  const names = checkPools(pools);
  rules.forEach(({ first, second, when, outcomes }, index) => {
    const where = `rule ${index + 1}`;
    const [own, partner] = [first, second].map((reactant) => {
      if (!reactant) return undefined;
      const fields =
        names.get(reactant.pool) ?? fail(`${where} names the pool ${reactant.pool}, which is not declared`);
      checkTerm(reactant.guard, { own: fields }, where);
      return fields;
    });
    checkTerm(when ?? 1, { own, partner }, where);
    if (outcomes.reduce((sum, { probability }) => sum + probability, 0) > 1 + 1e-9)
      fail(`the outcomes of ${where} have a total probability above 1`);
    for (const outcome of outcomes) {
      for (const entry of Object.entries(outcome.first).flat()) checkTerm(entry, { own, partner }, where);
      for (const entry of Object.entries(outcome.second).flat())
        checkTerm(entry, { own: partner, partner: own }, where);
    }
  });
}

function checkNetwork({ pools, species, reactions }: Network): void {
  checkPools(pools);
  const ids = checkDistinct(
    species.map(({ id }) => id),
    "species",
  );
  for (const { id, pool, state } of species) {
    for (const field of pools.find(({ name }) => name === pool)?.fields ?? []) {
      if (Object.hasOwn(state, field.name) && readValue(field, state[field.name]) === undefined)
        fail(`species ${id} has a value of ${field.name} outside its range`);
    }
  }
  for (const { law } of reactions)
    if (law !== undefined) checkTerm(law, { own: ids, real: true }, "a kinetic law");
}

function checkProtocol({ observables, expectations, itineraries }: Protocol, pools: readonly Pool[]): void {
  const fields =
    pools.find(({ name }) => name === AGENT)?.fields ??
    fail("the file describes a protocol, but not its pools");
  const own = new Set(fields.map(({ name }) => name));
  for (const { name, where } of observables) checkTerm(where, { own }, `observable ${name}`);
  for (const { text, when, claim } of expectations)
    for (const term of [when, claim]) checkTerm(term, { counted: own }, `the expectation ${text}`);
  for (const { thread, field, slots } of itineraries) {
    const holder = fields.find(({ name }) => name === field);
    if (
      holder?.min !== 0 ||
      sizeOf(holder) !== slots.length ||
      slots.some(({ next }) => next.some((slot) => slot >= slots.length))
    ) {
      fail(`the slots of thread ${thread} do not match the agents' field ${field}`);
    }
  }
}

export function checkConsistency({ protocol, ruleset, network }: Model): void {
  if (!network && !(ruleset && protocol)) fail("the file holds no network, and no ruleset with its protocol");
  if (ruleset) checkRuleset(ruleset);
  if (network) checkNetwork(network);
  if (!protocol) return;
  for (const part of [ruleset, network]) if (part) checkProtocol(protocol, part.pools);
  if (ruleset) startMixture(ruleset.pools, protocol.population, protocol.settings.inputs);
}
