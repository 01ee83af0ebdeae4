import type { Group } from "../model/mixture.js";
import { type Network, type Reaction, type Species, tidy } from "../model/network.js";
import { type Pool, show, speciesId, uniqueNames } from "../model/pool.js";
import type { Ruleset } from "../model/ruleset.js";
import { Census, type State } from "./census.js";
import { Matcher } from "./matcher.js";
import { TooLarge } from "./too-large.js";

/** A rule that treats both molecules alike makes each reaction twice, so the count before merging may be higher. */
const UNMERGED = 3;
/** Counting goes on this far past the limit, so that a refusal can often give the true size. */
const OVERCOUNT = 20;
const NONE = -1;

/** Finds every state that can be produced, and counts the reactions without building them. */
function explore(ruleset: Ruleset, census: Census, limit: number): Matcher[] {
  const matchers = ruleset.rules.map((rule) => new Matcher(rule, ruleset.pools, census));
  let [reactions, pairs] = [0, 0];
  const giveUp = (complete: boolean): never => {
    throw new TooLarge(ruleset, { species: census.states.length, reactions, complete }, limit);
  };
  for (const state of census.states) {
    [reactions, pairs] = [0, 0];
    for (const matcher of matchers) {
      matcher.offer(state);
      reactions += matcher.reactions;
      pairs += matcher.pairs;
    }
    const over = reactions > UNMERGED * limit;
    const wellOver = over && (reactions > OVERCOUNT * limit || pairs > limit / 10);
    // Every new species takes a reaction to make, and fruitless pairs cost time too.
    if (
      (wellOver && pairs + reactions > 1e6) ||
      census.states.length > 2 * limit + 1e4 ||
      pairs > OVERCOUNT * limit + 1e6
    )
      giveUp(false);
  }
  return reactions > UNMERGED * limit ? giveUp(true) : matchers;
}

/** By pool, and then field by field, with a flag's `on` first. */
function inOrder(states: readonly State[], pools: readonly Pool[]): State[] {
  return states.toSorted((a, b) => {
    if (a.pool !== b.pool) return pools.indexOf(a.pool) - pools.indexOf(b.pool);
    const column = a.values.findIndex((value, at) => value !== b.values[at]);
    return column < 0
      ? 0
      : (a.values[column] - b.values[column]) * (a.pool.fields[column].kind === "flag" ? -1 : 1);
  });
}

/** Each reaction as two reactants and two products, each pair in ascending order, beside its rate. */
function unmergedReactions(
  matchers: readonly Matcher[],
  rank: Int32Array,
  n: number,
): { ends: Int32Array; rates: Float64Array } {
  const most = matchers.reduce((sum, matcher) => sum + matcher.reactions, 0);
  const ends = new Int32Array(4 * most);
  const rates = new Float64Array(most);
  let count = 0;
  const add = (a: number, b: number, p: number, q: number, rate: number): void => {
    // Two molecules that trade states change no count.
    if (a === q && b === p) return;
    const [reactantsSwap, productsSwap] = [b !== NONE && b < a, q !== NONE && q < p];
    ends[4 * count] = reactantsSwap ? b : a;
    ends[4 * count + 1] = reactantsSwap ? a : b;
    ends[4 * count + 2] = productsSwap ? q : p;
    ends[4 * count + 3] = productsSwap ? p : q;
    rates[count++] = rate;
  };
  const ranks = (states: readonly State[] | undefined): number[] =>
    states?.map((state) => rank[state.index]) ?? [NONE];
  for (const { rule, transitions } of matchers) {
    for (const { probability, classes, changes } of transitions) {
      const rate = (rule.rate * probability) / (rule.second ? n - 1 : 1);
      const [as, bs] = [ranks(classes[0].members), ranks(classes[1]?.members)];
      const [ps, qs] = [
        changes[0] ? ranks(changes[0].results) : as,
        changes[1] ? ranks(changes[1].results) : bs,
      ];
      for (let i = 0; i < as.length; i++)
        for (let j = 0; j < bs.length; j++) add(as[i], bs[j], ps[i], qs[j], rate);
    }
  }
  return { ends, rates: rates.subarray(0, count) };
}

function merged(ends: Int32Array, rates: Float64Array): Reaction[] {
  const compare = (x: number, y: number): number =>
    ends[4 * x] - ends[4 * y] ||
    ends[4 * x + 1] - ends[4 * y + 1] ||
    ends[4 * x + 2] - ends[4 * y + 2] ||
    ends[4 * x + 3] - ends[4 * y + 3];
  const order = Array.from(rates.keys()).sort(compare);
  const side = (at: number): number[] => (ends[at + 1] === NONE ? [ends[at]] : [ends[at], ends[at + 1]]);
  const tidied = new Map<number, number>();
  const reactions: Reaction[] = [];
  let sum = 0;
  order.forEach((reaction, at) => {
    sum += rates[reaction];
    if (at + 1 < order.length && compare(reaction, order[at + 1]) === 0) return;
    if (!tidied.has(sum)) tidied.set(sum, tidy(sum));
    reactions.push({
      reactants: side(4 * reaction),
      products: side(4 * reaction + 2),
      rate: tidied.get(sum) ?? sum,
    });
    sum = 0;
  });
  return reactions;
}

/** Flattens a ruleset to the species that `mixture` can produce. Throws TooLarge past `limit` reactions. */
export function expand(ruleset: Ruleset, mixture: readonly Group[], n: number, limit: number): Network {
  const census = new Census();
  const counts = new Map<State, number>();
  for (const { pool, values, count } of mixture) {
    const state = census.find(pool, values);
    counts.set(state, (counts.get(state) ?? 0) + count);
  }
  const matchers = explore(ruleset, census, limit);

  const rank = new Int32Array(census.states.length);
  const unique = uniqueNames();
  const species = inOrder(census.states, ruleset.pools).map((state, at): Species => {
    const { pool, values } = state;
    rank[state.index] = at;
    const shown = Object.fromEntries(
      pool.fields.map((field, column) => [field.name, show(field, values[column])]),
    );
    return {
      id: unique(speciesId(pool, values)),
      pool: pool.name,
      count: counts.get(state) ?? 0,
      state: shown,
    };
  });

  const { ends, rates } = unmergedReactions(matchers, rank, n);
  const reactions = merged(ends, rates);
  if (reactions.length > limit)
    throw new TooLarge(
      ruleset,
      { species: species.length, reactions: reactions.length, complete: true },
      limit,
    );
  return { pools: ruleset.pools, species, reactions };
}
