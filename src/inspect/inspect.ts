import { roughly } from "../expansion/too-large.js";
import type { Program } from "../model/program.js";
import type { Model } from "../model/protocol.js";
import type { Ruleset } from "../model/ruleset.js";
import { factorsText, sizeByLayer } from "./layers.js";
import { ruleText } from "./notation.js";
import { itineraryLines, precompiledTrees, slotGraphs } from "./outline.js";

export const SECTIONS = ["slots", "rules", "size"] as const;
export type Section = (typeof SECTIONS)[number];

function slots({ protocol }: Model, program?: Program): string[][] {
  if (!protocol?.itineraries.length) return [["No slots: there is no clock."]];
  if (!program || protocol.settings.scheme === "ideal") return protocol.itineraries.map(itineraryLines);
  return protocol.settings.scheme === "paper" ? precompiledTrees(program) : slotGraphs(program);
}

function ruleLists({ pools, rules }: Ruleset): string[][] {
  return [...new Set(rules.map(({ origin }) => origin.layer))].map((layer) => [
    `Rules of ${layer}`,
    ...rules
      .filter(({ origin }) => origin.layer === layer)
      .map((rule) => {
        const { line, purpose } = rule.origin;
        return `  ${ruleText(rule, pools)}   # ${[line && `line ${line}`, purpose].filter(Boolean).join(": ")}`;
      }),
  ]);
}

function size(model: Model): string[][] {
  const { network, ruleset } = model;
  if (!network && !ruleset) return [["No size: the ideal scheme runs the program as it stands."]];
  const total = network
    ? `${roughly(network.species.length)} species, ${roughly(network.reactions.length)} reactions`
    : "too large for a flat network";
  return [
    [
      `Size: ${ruleset ? `${ruleset.rules.length} rules, ` : ""}${total}`,
      ...sizeByLayer(model).flatMap(({ pool, species, reactions, layers }) => [
        `  pool ${pool}: ${species === undefined ? "" : `${species} species, changed by ${reactions} reactions, of `}${roughly(layers.reduce((product, { states }) => product * states, 1))} conceivable states`,
        ...layers.map(
          (layer) =>
            `    ${layer.layer}: ${layer.rules === undefined ? "" : `${layer.rules} rules, `}× ${roughly(layer.states)}${layer.factors.length > 0 ? ` = ${factorsText(layer)}` : ""}`,
        ),
      ]),
    ],
  ];
}

/** A model described for people. With its program at hand, the slots come in full detail. */
export function inspect(model: Model, program?: Program, sections: readonly Section[] = SECTIONS): string {
  const parts: Record<Section, () => string[][]> = {
    slots: () => slots(model, program),
    rules: () =>
      model.ruleset
        ? ruleLists(model.ruleset)
        : [["No rules: only a compiled program or its JSON export has them."]],
    size: () => size(model),
  };
  return `${sections
    .flatMap((section) => parts[section]())
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
