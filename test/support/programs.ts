import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { compile, PopcrnError, read } from "../../src/api.js";

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const fixture = (name) => readFileSync(fromRoot(`fixtures/${name}.pop`), "utf8");

export const compiled = (name, options) => compile(fixture(name), options);

/** A fixture under the paper scheme, without the attempt to expand it. */
export const onPaper = (name, options) => compiled(name, { scheme: "paper", maxReactions: 1, ...options });

export const crn = (text) => read(text, "crn");

export const indented = (text, depth) => text.trim().replace(/^/gm, "    ".repeat(depth));

/** A program whose one thread uses every variable. */
export function withThread(variables, body, rest = "") {
  const names = [...variables.replace(/\{.*?\}|\(.*?\)/g, "").matchAll(/(?:^|,)\s*([A-Za-z]\w*\**)/g)].map(
    (match) => match[1],
  );
  return `def protocol Test\nvar ${variables}\nthread Main uses ${names.join(", ")}:\n${indented(body, 1)}\n${rest}\n`;
}

export const withLoop = (variables, body, rest) =>
  withThread(variables, `repeat:\n${indented(body, 1)}`, rest);

export const withRules = (variables, rules, rest) =>
  withThread(variables, `execute ruleset:\n${indented(rules, 1)}`, rest);

/** The PopcrnError that `work` must throw. */
export function refusal(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof PopcrnError) return error;
    throw error;
  }
  throw new Error("nothing was refused");
}

export const errorOf = (source, options = {}) =>
  refusal(() => compile(source, { n: 100, file: "test.pop", ...options }));

/** A network's reactions as `A + B -> C + D`, each with its rate per meeting. */
export function reactionsOf({ network, protocol }) {
  const side = (indices) => indices.map((index) => network.species[index].id).join(" + ");
  return Object.fromEntries(
    network.reactions.map(({ reactants, products, rate }) => {
      const meetings = protocol && reactants.length === 2 ? protocol.population - 1 : 1;
      return [`${side(reactants)} -> ${side(products)}`.trim(), Number((rate * meetings).toPrecision(10))];
    }),
  );
}

/** The same model with its reactions edited. `edit` gets each with its text, and gives what takes its place. */
export function mutated({ protocol, network }, edit) {
  const texts = Object.keys(reactionsOf({ network }));
  return {
    protocol,
    network: {
      ...network,
      reactions: network.reactions.flatMap((reaction, at) => edit(reaction, texts[at])),
    },
  };
}
