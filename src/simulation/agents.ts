import { fail } from "../model/diagnostic.js";
import type { Ruleset } from "../model/ruleset.js";
import { type Channels, channelsOf, propensity } from "./channels.js";
import { Envelope } from "./envelope.js";
import type { Molecules } from "./molecules.js";
import { Random } from "./random.js";
import { type CompiledRules, compileRules, type Firing } from "./rule-code.js";
import type { Probe, Simulation } from "./simulation.js";

/**
 * Runs a ruleset molecule by molecule, without expanding it. It is the same process as the expanded
 * network. Most meetings match no rule, so the engine never draws them: it keeps a list of the
 * molecules that satisfy each guard, picks a rule by the lists' lengths, and then picks from the lists.
 */

const MOST_PLACES = 2 ** 29;

export interface RuleTables {
  readonly code: CompiledRules;
  readonly channels: Channels;
}

export function ruleTablesOf(ruleset: Ruleset, n: number): RuleTables {
  const code = compileRules(ruleset);
  if (ruleset.pools.length * n * code.guards > MOST_PLACES) {
    const most = Math.floor(MOST_PLACES / (ruleset.pools.length * code.guards));
    fail(`n is ${n}, and this ruleset can be run agent by agent up to n = ${most}`, {
      hint: "use --scheme compact, whose network can be run at any n",
    });
  }
  const list = ruleset.rules.map((rule, index) => ({
    reactants: code.guardsOfRule[index],
    rate: rule.rate / (rule.second ? n - 1 : 1),
  }));
  return { code, channels: channelsOf(code.guards, list) };
}

export class AgentSimulation implements Simulation {
  time = 0;
  events = 0;
  silentSince: number | undefined;

  private readonly channels: Channels;
  /** How many molecules satisfy each guard, followed by the unit. */
  private readonly sizes: Float64Array;
  /** Each guard's molecules, in a stretch of n cells. */
  private readonly lists: Int32Array;
  private readonly firings: readonly Firing[];
  private readonly envelope: Envelope;
  private readonly random: Random;
  private readonly crossings: number[] = [];
  private nextTrial = 0;
  private lastEvent = 0;

  constructor(
    { code, channels }: RuleTables,
    private readonly molecules: Molecules,
    seed: number,
  ) {
    const { n, pools, values } = molecules;
    const { guards } = code;
    const sizes = new Float64Array(guards + 1);
    const lists = new Int32Array(guards * n);
    const places = new Int32Array(pools.length * n * guards);
    const { crossings } = this;
    let ceilings: Float64Array = new Float64Array(guards).fill(Infinity);

    const toggle = (guard: number, molecule: number): void => {
      const place = places[molecule * guards + guard];
      if (place === 0) {
        const size = ++sizes[guard] | 0;
        lists[guard * n + size - 1] = molecule;
        places[molecule * guards + guard] = size;
        if (size > ceilings[guard]) crossings.push(guard);
      } else {
        const last = lists[guard * n + (--sizes[guard] | 0)];
        lists[guard * n + place - 1] = last;
        places[last * guards + guard] = place;
        places[molecule * guards + guard] = 0;
      }
    };
    const { firings, classify } = code.instantiate(values, places, toggle);
    for (let molecule = 0; molecule < pools.length * n; molecule++)
      classify[Math.floor(molecule / n)](molecule);
    sizes[channels.unit] = 1;

    this.channels = channels;
    this.sizes = sizes;
    this.lists = lists;
    this.firings = firings;
    this.random = new Random(seed);
    this.envelope = new Envelope(channels, sizes);
    ceilings = this.envelope.ceilings;
    this.schedule();
  }

  private schedule(): void {
    if (this.envelope.silent) this.silentSince = this.lastEvent;
    else this.nextTrial += this.random.exponential() / this.envelope.total;
  }

  /** Fires `rule` on molecules picked from its guards' lists. `draw` is uniform in (0, 1). */
  private fire(rule: number, draw: number): boolean {
    const { channels, sizes, lists, random } = this;
    const { n } = this.molecules;
    const guard = channels.first[rule];
    const other = channels.second[rule];
    const at = random.below(sizes[guard]);
    const first = lists[guard * n + at];
    if (other === channels.unit) return this.firings[rule](first, first, draw);
    let otherAt = random.below(sizes[other] - channels.same[rule]);
    if (other === guard && otherAt >= at) otherAt++;
    const second = lists[other * n + otherAt];
    return first !== second && this.firings[rule](first, second, draw);
  }

  private trial(): void {
    const { envelope, crossings } = this;
    const { edges } = envelope;
    const share = this.random.uniform();
    const point = share * envelope.total;
    let at = envelope.guide[(share * 2 ** 32) >>> envelope.shift];
    while (edges[at + 1] <= point) at++;
    const rule = envelope.active.enabled[at];
    const draw = (point - edges[at]) / propensity(this.channels, this.sizes, rule);
    if (!(draw >= 0 && draw < 1)) {
      if (--envelope.allowance <= 0) envelope.tighten();
    } else if (this.fire(rule, draw)) {
      this.events++;
      this.lastEvent = this.nextTrial;
      if (crossings.length === 0) return;
      while (crossings.length > 0) envelope.crossed(crossings.pop() as number);
      envelope.rebuild();
    }
  }

  advance(time: number): void {
    while (this.silentSince === undefined && this.nextTrial <= time) {
      this.trial();
      this.schedule();
    }
    this.time = time;
  }

  histogram(probe: Probe): Float64Array {
    return this.molecules.histogram(probe);
  }

  counts(): Record<string, number> {
    return this.molecules.counts();
  }
}
