import type { XMLBuilder } from "xmlbuilder2/lib/interfaces.js";
import type { Network } from "../../src/model/network.js";
import { identifier } from "../../src/model/pool.js";
import type { Model } from "../../src/model/protocol.js";
import {
  caption,
  FORMAT_VERSION,
  flatNetwork,
  inertJson,
  safeIds,
  type WriteOptions,
  type Writer,
} from "../format.js";
import { type Observed, observedSpecies } from "../observed.js";
import { hole, listHere, shape, withLists, xmlDocument, xmlText } from "../xml.js";
import { MATHML } from "./mathml.js";
import { GROUPS, POPCRN, SBML } from "./namespaces.js";
import { ONE, RateConstants, reactionLines } from "./write-reactions.js";

/** SBML Level 3 Version 2, in the one form that is the same jump process in libRoadRunner, COPASI and GillesPy2. */

const COMPARTMENT = "tube";
const unitOfOrder = (order: number): string => `rate_of_order_${order}`;

function writeNotes(parent: XMLBuilder, model: Model, observed: readonly Observed[]): void {
  const body = parent.ele("notes").ele("http://www.w3.org/1999/xhtml", "body");
  const paragraphs = [
    caption(model),
    "Amounts are molecules, and one unit of time is one round. Simulate it with an exact stochastic method.",
    ...(observed.length > 0
      ? [`Each observable is the sum of a group of species: ${observed.map(({ id }) => id).join(", ")}.`]
      : []),
    ...(model.protocol?.expectations ?? []).map(({ text }) => `It is expected that ${text}.`),
  ];
  for (const paragraph of paragraphs) body.ele("p").txt(xmlText(paragraph));
}

function writeAnnotation(parent: XMLBuilder, { protocol }: Model, { pools }: Network): void {
  const own = parent.ele("annotation").ele(POPCRN, "popcrn:model", { version: FORMAT_VERSION });
  if (protocol) own.ele(POPCRN, "popcrn:protocol").txt(inertJson(protocol));
  own.ele(POPCRN, "popcrn:pools").txt(inertJson(pools));
}

/** Unless a unit with the id `substance` is of kind `item`, COPASI corrects A + A a second time. */
function writeUnits(parent: XMLBuilder, constants: RateConstants): void {
  const list = parent.ele("listOfUnitDefinitions");
  const define = (id: string, exponents: Record<string, number>): void => {
    const units = list.ele("unitDefinition", { id }).ele("listOfUnits");
    for (const [kind, exponent] of Object.entries(exponents))
      if (exponent !== 0) units.ele("unit", { kind, exponent, scale: 0, multiplier: 1 });
  };
  define("substance", { item: 1 });
  for (const order of new Set(constants.list.map((each) => each.order)))
    define(unitOfOrder(order), { item: 1 - order, second: -1 });
}

function* speciesLines({ pools, species }: Network, ids: readonly string[]): Generator<string> {
  const line = shape((parent) => {
    const flags = { hasOnlySubstanceUnits: "true", boundaryCondition: "false", constant: "false" };
    const element = parent.ele("species", {
      id: hole(0),
      name: hole(0),
      compartment: COMPARTMENT,
      initialAmount: hole(1),
      ...flags,
    });
    if (pools.length > 0) element.ele("annotation").ele(POPCRN, "popcrn:identity").txt(hole(2));
  });
  for (const [index, { count, pool, state }] of species.entries())
    yield line([ids[index], count, inertJson({ pool, state })]);
}

function* parameterLines(constants: RateConstants, observed: readonly Observed[]): Generator<string> {
  const constant = shape((parent) =>
    parent.ele("parameter", { id: hole(0), value: hole(1), units: hole(2), constant: "true" }),
  );
  const variable = shape((parent) =>
    parent.ele("parameter", { id: hole(0), units: "substance", constant: "false" }),
  );
  yield constant([ONE, 1, "substance"]);
  for (const { id, rate, order } of constants.list) yield constant([id, rate, unitOfOrder(order)]);
  for (const { id } of observed) yield variable([id]);
}

function* ruleLines(observed: readonly Observed[], ids: readonly string[]): Generator<string> {
  const term = shape((parent) => parent.ele("ci").txt(hole(0)));
  const rule = shape((parent) => {
    const sum = parent
      .ele("assignmentRule", { variable: hole(0) })
      .ele(MATHML, "math")
      .ele("apply");
    sum.ele("plus").up().ele("cn", { "sbml:units": "substance" }).txt("0").up().txt(hole(1));
  });
  for (const { id, members } of observed)
    yield rule([id, members.map((index) => term([ids[index]]).trim()).join("")]);
}

/** Groups name sets of species without changing the model, so every simulator can pass over them. */
function* groupLines(
  observed: readonly Observed[],
  ids: readonly string[],
  suffix: string,
): Generator<string> {
  const member = shape((parent) => parent.ele("groups:member", { "groups:idRef": hole(0) }));
  for (const { id, members } of observed) {
    const group = shape((parent) => {
      const element = parent.ele("groups:group", { "groups:id": hole(0), "groups:kind": "collection" });
      if (members.length > 0) element.ele("groups:listOfMembers").txt(hole(1));
    });
    yield group([id + suffix, members.map((index) => member([ids[index]]).trim()).join("")]);
  }
}

export function writeSbml(model: Model, { observableRules = false }: WriteOptions): Iterable<string> {
  const network = flatNetwork(model);
  const ids = safeIds(network);
  const constants = new RateConstants(network.reactions);
  const observed = observedSpecies(model, network);
  const ruled = observableRules ? observed : [];
  const name = identifier(model.protocol?.name ?? "network");

  const document = xmlDocument();
  const groups = observed.length > 0 ? { "xmlns:groups": GROUPS, "groups:required": "false" } : {};
  const root = document.ele("sbml", { xmlns: SBML, "xmlns:sbml": SBML, level: 3, version: 2, ...groups });
  const units = {
    substanceUnits: "substance",
    extentUnits: "substance",
    timeUnits: "second",
    volumeUnits: "litre",
  };
  const body = root.ele("model", { id: `model_${name}`, name, ...units });
  writeNotes(body, model, observed);
  writeAnnotation(body, model, network);
  writeUnits(body, constants);
  body.ele("listOfCompartments").ele("compartment", {
    id: COMPARTMENT,
    name: COMPARTMENT,
    spatialDimensions: 3,
    size: 1,
    units: "litre",
    constant: "true",
  });

  const lists = {
    listOfSpecies: { size: ids.length, lines: speciesLines(network, ids) },
    listOfParameters: {
      size: 1 + constants.list.length + ruled.length,
      lines: parameterLines(constants, ruled),
    },
    listOfRules: { size: ruled.length, lines: ruleLines(ruled, ids) },
    listOfReactions: { size: network.reactions.length, lines: reactionLines(network, ids, constants) },
    "groups:listOfGroups": {
      size: observed.length,
      lines: groupLines(observed, ids, observableRules ? "_species" : ""),
    },
  };
  const filled = Object.entries(lists).filter(([, { size }]) => size > 0);
  for (const [at, [tag]] of filled.entries()) listHere(body.ele(tag), at);
  return withLists(
    document,
    filled.map(([, { lines }]) => lines),
  );
}

export const sbml: Writer = {
  extensions: [".sbml", ".xml"],
  needs: "network",
  write: writeSbml,
  caveats: (_model, { observableRules }) =>
    observableRules ? ["GillesPy2's exact solvers refuse assignment rules"] : [],
};
