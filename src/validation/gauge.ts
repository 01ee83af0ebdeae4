import { apply, compoundsIn, type Evaluator, type Expr, evaluator, operandsOf } from "../model/expr.js";
import { AGENT } from "../model/pool.js";
import type { Probe, Simulation } from "../simulation/simulation.js";

/** Reads terms over `count` off a running simulation. */
export class Gauge {
  private readonly probes: Probe[];
  private readonly terms: Evaluator[];

  constructor(terms: readonly Expr[]) {
    const counted = new Map(
      terms
        .flatMap(compoundsIn)
        .flatMap((term) => (term[0] === "count" ? [[JSON.stringify(term), term[1]] as const] : [])),
    );
    const keys = [...counted.keys()];
    const overCounts = (expr: Expr): Expr => {
      if (typeof expr !== "object") return expr;
      return expr[0] === "count" ? JSON.stringify(expr) : apply(expr[0], ...operandsOf(expr).map(overCounts));
    };
    this.probes = [...counted.values()].map((expr) => ({ pool: AGENT, expr, size: 2 }));
    this.terms = terms.map((term) => evaluator(overCounts(term), (key) => keys.indexOf(key)));
  }

  /** The value of every `count` in the terms. */
  counts(simulation: Pick<Simulation, "histogram">): number[] {
    return this.probes.map((probe) => simulation.histogram(probe)[1]);
  }

  /** The value of each term, given those counts. */
  values(counts: readonly number[]): number[] {
    return this.terms.map((term) => term(counts));
  }

  read(simulation: Pick<Simulation, "histogram">): number[] {
    return this.values(this.counts(simulation));
  }
}
