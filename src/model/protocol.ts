import type { Expr } from "./expr.js";
import type { Network } from "./network.js";
import type { Program } from "./program.js";
import type { Ruleset } from "./ruleset.js";

export type Scheme = "compact" | "paper" | "ideal";
export type ClockMode = "eliminate" | "seeded" | "decay" | "junta";

/** All that a compilation depends on, beside the program and n. */
export interface Settings {
  readonly scheme: Scheme;
  readonly clock: ClockMode;
  readonly c: number;
  /** Agents by input, as in `{ A: 501, "A,B": 3, "colour:2": 40 }`. */
  readonly inputs: Readonly<Record<string, number>>;
  readonly params: Readonly<Record<string, number>>;
  /** Start values that replace the program's. */
  readonly start: Readonly<Record<string, string>>;
}

/** The number of agents that satisfy `where`. */
export interface Observable {
  readonly name: string;
  readonly where: Expr;
}

/** If `when` holds at time 0, `claim` must come to hold and then stay. Both are terms over `count`. */
export interface Expectation {
  readonly text: string;
  readonly when: Expr;
  readonly claim: Expr;
}

export interface SlotOutline {
  readonly label: string;
  readonly line?: number;
  readonly next: readonly number[];
}

/** How to follow one sequential thread from outside. Slot 0 is the head of its outer loop. */
export interface Itinerary {
  readonly thread: string;
  /** The agents' field that holds their slot. */
  readonly field: string;
  /** About how many rounds a slot lasts. */
  readonly slotRounds: number;
  readonly slots: readonly SlotOutline[];
}

/** What every export says about itself, so that it can be validated with nothing else. */
export interface Protocol {
  readonly name: string;
  readonly population: number;
  readonly settings: Settings;
  readonly observables: readonly Observable[];
  readonly expectations: readonly Expectation[];
  /** Empty for a protocol with no clock. */
  readonly itineraries: readonly Itinerary[];
  /** About how many rounds the clock may take to start. */
  readonly startRounds: number;
  /** About how many rounds a run needs to show its answer. Experiments for other tools last this long. */
  readonly runRounds: number;
  /** Whether the clock is meant to stop. */
  readonly clockStops: boolean;
}

/**
 * What a compilation or a file gives. A network from elsewhere has no protocol, a ruleset may be too
 * large for a network, and only the ideal scheme keeps the program.
 */
export interface Model {
  readonly protocol?: Protocol;
  readonly program?: Program;
  readonly ruleset?: Ruleset;
  readonly network?: Network;
}

/** The protocol's n or, for a network from elsewhere, all its molecules. At least 1. */
export function populationOf({ protocol, network }: Model): number {
  return protocol?.population ?? (network?.species.reduce((sum, { count }) => sum + count, 0) || 1);
}

/** Below this many agents the clock often loses step. */
export const RELIABLE_POPULATION = 100;
