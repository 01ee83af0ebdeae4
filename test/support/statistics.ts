/** Every statistical test is seeded, and rejects at this many standard deviations. */
export const Z_LIMIT = 4;

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function variance(values) {
  const average = mean(values);
  return values.reduce((sum, value) => sum + (value - average) ** 2, 0) / (values.length - 1);
}

/** How many standard errors apart two samples' means are. */
export const meanGap = (a, b) =>
  Math.abs(mean(a) - mean(b)) / Math.sqrt(variance(a) / a.length + variance(b) / b.length);

/** How many standard errors a sample's mean is from that of a distribution with this mean and variance. */
export const meanError = (values, trueMean, trueVariance) =>
  Math.abs(mean(values) - trueMean) / Math.sqrt(trueVariance / values.length);

/** Pearson's statistic for samples against exact probabilities, as a normal deviate (Wilson and Hilferty). */
export function misfit(samples, probabilities) {
  const observed = new Map();
  for (const sample of samples) observed.set(sample, (observed.get(sample) ?? 0) + 1);
  const cells = [...probabilities]
    .map(([key, p]) => [observed.get(key) ?? 0, p * samples.length])
    .filter(([, expected]) => expected >= 5);
  const rest = [0, 1].map((at) => samples.length - cells.reduce((sum, cell) => sum + cell[at], 0));
  cells.push([rest[0], Math.max(rest[1], 1)]);
  const chi = cells.reduce((sum, [seen, expected]) => sum + (seen - expected) ** 2 / expected, 0);
  const freedom = cells.length - 1;
  return (Math.cbrt(chi / freedom) - 1 + 2 / (9 * freedom)) / Math.sqrt(2 / (9 * freedom));
}

/** The exact distribution of a mass-action network's counts at `time`, by uniformisation of its master equation. */
export function masterEquation({ species, reactions }, time) {
  const start = species.map(({ count }) => count).join();
  const exits = new Map([[start, []]]);
  for (const [key, list] of exits) {
    for (const { reactants, products, rate } of reactions) {
      const counts = key.split(",").map(Number);
      const propensity = reactants.reduce((product, index) => product * counts[index]--, rate);
      if (propensity <= 0) continue;
      for (const index of products) counts[index]++;
      list.push([counts.join(), propensity]);
      if (!exits.has(counts.join())) exits.set(counts.join(), []);
    }
  }
  const top = Math.max(
    ...[...exits.values()].map((list) => list.reduce((sum, [, propensity]) => sum + propensity, 0)),
  );
  const result = new Map();
  const add = (map, key, value) => map.set(key, (map.get(key) ?? 0) + value);
  let current = new Map([[start, 1]]);
  for (
    let jumps = 0, logWeight = -top * time;
    jumps < 2 * top * time + 50;
    logWeight += Math.log((top * time) / ++jumps)
  ) {
    const next = new Map();
    for (const [key, p] of current) {
      add(result, key, p * Math.exp(logWeight));
      add(next, key, p);
      for (const [to, propensity] of exits.get(key)) {
        add(next, to, (p * propensity) / top);
        add(next, key, (-p * propensity) / top);
      }
    }
    current = next;
  }
  return result;
}
