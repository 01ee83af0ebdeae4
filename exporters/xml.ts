import { create, fragment } from "xmlbuilder2";
import type { XMLBuilder } from "xmlbuilder2/lib/interfaces.js";
import { withinXml } from "./xml-characters.js";

/**
 * xmlbuilder2 builds every document and every shape of element. It is too slow to build a million
 * reactions, so a shape is built once with numbered holes, and then filled with ids known to be safe.
 */

/** A user's text, made safe for xmlbuilder2, which lets `&name;` and control characters through. */
export function xmlText(text: string): string {
  return withinXml(text.replaceAll("&", "&amp;"));
}

export function xmlDocument(): XMLBuilder {
  return create({ version: "1.0", encoding: "UTF-8" });
}

export function serialize(document: XMLBuilder): string {
  return `${document.end({ prettyPrint: true })}\n`;
}

export const hole = (index: number): string => `@${index}@`;

/** One line of XML with holes. Its values must need no escaping. */
export function shape(build: (parent: XMLBuilder) => void): (values: readonly (string | number)[]) => string {
  const parent = fragment();
  build(parent);
  const parts = `      ${parent.end()}\n`.split(/@(\d+)@/);
  return (values) => {
    let text = parts[0];
    for (let at = 1; at < parts.length; at += 2) text += values[Number(parts[at])] + parts[at + 1];
    return text;
  };
}

/** Marks the place in a document where `withLists` streams a list's items. */
export function listHere(parent: XMLBuilder, index: number): void {
  parent.ele("popcrn-list", { index });
}

export function* withLists(document: XMLBuilder, lists: readonly Iterable<string>[]): Generator<string> {
  const parts = serialize(document).split(/ *<popcrn-list[^>]* index="(\d+)"\/>\n/);
  for (const [at, part] of parts.entries()) {
    if (at % 2 === 0) yield part;
    else yield* lists[Number(part)];
  }
}
