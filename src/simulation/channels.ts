/**
 * Ways in which something can happen, each with the propensity rate·a·b over two counts, or
 * rate·a·(a − 1) where both are the same. The counts are species in the exact engine, and guards in
 * the agent engine. One more count, `unit`, is always 1 and stands in for a missing reactant.
 */
export interface Channels {
  readonly unit: number;
  readonly first: Int32Array;
  readonly second: Int32Array;
  /** 1 where the two counts are the same, and not the unit. */
  readonly same: Uint8Array;
  readonly rate: Float64Array;
  /** The channels that read count s are `users[usersFrom[s]]` up to `users[usersFrom[s + 1]]`. */
  readonly users: Int32Array;
  readonly usersFrom: Int32Array;
}

export function channelsOf(
  counts: number,
  list: readonly { readonly reactants: readonly number[]; readonly rate: number }[],
): Channels {
  const unit = counts;
  const first = Int32Array.from(list, ({ reactants }) => reactants[0] ?? unit);
  const second = Int32Array.from(list, ({ reactants }) => reactants[1] ?? unit);
  const eachUse = (visit: (count: number, channel: number) => void): void => {
    first.forEach((count, channel) => {
      visit(count, channel);
      if (second[channel] !== count) visit(second[channel], channel);
    });
  };
  const usersFrom = new Int32Array(unit + 2);
  eachUse((count) => usersFrom[count + 1]++);
  for (let count = 0; count <= unit; count++) usersFrom[count + 1] += usersFrom[count];
  const users = new Int32Array(usersFrom[unit + 1]);
  const filled = usersFrom.slice();
  eachUse((count, channel) => {
    users[filled[count]++] = channel;
  });
  const same = Uint8Array.from(first, (count, channel) =>
    Number(count === second[channel] && count !== unit),
  );
  return { unit, first, second, same, rate: Float64Array.from(list, ({ rate }) => rate), users, usersFrom };
}

export function propensity(
  { first, second, same, rate }: Channels,
  counts: Float64Array,
  channel: number,
): number {
  return rate[channel] * counts[first[channel]] * (counts[second[channel]] - same[channel]);
}
