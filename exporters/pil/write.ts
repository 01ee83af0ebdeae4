import { fail } from "../../src/model/diagnostic.js";
import { equation, type Reaction } from "../../src/model/network.js";
import type { Model } from "../../src/model/protocol.js";
import { NANO, perMolecule } from "../../src/model/tube.js";
import { caption, flatNetwork, safeIds, type WriteOptions, type Writer } from "../format.js";
import { FUEL, inventoryOf, linkConcentrations } from "./gates.js";

/**
 * Domain-level DNA in Peppercorn's kernel notation. Species i is any strand `history ti di ui`: two
 * toeholds around a branch, after a domain that only tells which gate released it.
 */

const [TOEHOLD, BRANCH] = [6, 15];

const nanomolar = (molar: number): string => `${Number((molar / NANO).toPrecision(9))} nM`;
const signal = (species: number): string => `t${species} d${species} u${species}`;
const closing = (pairs: number): string => " )".repeat(pairs);

function* gate(
  { reactants, products }: Reaction,
  index: number,
  link: number,
  ids: readonly string[],
  backs: Set<string>,
): Generator<string> {
  const [a, b] = reactants;
  const last = b ?? a;
  const history = (at: number): string => `h${index}_${at}`;
  const tail = products.map((species, at) => ` ${history(at)} t${species}`).join("");
  for (const [at, species] of products.entries()) {
    yield `length ${history(at)} = ${BRANCH}\nr${index}_${at}_${ids[species]} = ${history(at)} ${signal(species)} @initial 0 nM\n`;
  }
  const held =
    b === undefined
      ? `d${a}( u${a}(${tail} +${closing(2)}`
      : `d${a}( u${a}( t${b}( + d${b}( u${b}(${tail} +${closing(5)}`;
  yield `link${index} = ${held} t${a}* @constant ${nanomolar(link)}\n`;
  const back = `back${a}_${b}`;
  if (b !== undefined && backs.size < backs.add(back).size)
    yield `${back} = d${a} u${a} t${b} @constant ${nanomolar(FUEL)}\n`;
  if (products.length === 0) return;
  const released = products
    .map((species, at) => `${history(at)}( t${species}( d${species} u${species} +`)
    .join(" ");
  yield `produce${index} = ${released}${closing(2 * products.length)} u${last}* @constant ${nanomolar(FUEL)}\n`;
}

function* write(model: Model, { tube }: WriteOptions): Generator<string> {
  if (!tube) fail("PIL needs physical units");
  const network = flatNetwork(model);
  const links = linkConcentrations(network, tube);
  const ids = safeIds(network);
  const { strands, domains, fuels } = inventoryOf(network);
  yield `# ${caption(model)}\n# Soloveichik-Seelig-Winfree gates: ${strands} strands, ${domains} domains, ${fuels} fuels.\n`;
  yield `# One round is ${tube.secondsPerRound.toPrecision(6)} s. The concentrations of the links set the rates.\n# Enumerate it with peppercorn --reject-remote.\n\nlength h = ${BRANCH}\n`;
  for (const [index, { count }] of network.species.entries()) {
    yield `\nlength t${index} = ${TOEHOLD}\nlength d${index} = ${BRANCH}\nlength u${index} = ${TOEHOLD}\n`;
    yield `${ids[index]} = h ${signal(index)} @initial ${nanomolar(count * perMolecule(tube))}\n`;
  }
  const backs = new Set<string>();
  for (const [index, reaction] of network.reactions.entries()) {
    yield `\n# ${equation(network, reaction)}\n`;
    yield* gate(reaction, index, links[index], ids, backs);
  }
}

export const pil: Writer = {
  extensions: [".pil"],
  needs: "network",
  write,
  caveats({ network }, { tube }) {
    const most = (network?.species ?? []).reduce((largest, { count }) => Math.max(largest, count), 0);
    return tube && most * perMolecule(tube) > FUEL / 10
      ? [
          "signals above 1 µM are not small next to the 10 µM of fuel, so the gates will run slower than the network",
        ]
      : [];
  },
};
