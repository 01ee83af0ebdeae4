import { substitute } from "../../src/model/expr.js";
import type { Network } from "../../src/model/network.js";
import type { Model } from "../../src/model/protocol.js";
import { FORMAT_VERSION, safeIds, type Writer } from "../format.js";

/** A member that holds a list, one item a line. */
function* list<Item>(
  key: string,
  items: readonly Item[],
  end: string,
  line: (item: Item, index: number) => string = (item) => JSON.stringify(item),
): Generator<string> {
  yield `    "${key}": [`;
  for (let index = 0; index < items.length; index++)
    yield `${index > 0 ? "," : ""}\n      ${line(items[index], index)}`;
  yield `\n    ]${end}\n`;
}

function* networkMembers(network: Network): Generator<string> {
  const ids = safeIds(network);
  const renamed = new Map(network.species.map(({ id }, index) => [id, ids[index]]));
  const side = (indices: readonly number[]): string => indices.map((index) => `"${ids[index]}"`).join();
  yield* list("pools", network.pools, ",");
  yield* list("species", network.species, ",", (species, index) =>
    JSON.stringify({ ...species, id: ids[index] }),
  );
  yield* list("reactions", network.reactions, "", ({ reactants, products, rate, law }) => {
    const term =
      law === undefined ? "" : `,"law":${JSON.stringify(substitute(law, (id) => renamed.get(id)))}`;
    return `{"reactants":[${side(reactants)}],"products":[${side(products)}],"rate":${rate}${term}}`;
  });
}

function* write({ protocol, ruleset, network }: Model): Generator<string> {
  yield `{\n  "format": "popcrn",\n  "version": ${FORMAT_VERSION}`;
  if (protocol) {
    const members = Object.entries(protocol).map(
      ([key, value]) => `    ${JSON.stringify(key)}: ${JSON.stringify(value)}`,
    );
    yield `,\n  "population": ${protocol.population},\n  "protocol": {\n${members.join(",\n")}\n  }`;
  }
  if (ruleset) {
    yield ',\n  "ruleset": {\n';
    yield* list("pools", ruleset.pools, ",");
    yield* list("rules", ruleset.rules, "");
    yield "  }";
  }
  if (network) {
    yield ',\n  "network": {\n';
    yield* networkMembers(network);
    yield "  }";
  }
  yield "\n}\n";
}

export const json: Writer = {
  extensions: [".json"],
  needs: "either",
  write,
  caveats: ({ network }) => (network ? [] : ["it holds the ruleset alone, as the flat network is too large"]),
};
