import { SaxesParser } from "saxes";
import { fail, type Place, within } from "../../src/model/diagnostic.js";
import { LIMITS } from "../../src/model/limits.js";

export interface Element {
  /** Without its prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Element[];
  text: string;
  readonly line: number;
  readonly column: number;
}

export interface ElementHandler {
  /** Called as each of the outermost three levels opens, before it has any children. */
  open(element: Element, depth: number): void;
  /** Called with each element of the fourth level, whole. It is dropped afterwards, so memory stays flat. */
  item(element: Element, parent: Element): void;
}

const ITEM_DEPTH = 3;

export function placeOf({ line, column }: Pick<Element, "line" | "column">, file: string): Place {
  return { file, line, column, length: 1 };
}

export function child(element: Element | undefined, name: string): Element | undefined {
  return element?.children.find((each) => each.name === name);
}

/** Streams an XML document. Entities and external references are never resolved: a DOCTYPE is refused. */
export function readElements(chunks: Iterable<string>, file: string, handler: ElementHandler): void {
  const parser = new SaxesParser();
  const here = (): Place => ({ file, line: parser.line, column: parser.column + 1, length: 1 });
  const open: Element[] = [];
  let lastRelease = 0;
  const addText = (text: string): void => {
    if (open.length > ITEM_DEPTH) open[open.length - 1].text += text;
  };

  parser.on("error", ({ message }) =>
    fail(`this is not well-formed XML: ${message.replace(/^\d+:\d+: |\.$/g, "")}`, { place: here() }),
  );
  parser.on("doctype", () =>
    fail("the file has a DOCTYPE, and popcrn never resolves entities or external references", {
      place: here(),
      hint: "SBML needs none: remove it",
    }),
  );
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ name, attributes }) => {
    const element: Element = {
      name: name.slice(name.indexOf(":") + 1),
      attributes,
      children: [],
      text: "",
      line: parser.line,
      column: parser.column,
    };
    const depth = open.length;
    if (depth >= LIMITS.documentNesting)
      fail(`elements are nested deeper than the limit of ${LIMITS.documentNesting}`, { place: here() });
    if (element.name === "sep") addText(" ");
    if (depth > ITEM_DEPTH) open[depth - 1].children.push(element);
    if (depth < ITEM_DEPTH) within(here(), () => handler.open(element, depth));
    open.push(element);
  });
  parser.on("closetag", () => {
    const element = open.pop() as Element;
    if (open.length !== ITEM_DEPTH) return;
    lastRelease = parser.position;
    within(placeOf(element, file), () => handler.item(element, open[ITEM_DEPTH - 1]));
  });

  for (const chunk of chunks) {
    parser.write(chunk);
    if (parser.position - lastRelease > LIMITS.pieceCharacters)
      fail(`one element is larger than the limit of ${LIMITS.pieceCharacters} characters`, { place: here() });
  }
  parser.close();
}
