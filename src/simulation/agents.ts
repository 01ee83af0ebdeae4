import { fail } from "../model/diagnostic.js";
import type { Ruleset } from "../model/ruleset.js";
import { type Channels, channelsOf, propensity } from "./channels.js";
import { Envelope, storageFor } from "./envelope.js";
import { type GuardWords, guardWords } from "./guard-words.js";
import type { Molecules } from "./molecules.js";
import { Random } from "./random.js";
import { linker, type Roster, type RuleCode, rulesetCode } from "./rule-code.js";
import type { Probe, Simulation } from "./simulation.js";

/**
 * Runs a ruleset molecule by molecule, without expanding it. It is the same process as the expanded
 * network. Most meetings match no rule, so the engine never draws them: it keeps a list of the
 * molecules that satisfy each guard, picks a rule by the lists' lengths, and then picks from the lists.
 */

const MOST_PLACES = 2 ** 29;
/** A rebuild costs about as much as this many wasted trials for each enabled rule. */
const REBUILD_COST = 1;

/** A run that has had this many events is worth code of its own. */
const HOT_EVENTS = 500_000;
const SMALLEST_PRODUCT = 1e-200;

export interface RuleTables {
  readonly guards: GuardWords;
  readonly channels: Channels;
  readonly code: string;
  readonly link: (roster: Roster) => RuleCode;
}

export function ruleTablesOf(ruleset: Ruleset, n: number): RuleTables {
  const guards = guardWords(ruleset);
  const most = Math.floor(MOST_PLACES / (ruleset.pools.length * guards.count));
  if (n > most)
    fail(`n is ${n}, and this ruleset can be run agent by agent up to n = ${most}`, {
      hint: "use --scheme compact, whose network can be run at any n",
    });
  const list = ruleset.rules.map((rule, index) => ({
    reactants: guards.ofRule[index],
    rate: rule.rate / (rule.second ? n - 1 : 1),
  }));
  const code = rulesetCode(ruleset, guards, n);
  return { guards, channels: channelsOf(guards.count, list), code, link: linker(code) };
}

export class AgentSimulation implements Simulation {
  time = 0;
  events = 0;
  silentSince: number | undefined;

  private readonly channels: Channels;
  private readonly roster: Roster;
  private firings: RuleCode["firings"];
  private readonly envelope: Envelope;
  private readonly random: Random;
  /**
   * Trials come at a constant rate within a stretch, so the next falls at `stretchStart` − ln(`product`)/rate,
   * where `product` is that of one uniform variate a trial. That saves a logarithm for each.
   */
  private stretchStart = 0;
  private product: number;
  private productAtEvent = 0;
  private lastEvent = 0;

  constructor(
    private readonly tables: RuleTables,
    private readonly molecules: Molecules,
    seed: number,
  ) {
    const { guards, channels } = tables;
    const { n, pools, values } = molecules;
    const storage = storageFor(channels.rate.length, guards.count + 1);
    const total = pools.length * n;
    this.roster = {
      values,
      words: new Int32Array(total * guards.words.length),
      sizes: new Float64Array(guards.count + 1),
      lists: new Int32Array(guards.count * n),
      places: new Int32Array(total * guards.count),
      ceilings: storage.ceilings.fill(Infinity),
      crossings: [],
    };
    const { firings, enrol } = tables.link(this.roster);
    for (let molecule = 0; molecule < total; molecule++) enrol[Math.floor(molecule / n)](molecule);
    this.roster.sizes[channels.unit] = 1;
    storage.ceilings.fill(0);

    this.channels = channels;
    this.firings = firings;
    this.random = new Random(seed);
    this.envelope = new Envelope(channels, this.roster.sizes, REBUILD_COST, storage);
    this.product = this.random.uniform();
    if (this.envelope.silent) this.silentSince = 0;
  }

  /** Fires `rule` on molecules picked from its guards' lists. `draw` is uniform in (0, 1). */
  private fire(rule: number, draw: number): boolean {
    const { channels } = this;
    const { sizes, lists } = this.roster;
    const { n } = this.molecules;
    const guard = channels.first[rule];
    const other = channels.second[rule];
    // One variate picks both: its whole part the first, and its fraction the second.
    const pick = this.random.uniform() * sizes[guard];
    const at = pick | 0;
    const first = lists[guard * n + at];
    if (other === channels.unit) return this.firings[rule](first, first, draw);
    let otherAt = ((pick - at) * (sizes[other] - channels.same[rule])) | 0;
    if (other === guard && otherAt >= at) otherAt++;
    const second = lists[other * n + otherAt];
    return first !== second && this.firings[rule](first, second, draw);
  }

  /** Makes one trial. Returns whether the envelope was rebuilt. */
  private trial(): boolean {
    const { envelope } = this;
    const { sizes, crossings } = this.roster;
    const { edges } = envelope;
    const share = this.random.uniform();
    const point = share * envelope.total;
    let at = envelope.guide[(share * 2 ** 32) >>> envelope.shift];
    while (edges[at + 1] <= point) at++;
    const rule = envelope.active.enabled[at];
    const draw = (point - edges[at]) / propensity(this.channels, sizes, rule);
    if (!(draw >= 0 && draw < 1)) {
      if (--envelope.allowance > 0) return false;
      envelope.tighten();
      return true;
    }
    if (!this.fire(rule, draw)) return false;
    if (++this.events === HOT_EVENTS) this.firings = linker(this.tables.code)(this.roster).firings;
    this.productAtEvent = this.product;
    if (crossings.length === 0) return false;
    while (crossings.length > 0) envelope.crossed(crossings.pop() as number);
    envelope.rebuild();
    return true;
  }

  /** Starts a new stretch at the present trial, whose time comes from the stretch that ends here. */
  private restart(rate: number): void {
    if (this.productAtEvent > 0) this.lastEvent = this.stretchStart - Math.log(this.productAtEvent) / rate;
    this.stretchStart -= Math.log(this.product) / rate;
    this.product = 1;
    this.productAtEvent = 0;
    if (this.envelope.silent) this.silentSince = this.lastEvent;
  }

  advance(time: number): void {
    while (this.silentSince === undefined) {
      const rate = this.envelope.total;
      const least = Math.exp((this.stretchStart - time) * rate);
      let ended = false;
      while (!ended && this.product >= least) {
        ended = this.trial() || this.product < SMALLEST_PRODUCT;
        if (ended) this.restart(rate);
        this.product *= this.random.uniform();
      }
      if (!ended) break;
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
