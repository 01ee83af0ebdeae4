import { bytesOf } from "../exporters/chunks.js";
import { decoded } from "../exporters/decode.js";
import { isReadable, type ReadableFormat, readModel } from "../exporters/readers.js";
import { type Format, WRITERS } from "../exporters/writers.js";
import { flattened } from "./expansion/flatten.js";
import { type ExportOptions, prepareExport } from "./exporting.js";
import { fail } from "./model/diagnostic.js";
import type { Model } from "./model/protocol.js";
import { compileRuleset, type RulesetOptions } from "./schemes/compile.js";

/** The library. All that is exported here is promised to later releases, and nothing else is. */

export { type Diagnostic, PopcrnError } from "./model/diagnostic.js";
export type { Network } from "./model/network.js";
export type { Ruleset } from "./model/ruleset.js";
export { predicate } from "./predicate/predicate.js";
export { type Difference, diff } from "./validation/diff.js";
export type { ValidationReport } from "./validation/report.js";
export { type SimulateOptions, type SimulationResult, simulate } from "./validation/simulate.js";
export { type ValidateOptions, validate } from "./validation/validate.js";
export { type Verification, type VerifyOptions, verify } from "./verify/verify.js";
export type { ExportOptions, Format, Model };

export interface CompileOptions extends RulesetOptions {
  /** Past this many reactions the model keeps its ruleset and gets no flat network. */
  readonly maxReactions?: number;
}

/** Compiles a program's text. Throws a PopcrnError if the program or an option is wrong. */
export function compile(source: string, options: CompileOptions): Model {
  return flattened(compileRuleset(source, options), options.maxReactions);
}

/** A model as a file, in blocks of bytes, so that its size is no limit. */
export function writeChunks(model: Model, format: Format, options: ExportOptions = {}): Iterable<Uint8Array> {
  const prepared = prepareExport(model, [format], options);
  return bytesOf(WRITERS[format].write(prepared.model, prepared.options));
}

/** A model as the text of a file. */
export function write(model: Model, format: Exclude<Format, "omex">, options: ExportOptions = {}): string {
  if ((format as Format) === "omex") fail("a COMBINE archive is not text", { hint: "use writeChunks" });
  return [...decoded(writeChunks(model, format, options))].join("");
}

/** Reads a file, given as text, as bytes or as blocks of bytes. `file` is its name in errors. */
export function read(
  content: string | Uint8Array | Iterable<Uint8Array>,
  format: ReadableFormat,
  file = `model.${format}`,
): Model {
  if (!isReadable(format)) fail(`popcrn cannot read ${format}`, { hint: "it reads sbml, crn and json" });
  const chunks =
    typeof content === "string"
      ? [content.replace(/^\ufeff/, "")]
      : decoded(content instanceof Uint8Array ? [content] : content);
  return readModel(chunks, format, file);
}
