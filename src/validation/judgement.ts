import type { Expectation } from "../model/protocol.js";
import type { Gauge } from "./gauge.js";

/** The expectations that apply to a model's inputs, with a gauge for their claims. */
export interface Claims {
  readonly expectations: readonly Expectation[];
  readonly gauge: Gauge;
}

export interface Patience {
  /** Give up at this time, rather than at one that suits the protocol. */
  readonly time?: number;
  /** How many further passes an answer must stay through. Without a clock, it scales the time that an answer must stay. */
  readonly hold?: number;
}

/** The first thing that went wrong in a run. */
export interface Failure {
  readonly cause: "stalled" | "out-of-step" | "wrong-answer";
  readonly time: number;
  readonly detail: string;
}

export interface Judgement {
  readonly failure?: Failure;
  /** For a run that passed: from when its claims held. */
  readonly timeToAnswer?: number;
  /** With a clock: the passes of the outer loop, and whether the agents kept in step once they had started. */
  readonly passes?: number;
  readonly inStep?: boolean;
}
