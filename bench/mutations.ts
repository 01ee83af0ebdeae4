import { type Model, type Network, validate } from "../src/api.js";
import { heading, row, standard } from "./kit.js";

/** How many broken networks `--against` catches, and how many simulation alone does. */

const N = 200;
const RUNS = 3;
/** Rates and products are changed in every this-many-th reaction. */
const STRIDE = 4;

type Reaction = Network["reactions"][number];
type Mutation = (reaction: Reaction, network: Network) => Reaction[];

/** The next species of the same pool takes the place of the last product, so the structure stays sound. */
const otherProduct: Mutation = (reaction, { species }) => {
  const last = reaction.products[reaction.products.length - 1];
  const pool = species.flatMap((each, index) => (each.pool === species[last].pool ? [index] : []));
  return [
    { ...reaction, products: reaction.products.with(-1, pool[(pool.indexOf(last) + 1) % pool.length]) },
  ];
};

const MUTATIONS: readonly (readonly [name: string, stride: number, Mutation])[] = [
  ["deleted", 1, () => []],
  ["rate doubled", STRIDE, (reaction) => [{ ...reaction, rate: 2 * reaction.rate }]],
  ["product changed", STRIDE, otherProduct],
];

/** The pool of the molecule that a reaction changes. */
function layerOf({ reactants, products }: Reaction, { species }: Network): string {
  return species[reactants.find((each) => !products.includes(each)) ?? reactants[0]].pool;
}

export function run(): void {
  heading(
    "Program",
    "Reaction",
    "Mutants",
    "Caught by `--against`",
    "By simulation alone",
    "Missed, by pool",
  );
  for (const name of ["leader-election", "majority"]) {
    const original: Model = standard(name, N + 1);
    const network = original.network as Network;
    for (const [label, stride, mutate] of MUTATIONS) {
      const chosen = [...network.reactions.keys()].filter((index) => index % stride === 0);
      const missed = new Map<string, number>();
      let [compared, simulated] = [0, 0];
      for (const index of chosen) {
        const reaction = network.reactions[index];
        const mutant = {
          protocol: original.protocol,
          network: {
            ...network,
            reactions: network.reactions.toSpliced(index, 1, ...mutate(reaction, network)),
          },
        };
        if (validate(mutant, { against: original, seed: 1, runs: 1 }).differences.length > 0) compared++;
        if (
          Array.from({ length: RUNS }).some(
            (_, seed) => validate(mutant, { seed, runs: 1 }).verdict === "failed",
          )
        )
          simulated++;
        else missed.set(layerOf(reaction, network), 1 + (missed.get(layerOf(reaction, network)) ?? 0));
      }
      row(
        original.protocol?.name ?? name,
        label,
        chosen.length,
        compared,
        `${simulated} (${Math.round((100 * simulated) / chosen.length)}%)`,
        [...missed].map((entry) => entry.join(" ")).join(", "),
      );
    }
  }
}
