import { fail } from "../model/diagnostic.js";
import { evaluator } from "../model/expr.js";
import { equation, type Network, netChange, type Reaction, stoichiometry } from "../model/network.js";
import { Random } from "./random.js";
import type { Probe, Simulation } from "./simulation.js";
import { type Tally, tallyOf } from "./tally.js";

/**
 * Gillespie's direct method, as plain as it comes. It is the tests' oracle for the other engines, and
 * runs the networks that they cannot: any stoichiometry, and any arithmetic law.
 */

interface Step {
  readonly propensity: (counts: Float64Array) => number;
  readonly change: readonly (readonly [species: number, amount: number])[];
}

export interface Steps {
  readonly steps: readonly Step[];
  readonly tally: Tally;
}

function massAction({ reactants, rate }: Reaction): Step["propensity"] {
  const sorted = reactants.toSorted((a, b) => a - b);
  const earlierCopies = sorted.map((species, at) => at - sorted.indexOf(species));
  return (counts) => {
    let propensity = rate;
    for (let at = 0; at < sorted.length; at++) propensity *= counts[sorted[at]] - earlierCopies[at];
    return propensity;
  };
}

export function stepsOf(network: Network): Steps {
  const indices = new Map(network.species.map(({ id }, index) => [id, index]));
  const steps = network.reactions.map((reaction): Step => {
    const change = [...netChange(reaction)];
    if (reaction.law === undefined) return { propensity: massAction(reaction), change };
    const law = evaluator(reaction.law, (id) => indices.get(id) ?? -1);
    const needed = [...stoichiometry(reaction.reactants)].filter(([species]) =>
      change.some(([other]) => other === species),
    );
    const propensity = (counts: Float64Array): number => {
      if (needed.some(([species, copies]) => counts[species] < copies)) return 0;
      const value = reaction.rate * law(counts);
      return value >= 0
        ? value
        : fail(`the kinetic law of ${equation(network, reaction)} gives ${value}, which is no propensity`);
    };
    return { propensity, change };
  });
  return { steps, tally: tallyOf(network) };
}

export class DirectSimulation implements Simulation {
  time = 0;
  events = 0;
  silentSince: number | undefined;

  private readonly state: Float64Array;
  private readonly propensities: Float64Array;
  private readonly random: Random;
  private total = 0;
  private nextEvent = 0;

  constructor(
    private readonly model: Steps,
    start: Float64Array,
    seed: number,
  ) {
    this.state = start.slice();
    this.propensities = new Float64Array(model.steps.length);
    this.random = new Random(seed);
    this.schedule();
  }

  private schedule(): void {
    const { steps } = this.model;
    let total = 0;
    for (let at = 0; at < steps.length; at++) {
      this.propensities[at] = steps[at].propensity(this.state);
      total += this.propensities[at];
    }
    if (!Number.isFinite(total))
      fail(`at time ${this.nextEvent}, the network's total propensity is ${total}`);
    this.total = total;
    if (total > 0) this.nextEvent += this.random.exponential() / total;
    else this.silentSince = this.nextEvent;
  }

  advance(time: number): void {
    while (this.silentSince === undefined && this.nextEvent <= time) {
      const point = this.random.uniform() * this.total;
      let chosen = 0;
      for (let sum = this.propensities[0]; sum < point; sum += this.propensities[chosen]) chosen++;
      for (const [species, amount] of this.model.steps[chosen].change) this.state[species] += amount;
      this.events++;
      this.schedule();
    }
    this.time = time;
  }

  histogram(probe: Probe): Float64Array {
    return this.model.tally.histogram(probe, this.state);
  }

  counts(): Record<string, number> {
    return this.model.tally.byId(this.state);
  }
}
