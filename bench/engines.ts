import type { Model } from "../src/api.js";
import { engineFor } from "../src/simulation/engine.js";
import type { Method } from "../src/simulation/simulation.js";
import { figure, heading, middle, power, row, standard, timed } from "./kit.js";

/** Nanoseconds an event, over the first `rounds` rounds: the median of three runs. */
function eventCost(model: Model, method: Method, rounds: number): number {
  const engine = engineFor(model, { method });
  return middle(
    [1, 2, 3].map((seed) => {
      const simulation = engine.start(seed);
      return (1e9 * timed(() => simulation.advance(rounds)).seconds) / simulation.events;
    }),
  );
}

export function run(): void {
  const majority = standard("majority", 100_001);
  const [exact, agent, direct] = [
    eventCost(majority, "exact", 2000),
    eventCost(majority, "agent", 200),
    eventCost(majority, "direct", 10),
  ];
  heading("Engine, on Majority at n = 100,001", "Million events a second", "Against the direct method");
  for (const [name, cost] of Object.entries({ exact, agent, direct }))
    row(name, figure(1000 / cost), `${figure(direct / cost)}×`);

  heading("n", "LeaderElection, ns an event", "LeaderElectionExact", "Ratio");
  for (const n of [1e3, 1e4, 1e5]) {
    const [plain, large] = ["leader-election", "leader-election-exact"].map((name) =>
      eventCost(standard(name, n), "exact", n < 1e5 ? 3000 : 600),
    );
    row(power(n), figure(plain), figure(large), figure(large / plain, 2));
  }
}
