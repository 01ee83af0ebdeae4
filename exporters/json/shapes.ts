import { Ajv } from "ajv";
import { type ParseError, printParseErrorCode, visit } from "jsonc-parser";
import { fail, type Place } from "../../src/model/diagnostic.js";
import type { Expr } from "../../src/model/expr.js";
import { LIMITS } from "../../src/model/limits.js";
import type { Species } from "../../src/model/network.js";
import type { Pool } from "../../src/model/pool.js";
import type { Protocol } from "../../src/model/protocol.js";
import type { Ruleset } from "../../src/model/ruleset.js";
import type { Tube } from "../../src/model/tube.js";
import schema from "./schema.json" with { type: "json" };

/** The parts of the published schema, which also guard the JSON inside SBML and CRN text. */
interface Shapes {
  document: { protocol?: Protocol; population?: number; ruleset?: Ruleset; network?: { pools?: Pool[] } };
  protocol: Protocol;
  pools: Pool[];
  identity: Pick<Species, "pool" | "state">;
  species: Pick<Species, "id" | "count"> & Partial<Species>;
  reaction: { reactants: string[]; products: string[]; rate: number; law?: Expr };
  tube: Tube;
}

let ajv: Ajv | undefined;

/** Checks `value` against a part of the schema. `path` is where the value stands, for the error. */
export function shaped<Name extends keyof Shapes>(name: Name, value: unknown, path: string): Shapes[Name] {
  ajv ??= new Ajv({ strictTuples: false, validateSchema: false, inlineRefs: false }).addSchema(
    schema,
    "model",
  );
  const validate = ajv.getSchema(name === "document" ? "model" : `model#/definitions/${name}`);
  if (validate?.(value)) return value as Shapes[Name];
  const [{ instancePath = "", message = "is not valid" } = {}] = validate?.errors ?? [];
  return fail(`${`${path}${instancePath}` || "the document"} ${message}`, {
    hint: "popcrn/schema.json describes the format",
  });
}

/** Parses JSON that starts at `start` in its file. */
export function parseJson(text: string, start: Place): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // Node's own message often gives no position.
    const onError = (
      error: ParseError["error"],
      _offset: number,
      length: number,
      line: number,
      column: number,
    ): void => {
      const place = {
        ...start,
        line: start.line + line,
        column: column + (line === 0 ? start.column : 1),
        length,
      };
      fail(
        `this is not valid JSON: ${printParseErrorCode(error)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase()}`,
        { place },
      );
    };
    visit(text, { onError }, { disallowComments: true });
    return fail("this is not valid JSON", { place: start });
  }
}

/** Parses and checks a piece of JSON that another format carries. */
export function embedded<Name extends keyof Shapes>(name: Name, text: string, start: Place): Shapes[Name] {
  let depth = 0;
  for (const [token] of text.length > LIMITS.documentNesting
    ? text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{}]/g)
    : []) {
    depth += Number(token === "[" || token === "{") - Number(token === "]" || token === "}");
    if (depth > LIMITS.documentNesting)
      fail(`this is nested deeper than the limit of ${LIMITS.documentNesting}`);
  }
  return shaped(name, parseJson(text, start), name);
}
