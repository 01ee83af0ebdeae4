import { CLOCK_MODES } from "../../clocks/modes.js";
import { type Field, identifier, restValue } from "../../model/pool.js";
import { type Program, type Statement, tickConstant } from "../../model/program.js";
import type { ClockMode, Itinerary } from "../../model/protocol.js";
import { type Construction, demandOf, passesToAnswer, tickRounds } from "../scheme.js";
import { agentPool } from "../unclocked.js";
import { agentRules, type ThreadPlan } from "./agents.js";
import { compactClock, SOURCE, tick } from "./clock.js";
import { controlPool, controlRules, slotField } from "./control.js";
import { liveVariables, privateVariables } from "./liveness.js";
import { rescues } from "./rescue.js";
import { slotGraph, successors, TIMER_MARGIN } from "./slot-graph.js";

export function planThreads(program: Program): ThreadPlan[] {
  const owned = privateVariables(program);
  const several = program.threads.length > 1;
  return program.threads.map((thread, index) => {
    const { name } = thread;
    const graph = slotGraph(thread);
    const strays = rescues(graph);
    const visible = program.variables
      .map((field) => field.name)
      .filter((variable) => !owned[index].has(variable));
    const wiring = {
      thread: name,
      pool: several ? `control:${name}` : "control",
      prefix: several ? `Control_${identifier(name)}` : "Control",
      agentSlot: `${name}:slot`,
    };
    return { graph, wiring, rescues: strays, live: liveVariables(graph, strays, visible) };
  });
}

/** A variable that is dead at the head of its thread may start at any value. The rest value adds no state. */
function atStart(field: Field, plans: readonly ThreadPlan[]): Field {
  const dead = plans.some(({ live }) => !live[0].has(field.name));
  return dead ? { ...field, start: restValue(field), recovers: true } : field;
}

function itineraryOf({ graph, wiring }: ThreadPlan, slotRounds: number): Itinerary {
  const next = successors(graph);
  const slots = graph.slots.map(({ label, line }, slot) => ({ label, line, next: next[slot] }));
  return { thread: wiring.thread, field: wiring.agentSlot, slotRounds, slots };
}

/** About how many ticks one pass through a loop's body takes. */
function ticksPerPass(body: readonly Statement[], n: number): number {
  const ticks = (block: readonly Statement[]): number =>
    block.reduce((sum, statement) => {
      if (statement.kind === "loop")
        return sum + TIMER_MARGIN * statement.passes * Math.log(n) * ticksPerPass(statement.body, n);
      if (statement.kind === "branch")
        return sum + 1 + Math.max(1, ticks(statement.yes), ticks(statement.no));
      return sum + Number(statement.kind === "execute");
    }, 0);
  return 3 * Math.max(1, Math.ceil(ticks(body) / 3));
}

/** The compact scheme: each layer that only reads another lives on molecules of its own, so their states add. */
export function compact(program: Program, mode: ClockMode, n: number): Construction {
  const c = tickConstant(program);
  const passRounds = (size: number): number =>
    Math.max(...program.threads.map(({ body }) => ticksPerPass(body, size))) * tickRounds(c, size);
  const source = CLOCK_MODES[mode]({ ...SOURCE, n, ...demandOf(program, passRounds) });
  const clock = compactClock(source, c);
  const plans = planThreads(program);
  const agents = agentPool([
    ...plans.map(({ graph, wiring }) => slotField(wiring.agentSlot, graph, wiring.thread)),
    ...program.variables.map((field) => atStart(field, plans)),
  ]);
  return {
    ruleset: {
      pools: [...clock.pools, ...plans.map(({ graph, wiring }) => controlPool(graph, wiring)), agents],
      rules: [
        ...clock.rules,
        ...plans.flatMap((plan) => [
          ...controlRules(plan.graph, plan.wiring, tick),
          ...agentRules(plan, program.variables),
        ]),
        ...program.background,
      ],
    },
    itineraries: plans.map((plan) => itineraryOf(plan, tickRounds(c, n))),
    startRounds: source.startRounds,
    runRounds: passesToAnswer(program, n) * passRounds(n),
    clockStops: source.stops,
  };
}
