import { within } from "../src/model/diagnostic.js";
import type { Model } from "../src/model/protocol.js";
import { checkConsistency } from "./consistency.js";
import { readCrn } from "./crn/read.js";
import type { Reader } from "./format.js";
import { readJson } from "./json/read.js";
import { readSbml } from "./sbml/read.js";

/** Apart from the writers, so that compiling does not have to load a schema validator or an XML parser. */
const READERS = { sbml: readSbml, crn: readCrn, json: readJson } as const satisfies Record<string, Reader>;

export type ReadableFormat = keyof typeof READERS;

export function isReadable(format: string): format is ReadableFormat {
  return Object.hasOwn(READERS, format);
}

export function readModel(chunks: Iterable<string>, format: ReadableFormat, file: string): Model {
  return within(file, () => {
    const model = READERS[format](chunks, file);
    checkConsistency(model);
    return model;
  });
}
