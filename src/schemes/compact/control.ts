import { PHASES } from "../../clocks/oscillator.js";
import { and, apply, type Expr, is, not, OFF, ON, or, partner } from "../../model/expr.js";
import { AGENT, below, type Field, FLAG, type Pool } from "../../model/pool.js";
import {
  having,
  type Outcome,
  onMeeting,
  type Reactant,
  type Rule,
  type Update,
} from "../../model/ruleset.js";
import type { Edge, SlotGraph } from "./slot-graph.js";

/** A thread's program counter, held by a pool of its own that moves along the slot graph with the clock. */

const SLOT = "slot";
const YES = "yes";
const token = (depth: number): string => `token${depth + 1}`;

/** An answer must reach the whole pool within one tick, so it spreads at twice the usual rate. */
const ANSWER_RATE = 2;

/** The names that tie one thread's control pool to its agents. */
export interface Wiring {
  readonly thread: string;
  readonly pool: string;
  readonly prefix: string;
  /** The agents' field that holds their slot in this thread. */
  readonly agentSlot: string;
}

export const controlIn = ({ pool }: Wiring, slot: number): Reactant => ({ pool, guard: is(SLOT, slot) });
export const agentIn = ({ agentSlot }: Wiring, slot: number): Reactant => ({
  pool: AGENT,
  guard: is(agentSlot, slot),
});

export function slotField(name: string, { slots }: SlotGraph, layer: string): Field {
  return {
    name,
    ...below(slots.length),
    start: 0,
    layer,
    recovers: true,
    tags: slots.map((_, slot) => `s${slot}`),
  };
}

const layerOf = ({ thread }: Wiring): string => `control of ${thread}`;

export function controlPool(graph: SlotGraph, wiring: Wiring): Pool {
  const layer = layerOf(wiring);
  const tokens = Array.from({ length: Math.max(...graph.slots.map((slot) => slot.depth)) }, (_, depth) =>
    token(depth),
  );
  const flags = [YES, ...tokens].map((name) => ({ name, ...FLAG, start: OFF, layer, recovers: true }));
  return { name: wiring.pool, prefix: wiring.prefix, fields: [slotField(SLOT, graph, layer), ...flags] };
}

function outcomesOf({ from, to, tokens }: Edge, { slots }: SlotGraph): Outcome[] {
  const { depth, question } = slots[to];
  const dropped = Array.from({ length: Math.max(0, slots[from].depth - depth) }, (_, level) => [
    token(depth + level),
    OFF,
  ]);
  let ways: { probability: number; held: Update }[] = [{ probability: 1, held: Object.fromEntries(dropped) }];
  for (const { depth: level, chance, entering } of tokens) {
    ways = ways.flatMap(({ probability, held }) =>
      entering
        ? [{ probability, held: { ...held, [token(level)]: ON } }]
        : [
            { probability: probability * chance, held },
            { probability: probability * (1 - chance), held: { ...held, [token(level)]: OFF } },
          ],
    );
  }
  return ways.map(({ probability, held }) => {
    // Whoever holds the token knows the answer to "is a token left?".
    const yes: Expr =
      question && "token" in question ? (held[token(question.token)] ?? token(question.token)) : OFF;
    return { probability, first: { ...held, [SLOT]: to, [YES]: yes }, second: {} };
  });
}

function advanceRules(graph: SlotGraph, wiring: Wiring, tick: (colour: number) => Reactant): Rule[] {
  return graph.edges.map((edge) => ({
    origin: {
      layer: layerOf(wiring),
      line: graph.slots[edge.from].line,
      purpose: `move on to slot ${edge.to}`,
    },
    rate: 1,
    first: having(
      controlIn(wiring, edge.from),
      edge.answer === undefined ? ON : [not(YES), YES][Number(edge.answer)],
    ),
    second: tick(graph.slots[edge.to].colour),
    outcomes: outcomesOf(edge, graph),
  }));
}

function answerRules({ slots }: SlotGraph, wiring: Wiring): Rule[] {
  return slots.flatMap(({ question, line }, slot) => {
    if (!question) return [];
    const control = controlIn(wiring, slot);
    const learn = (purpose: string, informant: Reactant): Rule =>
      onMeeting(
        { layer: layerOf(wiring), line, purpose },
        having(control, not(YES)),
        informant,
        { [YES]: ON },
        ANSWER_RATE,
      );
    const found =
      "exists" in question ? [learn("find an agent", having(agentIn(wiring, slot), question.exists))] : [];
    return [...found, learn("spread the answer", having(control, YES))];
  });
}

/** Of two molecules in different slots of one colour, the earlier joins the later. That mends any split. */
function repairRules(graph: SlotGraph, wiring: Wiring): Rule[] {
  const copy = Object.fromEntries(controlPool(graph, wiring).fields.map(({ name }) => [name, partner(name)]));
  return PHASES.flatMap((colour) => {
    const alike = graph.slots.flatMap((slot, index) => (slot.colour === colour ? [index] : []));
    const ofColour = or(...alike.map((slot) => is(SLOT, slot)));
    return alike
      .slice(0, -1)
      .map((slot) =>
        onMeeting(
          { layer: layerOf(wiring), purpose: "mend a split" },
          controlIn(wiring, slot),
          { pool: wiring.pool, guard: and(apply(">", SLOT, slot), ofColour) },
          copy,
        ),
      );
  });
}

/** `tick` gives the clock's molecules that have just entered a phase. */
export function controlRules(graph: SlotGraph, wiring: Wiring, tick: (colour: number) => Reactant): Rule[] {
  return [...advanceRules(graph, wiring, tick), ...answerRules(graph, wiring), ...repairRules(graph, wiring)];
}
