import { bngl } from "./bngl/write.js";
import { crn } from "./crn/write.js";
import type { Writer } from "./format.js";
import { json } from "./json/write.js";
import { omex } from "./omex/write.js";
import { pil } from "./pil/write.js";
import { sbml } from "./sbml/write.js";

export const WRITERS = { sbml, crn, json, omex, bngl, pil } as const satisfies Record<string, Writer>;

export type Format = keyof typeof WRITERS;
export const FORMATS = Object.keys(WRITERS) as Format[];

/** The format that a file's extension stands for, in any letter case. */
export function formatOfFile(file: string): Format | undefined {
  return FORMATS.find((format) =>
    WRITERS[format].extensions.some((extension) => file.toLowerCase().endsWith(extension)),
  );
}
