import type { Random } from "./random.js";

const INVERSION_LIMIT = 30;

/**
 * A Poisson variate for leaping: exact up to a mean of 30, and above that a normal variate corrected
 * for skew and kurtosis (Cornish and Fisher), which keeps its precision at any mean.
 */
export function poisson(random: Random, mean: number): number {
  if (mean > INVERSION_LIMIT) {
    const z = random.normal();
    const deviation = Math.sqrt(mean);
    return Math.max(
      0,
      Math.round(mean + deviation * z + (z * z - 1) / 6 - (z * z * z + 2 * z) / (72 * deviation)),
    );
  }
  let rest = random.uniform();
  // The chance of 0 is at least 1 − mean, which settles most draws without an exponential.
  if (rest < 1 - mean) return 0;
  let count = 0;
  for (let chance = Math.exp(-mean); rest > chance && chance > 0; chance *= mean / ++count) rest -= chance;
  return count;
}
