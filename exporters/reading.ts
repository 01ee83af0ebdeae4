import { fail } from "../src/model/diagnostic.js";
import type { Reaction } from "../src/model/network.js";
import { FORMAT_VERSION } from "./format.js";

/** What the readers of all formats have to agree on. */

export function checkVersion(version: unknown): void {
  if (version === FORMAT_VERSION) return;
  fail(
    `this file is of popcrn's format version ${String(version)}, and this popcrn reads version ${FORMAT_VERSION}`,
    { hint: "upgrade popcrn" },
  );
}

/** A number of molecules. One that misses a whole number only by rounding, such as 24.999999999999996, is that number. */
export function moleculeCount(amount: number, species: string): number {
  const count = Math.round(amount);
  const slack = Math.min(0.01, 1e-9 + 1e-14 * count);
  if (count >= 0 && Number.isSafeInteger(count) && Math.abs(amount - count) <= slack) return count + 0;
  return fail(`${species} starts at ${amount}, which is not a number of molecules`, {
    hint: "a stochastic simulation needs whole counts from 0 to 2^53, not concentrations",
  });
}

export function checkedRate(rate: number): number {
  return rate >= 0 && Number.isFinite(rate)
    ? rate
    : fail(`the rate is ${rate}, but must be a finite number of 0 or more`);
}

/** The same reaction, but leaving the fixed species as they are. */
export function holdingFixed(reaction: Reaction, fixed: ReadonlySet<number>): Reaction {
  const isFixed = (species: number): boolean => fixed.has(species);
  const { reactants, products } = reaction;
  if (!reactants.some(isFixed) && !products.some(isFixed)) return reaction;
  return {
    ...reaction,
    products: [...reactants.filter(isFixed), ...products.filter((species) => !isFixed(species))],
  };
}

/** A copy that keeps no hold on the large string that `text` was cut from. */
export function detached(text: string): string {
  return JSON.parse(JSON.stringify(text));
}
