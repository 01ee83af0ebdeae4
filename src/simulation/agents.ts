import { fail } from "../model/diagnostic.js";
import type { Ruleset } from "../model/ruleset.js";
import { type Channels, channelsOf } from "./channels.js";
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
/** Two random words pick the rule and its outcome, two the molecules, and one the wait for the next trial. */
const WORDS_PER_TRIAL = 5;
const PER_WORD = 2 ** -32;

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

  private readonly roster: Roster;
  private firings: RuleCode["firings"];
  private hot = false;
  private readonly envelope: Envelope;
  private readonly random: Random;
  private readonly variates = new Uint32Array(128 * WORDS_PER_TRIAL);
  private cursor = this.variates.length;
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
      draw: new Float64Array(1),
    };
    const { firings, enrol } = tables.link(this.roster);
    for (let molecule = 0; molecule < total; molecule++) enrol[Math.floor(molecule / n)](molecule);
    this.roster.sizes[channels.unit] = 1;
    storage.ceilings.fill(0);

    this.firings = firings;
    this.random = new Random(seed);
    this.envelope = new Envelope(channels, this.roster.sizes, REBUILD_COST, storage);
    this.product = this.random.uniform();
    if (this.envelope.silent) this.silentSince = 0;
  }

  /**
   * Makes trials until `product` falls below `least`, or until the stretch must end. Returns whether it must.
   * The loop is one piece, on local variables, because calls and field reads here cost about a quarter of the speed.
   */
  private trials(least: number): boolean {
    const { envelope, firings, variates } = this;
    const { first, second, same, rate, unit } = this.tables.channels;
    const { sizes, lists, crossings, draw } = this.roster;
    const { edges, guide, shift, total } = envelope;
    const { enabled } = envelope.active;
    const { n } = this.molecules;
    let { product, productAtEvent, cursor } = this;
    let ended = false;
    while (product >= least) {
      if (cursor === variates.length) {
        this.random.fill(variates);
        cursor = 0;
      }
      const point = (variates[cursor] + variates[cursor + 1] * PER_WORD) * PER_WORD * total;
      let at = guide[variates[cursor] >>> shift];
      while (edges[at + 1] <= point) at++;
      const rule = enabled[at];
      const guard = first[rule];
      const other = second[rule];
      const partners = sizes[other] - same[rule];
      const propensity = rate[rule] * sizes[guard] * partners;
      if (point - edges[at] < propensity) {
        draw[0] = (point - edges[at]) / propensity;
        const place = (variates[cursor + 2] * PER_WORD * sizes[guard]) | 0;
        let otherPlace = (variates[cursor + 3] * PER_WORD * partners) | 0;
        if (other === guard && otherPlace >= place) otherPlace++;
        const molecule = lists[guard * n + place];
        const partner = other === unit ? molecule : lists[other * n + otherPlace];
        if ((other === unit || molecule !== partner) && firings[rule](molecule, partner)) {
          this.events++;
          productAtEvent = product;
          ended = crossings.length > 0;
        }
      } else ended = --envelope.allowance <= 0;
      cursor += WORDS_PER_TRIAL;
      ended ||= product < SMALLEST_PRODUCT;
      if (ended) break;
      product *= (variates[cursor - 1] + 0.5) * PER_WORD;
    }
    this.product = product;
    this.productAtEvent = productAtEvent;
    this.cursor = cursor;
    return ended;
  }

  /** Starts a new stretch at the present trial, under an envelope that holds again. */
  private restart(): void {
    const { envelope } = this;
    const { crossings } = this.roster;
    const rate = envelope.total;
    if (this.productAtEvent > 0) this.lastEvent = this.stretchStart - Math.log(this.productAtEvent) / rate;
    this.stretchStart -= Math.log(this.product) / rate;
    this.product = (this.variates[this.cursor - 1] + 0.5) * PER_WORD;
    this.productAtEvent = 0;

    if (crossings.length > 0) {
      while (crossings.length > 0) envelope.crossed(crossings.pop() as number);
      envelope.rebuild();
    } else if (envelope.allowance <= 0) envelope.tighten();
    if (envelope.silent) this.silentSince = this.lastEvent;

    if (!this.hot && this.events >= HOT_EVENTS) {
      this.firings = linker(this.tables.code)(this.roster).firings;
      this.hot = true;
    }
  }

  advance(time: number): void {
    while (
      this.silentSince === undefined &&
      this.trials(Math.exp((this.stretchStart - time) * this.envelope.total))
    )
      this.restart();
    this.time = time;
  }

  histogram(probe: Probe): Float64Array {
    return this.molecules.histogram(probe);
  }

  counts(): Record<string, number> {
    return this.molecules.counts();
  }
}
