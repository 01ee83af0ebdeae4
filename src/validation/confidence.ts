/** The chance of `passed` or more successes in `runs`, at success rate `p`. */
function upperTail(passed: number, runs: number, p: number): number {
  let logTerm = runs * Math.log(p);
  let sum = 0;
  for (let successes = runs; successes >= passed; successes--) {
    sum += Math.exp(logTerm);
    logTerm += Math.log((successes / (runs - successes + 1)) * ((1 - p) / p));
  }
  return sum;
}

/** The one-sided Clopper-Pearson bound: at this confidence, the true success rate is at least this. */
export function successAtLeast(passed: number, runs: number, confidence: number): number {
  if (passed === 0) return 0;
  let [low, high] = [0, 1];
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (upperTail(passed, runs, middle) < 1 - confidence) low = middle;
    else high = middle;
  }
  return low;
}

/** The fewest runs that can show a success rate of `rate`, if all of them pass. */
export function runsToShow(rate: number, confidence: number): number {
  return Math.max(1, Math.floor(Math.log(1 - confidence) / Math.log(rate)) + 1);
}
