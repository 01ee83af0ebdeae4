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

/**
 * While `during` holds for both, the agent with the lower `field` takes the higher. The range is halved
 * again and again, with one rule for the pairs that each cut parts. So no rule matches two agents that
 * agree, and an agent satisfies only log m of the guards, which is what the agent engine pays for.
 */
export function takeTheLarger(origin: Origin, field: string, modulus: number, during: Expr): Rule[] {
  const within = (from: number, to: number): Reactant =>
    to - from === 1
      ? agent(during, is(field, from))
      : agent(during, apply(">=", field, from), apply("<", field, to));
  const halve = (from: number, to: number): Rule[] => {
    if (to - from === 1) return [];
    const cut = (from + to) >> 1;
    const rule = onMeeting(origin, within(from, cut), within(cut, to), { [field]: partner(field) });
    return [rule, ...halve(from, cut), ...halve(cut, to)];
  };
  return halve(0, modulus);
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
