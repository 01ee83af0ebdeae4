import { FUEL, inventoryOf } from "../../../exporters/pil/gates.js";
import type { Network } from "../../model/network.js";
import { type Model, populationOf } from "../../model/protocol.js";
import { perMolecule, rateScale, type Tube } from "../../model/tube.js";
import { isBimolecular } from "../../simulation/tables.js";
import { Trial } from "../../validation/trial.js";
import { duration, plural, prefixed, rounds } from "./words.js";

/** Above this many molecules a pool, the run that times the tube is leapt. */
const LARGEST_EXACT = 2e4;
const SEED = 1;

/** One seeded run, as far as its answer. */
function measured(model: Model, network: Network, n: number): { time: number; events: number; what: string } {
  const leaps = n > LARGEST_EXACT && isBimolecular(network);
  const trial = new Trial(model, { method: leaps ? "leap" : "exact", hold: 1 });
  const how = leaps ? "one approximate simulation" : "one simulation";
  if (!model.protocol) return { ...trial.simulate(SEED), what: `the time of ${how}` };
  const { timeToAnswer, time, events } = trial.judge(SEED);
  // An output that starts out right is only known to be right once the program has run.
  if (!timeToAnswer)
    return { time, events, what: `the length of ${how}, in which no answer changed for the better` };
  const simulation = trial.engine.start(SEED);
  simulation.advance(timeToAnswer);
  return { time: timeToAnswer, events: simulation.events, what: `the time to answer in ${how}` };
}

/** What a run would be like in a test tube, and with `asDna` what it would take to build and to feed. */
export function tubeLines(model: Model, network: Network, tube: Tube, asDna: boolean): string[] {
  const n = populationOf(model);
  const { time, events, what } = measured(model, network, n);
  const top = network.reactions.reduce(
    (most, { reactants, rate }) => Math.max(most, reactants.length === 2 ? rate * rateScale(tube, 2) : 0),
    0,
  );
  const { strands, domains, fuels } = inventoryOf(network);
  const lines = [
    `in a tube: ${prefixed(n * perMolecule(tube), "M")} a pool in ${prefixed(tube.volume, "L")}${top ? `, rate constants up to ${Number(top.toPrecision(3))} /M/s` : ""}; one round is ${duration(tube.secondsPerRound)}`,
    `a run takes about ${duration(time * tube.secondsPerRound)}: ${rounds(time)} rounds, ${what}`,
  ];
  if (!asDna) return lines;
  return [
    ...lines,
    `as DNA: ${plural(strands, "strand")}, ${plural(domains, "domain")} and ${plural(fuels, "fuel")}, held at up to ${prefixed(FUEL, "M")} each`,
    `that run consumes ${prefixed(events * perMolecule(tube), "M")} of link gates, and as much of produce gates`,
  ];
}
