import { type Expr, is, not, OFF, ON } from "../model/expr.js";
import { below, type Field, FLAG } from "../model/pool.js";
import { having, type Outcome, onMeeting, type Reactant, type Rule, type Update } from "../model/ruleset.js";

/**
 * The rock-paper-scissors oscillator of Dudek and Kosowski: three species, each lazy or aggressive,
 * that take over the population in turn for as long as a few molecules of the source X exist.
 */

export const PHASES = [0, 1, 2] as const;
export const next = (phase: number): number => (phase + 1) % 3;
export const previous = (phase: number): number => (phase + 2) % 3;

/** A lazy predator converts its prey with this probability, and an aggressive one with twice that. */
const CONVERSION = 0.5;
/** The source acts at this share of the oscillator's own rate. Measured, not proved. */
const SOURCE_SHARE = 0.3;

/** Where an oscillator's state is kept. */
export interface Oscillator {
  readonly layer: string;
  /** The molecules that show their species to others. */
  readonly members: Reactant;
  readonly species: string;
  readonly aggressive: string;
}

/** The oscillator must be slow next to the layers that read it. This rate gives ticks of over c ln n rounds. */
export function oscillatorRate(c: number): number {
  return 1 / (1.25 * c);
}

export function oscillatorFields({ layer, species, aggressive }: Oscillator): Field[] {
  return [
    { name: species, ...below(3), start: 0, layer, recovers: true, tags: ["A0", "A1", "A2"] },
    { name: aggressive, ...FLAG, start: ON, layer, recovers: true, tags: ["lazy", "aggressive"] },
  ];
}

/** The members of one species, under any further conditions. */
export function ofSpecies({ members, species }: Oscillator, phase: number, ...conditions: Expr[]): Reactant {
  return having(members, is(species, phase), ...conditions);
}

/** In each rule the first molecule changes. Rules that match one pair of molecules exclude each other. */
export function oscillatorRules(oscillator: Oscillator, rate: number, source: Reactant): Rule[] {
  const { layer, members, species, aggressive } = oscillator;
  const A = (phase: number, ...conditions: Expr[]): Reactant => ofSpecies(oscillator, phase, ...conditions);
  const lazy = (phase: number): Update => ({ [species]: phase, [aggressive]: OFF });
  const becomes = (probability: number, first: Update): Outcome => ({ probability, first, second: {} });
  const hunt = (phase: number, temper: Expr, probability: number): Rule => ({
    origin: { layer, purpose: "prey meets its predator" },
    rate,
    first: A(previous(phase)),
    second: A(phase, temper),
    outcomes: [becomes(probability, lazy(phase)), becomes(1 - probability, { [aggressive]: OFF })].filter(
      (outcome) => outcome.probability > 0,
    ),
  });
  return [
    {
      origin: { layer, purpose: "the source picks a species" },
      rate: SOURCE_SHARE * rate,
      first: members,
      second: source,
      outcomes: PHASES.map((phase) => becomes(1 / 3, lazy(phase))),
    },
    ...PHASES.flatMap((phase) => [
      onMeeting(
        { layer, purpose: "its own kind excites it" },
        A(phase, not(aggressive)),
        A(phase),
        { [aggressive]: ON },
        rate,
      ),
      onMeeting(
        { layer, purpose: "its prey calms it" },
        A(next(phase), aggressive),
        A(phase),
        { [aggressive]: OFF },
        rate,
      ),
      hunt(phase, not(aggressive), CONVERSION),
      hunt(phase, aggressive, 2 * CONVERSION),
    ]),
  ];
}
