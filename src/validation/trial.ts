import { fail } from "../model/diagnostic.js";
import { apply } from "../model/expr.js";
import { type Expectation, type Model, type Observable, populationOf } from "../model/protocol.js";
import { type EngineOptions, engineFor } from "../simulation/engine.js";
import type { Engine, Simulation } from "../simulation/simulation.js";
import { Gauge } from "./gauge.js";
import { judgeClocked } from "./judge-clocked.js";
import { judgeUnclocked } from "./judge-unclocked.js";
import type { Claims, Judgement, Patience } from "./judgement.js";

export interface TrialOptions extends EngineOptions, Patience {}

/** One judged run. */
export interface RunResult extends Judgement {
  readonly seed: number;
  readonly time: number;
  readonly events: number;
  readonly observables: Record<string, number>;
}

/** Where one unjudged run ended. */
export interface FinalState {
  readonly seed: number;
  readonly time: number;
  readonly events: number;
  /** The time of the last event, if nothing more can happen. */
  readonly silentSince?: number;
  readonly observables: Record<string, number>;
  readonly counts: Record<string, number>;
}

/** How long a network from elsewhere is simulated if no time is given. */
const FOREIGN_TIME = 100;

/** A model, made ready to be run with one seed after another. */
export class Trial {
  readonly engine: Engine;
  readonly claims: Claims;
  readonly observables: readonly Observable[];
  private readonly observed: Gauge;

  constructor(
    readonly model: Model,
    private readonly options: TrialOptions = {},
    expectations: readonly Expectation[] = model.protocol?.expectations ?? [],
  ) {
    const { time, hold } = options;
    if (time !== undefined && !(time >= 0 && Number.isFinite(time)))
      fail(`the time is ${time}, but must be a number of 0 or more`);
    if (hold !== undefined && !(Number.isInteger(hold) && hold >= 1))
      fail(`the hold is ${hold}, but must be a whole number of 1 or more`);
    this.engine = engineFor(model, options);
    const applies = new Gauge(expectations.map(({ when }) => when)).read(this.engine.start(0));
    const applicable = expectations.filter((_, at) => applies[at]);
    this.claims = { expectations: applicable, gauge: new Gauge(applicable.map(({ claim }) => claim)) };
    this.observables = model.protocol?.observables ?? [];
    this.observed = new Gauge(this.observables.map(({ where }) => apply("count", where)));
  }

  observe(simulation: Simulation): Record<string, number> {
    const values = this.observed.read(simulation);
    return Object.fromEntries(this.observables.map(({ name }, at) => [name, values[at]]));
  }

  private follow(simulation: Simulation): Judgement {
    const { protocol } = this.model;
    if (protocol?.itineraries.length) return judgeClocked(protocol, this.claims, simulation, this.options);
    return judgeUnclocked(Math.max(2, populationOf(this.model)), this.claims, simulation, this.options);
  }

  judge(seed: number): RunResult {
    const simulation = this.engine.start(seed);
    const judgement = this.follow(simulation);
    return {
      seed,
      ...judgement,
      time: simulation.time,
      events: simulation.events,
      observables: this.observe(simulation),
    };
  }

  /** Runs to the given time or, without one, for as long as judging the run would take. */
  simulate(seed: number): FinalState {
    const simulation = this.engine.start(seed);
    const time = this.options.time ?? (this.model.protocol ? undefined : FOREIGN_TIME);
    if (time === undefined) this.follow(simulation);
    else simulation.advance(time);
    const { events, silentSince } = simulation;
    return {
      seed,
      time: simulation.time,
      events,
      ...(silentSince !== undefined && { silentSince }),
      observables: this.observe(simulation),
      counts: simulation.counts(),
    };
  }
}
