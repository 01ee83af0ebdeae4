import { fail } from "../../src/model/diagnostic.js";
import type { Reaction, Species } from "../../src/model/network.js";
import { AGENT } from "../../src/model/pool.js";
import type { Model } from "../../src/model/protocol.js";
import { checkVersion, moleculeCount } from "../reading.js";
import { shaped } from "./shapes.js";
import { Splitter } from "./splitter.js";

export function readJson(chunks: Iterable<string>, file: string): Model {
  const species: Species[] = [];
  const reactions: (Reaction & { reactants: number[]; products: number[] })[] = [];
  // Reactions may come before the species, so ids are numbered as they are met and put right at the end.
  const mentioned = new Map<string, number>();
  const numberOf = (id: string): number => mentioned.get(id) ?? mentioned.set(id, mentioned.size).size - 1;

  const splitter = new Splitter(file, (list, items) => {
    for (const item of items) {
      if (list === "species") {
        const {
          id,
          count,
          pool = AGENT,
          state = {},
        } = shaped("species", item, `/network/species/${species.length}`);
        species.push({ id, pool, count: moleculeCount(count, id), state });
      } else {
        const { reactants, products, rate, law } = shaped(
          "reaction",
          item,
          `/network/reactions/${reactions.length}`,
        );
        const reaction = { reactants: reactants.map(numberOf), products: products.map(numberOf), rate };
        reactions.push(law === undefined ? reaction : { ...reaction, law });
      }
    }
  });
  for (const chunk of chunks) splitter.write(chunk);
  const document = splitter.end();

  const { format, version } = (document ?? {}) as Record<string, unknown>;
  if (format !== "popcrn")
    fail('this JSON is not a popcrn model: it lacks "format": "popcrn"', {
      hint: "write one with `popcrn compile -o FILE.json`",
    });
  checkVersion(version);
  const { protocol, population, ruleset, network } = shaped("document", document, "");
  if (protocol && population !== undefined && population !== protocol.population)
    fail(`/population is ${population}, but /protocol/population is ${protocol.population}`);

  const declared = new Map(species.map(({ id }, index) => [id, index]));
  const indices = [...mentioned.keys()].map(
    (id) =>
      declared.get(id) ?? fail(`a reaction names the species ${id}, which /network/species does not list`),
  );
  for (const { reactants, products } of reactions) {
    for (const side of [reactants, products])
      for (let at = 0; at < side.length; at++) side[at] = indices[side[at]];
  }
  return {
    ...(protocol && { protocol }),
    ...(ruleset && { ruleset }),
    ...(network && { network: { pools: network.pools ?? [], species, reactions } }),
  };
}
