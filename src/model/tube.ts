import { fail } from "./diagnostic.js";
import type { Network } from "./network.js";

/** How counts and rounds turn into concentrations and seconds. */
export interface Tube {
  /** In litres. */
  readonly volume: number;
  readonly secondsPerRound: number;
}

export interface TubeOptions {
  /** The concentration, in M, of a pool of n molecules. */
  readonly concentration?: number;
  /** In litres. With n, either this or the concentration gives the other. */
  readonly volume?: number;
  /** The rate constant, in /M/s, of the fastest two-molecule reaction. */
  readonly rateConstant?: number;
}

export const AVOGADRO = 6.02214076e23;
export const NANO = 1e-9;
const DEFAULT_CONCENTRATION = 100 * NANO;
/** A hundredth of what a toehold can do, which leaves strand displacement gates room to set it. */
const DEFAULT_RATE_CONSTANT = 1e4;

function checkPositive(options: TubeOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined && !(value > 0 && Number.isFinite(value)))
      fail(`the ${name} is ${value}, but must be above 0`);
  }
}

/** How many molecules a volume holds at a concentration. */
export function moleculesIn(concentration: number, volume: number): number {
  return Math.round(concentration * volume * AVOGADRO);
}

export function tubeFor(
  { reactions }: Network,
  n: number,
  { concentration, volume, rateConstant }: TubeOptions,
): Tube {
  checkPositive({ concentration, volume, "rate constant": rateConstant } as TubeOptions);
  if (concentration && volume && Math.abs(moleculesIn(concentration, volume) - n) > 0.01 * n) {
    fail(
      `that concentration and volume hold ${moleculesIn(concentration, volume)} molecules, but n is ${n}`,
      { hint: "give two of -n, --concentration and --volume" },
    );
  }
  const litres = volume ?? n / ((concentration ?? DEFAULT_CONCENTRATION) * AVOGADRO);
  // A network of first-order reactions is timed as if each took a partner from a full pool.
  const fastest = (order: number): number =>
    reactions.reduce((most, { reactants, rate }) => Math.max(most, reactants.length === order ? rate : 0), 0);
  const top = fastest(2) || fastest(1) / n || 1 / n;
  return {
    volume: litres,
    secondsPerRound: (top * AVOGADRO * litres) / (rateConstant ?? DEFAULT_RATE_CONSTANT),
  };
}

/** The concentration of one molecule, in units of `unit` M. */
export function perMolecule({ volume }: Tube, unit = 1): number {
  return 1 / (AVOGADRO * volume * unit);
}

/** What a rate per round is multiplied by to give a constant in seconds and in units of `unit` M. */
export function rateScale(tube: Tube, order: number, unit = 1): number {
  return perMolecule(tube, unit) ** (1 - order) / tube.secondsPerRound;
}
