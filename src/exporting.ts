import type { WriteOptions } from "../exporters/format.js";
import { type Format, WRITERS } from "../exporters/writers.js";
import { flattened, networkOf } from "./expansion/flatten.js";
import { fail } from "./model/diagnostic.js";
import { type Model, populationOf } from "./model/protocol.js";
import { type TubeOptions, tubeFor } from "./model/tube.js";

/** What the command and the library both do between a model and a writer. */

export interface ExportOptions extends Omit<WriteOptions, "tube">, TubeOptions {
  /** The most reactions that a flat network may have. */
  readonly maxReactions?: number;
}

/** The model with all that these formats need, and the options for their writers. */
export function prepareExport(
  model: Model,
  formats: readonly Format[],
  options: ExportOptions,
): { model: Model; options: WriteOptions } {
  for (const format of formats) {
    if (!Object.hasOwn(WRITERS, format))
      fail(`unknown format ${format}`, { hint: `the formats are ${Object.keys(WRITERS).join(", ")}` });
  }
  const { concentration, volume, rateConstant, maxReactions, time } = options;
  if (time !== undefined && !(time > 0 && Number.isFinite(time)))
    fail(`the time is ${time}, but must be a number above 0`);
  const physical =
    formats.includes("pil") || [concentration, volume, rateConstant].some((value) => value !== undefined);
  const needs = formats.map((format) => WRITERS[format].needs);
  if (!physical && !needs.includes("network") && !model.program)
    return { model: needs.includes("either") ? flattened(model, maxReactions) : model, options };
  const network = networkOf(model, maxReactions);
  return {
    model: { ...model, network },
    options: {
      ...options,
      tube: physical ? tubeFor(network, populationOf(model), options) : undefined,
    },
  };
}
