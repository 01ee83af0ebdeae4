import { and, apply, type Expr, is, not, OFF, ON, partner } from "../../model/expr.js";
import { AGENT, below, type Field, FLAG } from "../../model/pool.js";
import { type Origin, onMeeting, type Reactant, type Rule } from "../../model/ruleset.js";

/** Section 5.1 of the paper: a clock modulo m, which takes one step per cycle of the clock modulo 3. */
export interface Counter {
  readonly layer: string;
  readonly modulus: number;
  /** The phase of the clock modulo 3. */
  readonly phase: string;
  readonly trigger: string;
  readonly value: string;
}

export const agent = (...conditions: Expr[]): Reactant => ({ pool: AGENT, guard: and(...conditions) });

export function counterFields({ layer, modulus, trigger, value }: Counter): Field[] {
  return [
    { name: trigger, ...FLAG, start: OFF, layer, recovers: true },
    { name: value, ...below(modulus), start: 0, layer, recovers: true },
  ];
}

/** While `during` holds for both, the agent with the lower `field` takes the higher. */
export function takeTheLarger(origin: Origin, field: string, modulus: number, during: Expr): Rule[] {
  return Array.from({ length: modulus - 1 }, (_, value) =>
    onMeeting(origin, agent(during, is(field, value)), agent(during, apply(">", field, value)), {
      [field]: partner(field),
    }),
  );
}

export function counterRules({ layer, modulus, phase, trigger, value }: Counter): Rule[] {
  const [arming, stepping, agreeing] = [is(phase, 0), is(phase, 1), is(phase, 2)];
  return [
    onMeeting({ layer, purpose: "arm the trigger" }, agent(arming, not(trigger)), agent(arming), {
      [trigger]: ON,
    }),
    onMeeting({ layer, purpose: "step" }, agent(stepping, trigger), agent(stepping), {
      [trigger]: OFF,
      [value]: apply("mod", apply("+", value, 1), modulus),
    }),
    ...takeTheLarger({ layer, purpose: "agree" }, value, modulus, agreeing),
  ];
}
