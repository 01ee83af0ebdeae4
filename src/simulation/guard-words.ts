import { type Expr, namesIn } from "../model/expr.js";
import { type Pool, poolNamed } from "../model/pool.js";
import type { Reactant, Ruleset } from "../model/ruleset.js";

const WORD_BITS = 32;

/** Guards that read the same fields of one pool. Which of them a molecule satisfies is one word of bits. */
export interface GuardWord {
  readonly pool: Pool;
  readonly reads: readonly string[];
  readonly guards: readonly Expr[];
  /** The number of the guard that is bit 0. */
  readonly base: number;
}

export interface GuardWords {
  readonly words: readonly GuardWord[];
  readonly count: number;
  /** The numbers of each rule's one or two guards. */
  readonly ofRule: readonly (readonly number[])[];
}

/** Numbers a ruleset's distinct guards, word by word. */
export function guardWords({ pools, rules }: Ruleset): GuardWords {
  const keyOf = ({ pool, guard }: Reactant): string => JSON.stringify([pool, guard]);
  const reactants = rules.map(({ first, second }) => (second ? [first, second] : [first]));
  const families = new Map<string, Map<string, Reactant>>();
  for (const reactant of reactants.flat()) {
    const family = JSON.stringify([reactant.pool, namesIn(reactant.guard).sort()]);
    families.set(family, (families.get(family) ?? new Map()).set(keyOf(reactant), reactant));
  }

  const numbers = new Map<string, number>();
  const words: GuardWord[] = [];
  for (const family of families.values()) {
    for (const members = [...family.values()]; members.length > 0; ) {
      const word = members.splice(0, WORD_BITS);
      words.push({
        pool: poolNamed(pools, word[0].pool),
        reads: namesIn(word[0].guard),
        guards: word.map(({ guard }) => guard),
        base: numbers.size,
      });
      for (const reactant of word) numbers.set(keyOf(reactant), numbers.size);
    }
  }
  return {
    words,
    count: numbers.size,
    ofRule: reactants.map((list) => list.map((reactant) => numbers.get(keyOf(reactant)) as number)),
  };
}
