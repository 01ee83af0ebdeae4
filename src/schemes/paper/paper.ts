import { CLOCK_MODES } from "../../clocks/modes.js";
import { oscillatorRate } from "../../clocks/oscillator.js";
import { fail } from "../../model/diagnostic.js";
import { LIMITS } from "../../model/limits.js";
import { AGENT } from "../../model/pool.js";
import { type Program, statementsIn, tickConstant } from "../../model/program.js";
import type { ClockMode, Itinerary } from "../../model/protocol.js";
import { restrict } from "../../model/ruleset.js";
import { type Construction, demandOf, passesToAnswer, tickRounds } from "../scheme.js";
import { agentPool } from "../unclocked.js";
import { SOURCE_FLAG } from "./base-clock.js";
import { hierarchy, timePath } from "./hierarchy.js";
import { heightOf, leavesOf, type Precompiled, precompile, widthOf } from "./precompile.js";

/** A counter takes one step per cycle of three ticks, and drives one matching per four steps. */
const TICKS_PER_STEP = 3;
const STEPS_PER_MATCHING = 4;
/** On an upper clock's scale of time `eliminate` soon leaves one X, and a tick then lasts this many times c ln n. Measured. */
const LONE_SOURCE_STRETCH = 4.3;

/** The dimensions of the hierarchy that a program needs. */
export interface Dimensions {
  /** m = 4w + 4: a leaf runs at every fourth step from 4 on, and four must divide m. */
  readonly modulus: number;
  /** For each clock, innermost first, the multiple of ln n meetings for which its tick must last. */
  readonly constants: readonly number[];
  /** A tick lasts about this many times its constant times ln n. */
  readonly stretch: number;
}

export function dimensionsOf(program: Program, threads: readonly Precompiled[], mode: ClockMode): Dimensions {
  const modulus = 4 * Math.max(...threads.map(({ root }) => widthOf(root))) + 4;
  if (modulus > LIMITS.slots)
    fail(`the paper scheme needs a counter modulo ${modulus} here, and the limit is ${LIMITS.slots}`, {
      hint: "use --scheme compact",
    });
  const c = tickConstant(program);
  const passes = program.threads
    .flatMap(({ body }) => statementsIn(body))
    .reduce((most, each) => Math.max(most, each.kind === "loop" ? each.passes : 0), 0);
  const levels = Math.max(...threads.map(({ root }) => heightOf(root)));
  const stretch = mode === "eliminate" && levels > 1 ? LONE_SOURCE_STRETCH : tickRounds(1, Math.E);
  // One step of an upper clock must outlast `passes`·ln n cycles of the clock below it.
  const upper = Math.max(c, (passes * modulus) / (STEPS_PER_MATCHING * TICKS_PER_STEP * stretch));
  const constants = Array.from({ length: levels }, (_, level) => (level === 0 ? c : upper));
  return { modulus, constants, stretch };
}

/** About how many rounds one step of the outermost of the first `levels` clocks takes. */
function stepRounds({ constants, stretch }: Dimensions, levels: number, n: number): number {
  return constants
    .slice(0, levels)
    .reduce(
      (rounds, c) => rounds * STEPS_PER_MATCHING * TICKS_PER_STEP * stretch * c * Math.log(n),
      1 / STEPS_PER_MATCHING,
    );
}

function itineraryOf(
  { thread, root }: Precompiled,
  field: string,
  dimensions: Dimensions,
  n: number,
): Itinerary {
  const { modulus } = dimensions;
  const slots = Array.from({ length: modulus }, (_, step) => {
    const child = root[step / 4 - 1];
    const [first] = child ? leavesOf(child, heightOf(child)) : [];
    const label = first ? first.leaf.labels.join("; ") : "wait";
    return { label, ...(first?.leaf.line && { line: first.leaf.line }), next: [(step + 1) % modulus] };
  });
  return { thread: thread.name, field, slotRounds: stepRounds(dimensions, heightOf(root), n), slots };
}

/** The paper's own construction (sections 4 and 5): one pool, in which every agent carries every clock. */
export function paper(program: Program, mode: ClockMode, n: number): Construction {
  const threads = program.threads.map(precompile);
  const dimensions = dimensionsOf(program, threads, mode);
  const levels = dimensions.constants.length;
  const clocks = hierarchy(dimensions.modulus, dimensions.constants.map(oscillatorRate));
  const passRounds = (size: number): number => dimensions.modulus * stepRounds(dimensions, levels, size);
  const source = CLOCK_MODES[mode]({ pool: AGENT, flag: SOURCE_FLAG, n, ...demandOf(program, passRounds) });

  const deployed = threads.flatMap(({ root }) =>
    leavesOf(root, heightOf(root)).flatMap(({ path, leaf }) =>
      leaf.rules.map((rule) => restrict(rule, timePath(clocks, path))),
    ),
  );
  const fields = [
    ...program.variables,
    ...threads.flatMap((thread) => thread.fields),
    ...source.fields,
    ...clocks.fields,
  ];
  return {
    ruleset: {
      pools: [{ ...agentPool(fields), ...(source.seed && { seed: source.seed }) }],
      rules: [...source.rules, ...clocks.rules, ...deployed, ...program.background],
    },
    itineraries: threads.map((thread) =>
      itineraryOf(thread, clocks.hands[heightOf(thread.root) - 1], dimensions, n),
    ),
    startRounds: source.startRounds,
    runRounds: passesToAnswer(program, n) * passRounds(n),
    clockStops: source.stops,
  };
}
