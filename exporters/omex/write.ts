import { Zip, ZipDeflate } from "fflate/browser";
import type { Model } from "../../src/model/protocol.js";
import { bytesOf } from "../chunks.js";
import { experimentTime, type WriteOptions, type Writer } from "../format.js";
import { writeSbml } from "../sbml/write.js";
import { serialize, xmlDocument } from "../xml.js";
import { sedml } from "./sedml.js";

const [MODEL, EXPERIMENT, MANIFEST] = ["model.xml", "experiment.sedml", "manifest.xml"];
const SPECIFICATIONS = "http://identifiers.org/combine.specifications";

/** Every entry has this date, read as local time, so that the same model gives the same bytes. */
const TIMESTAMP = new Date(2000, 0, 1);

function manifest(): string {
  const document = xmlDocument();
  const root = document.ele(`${SPECIFICATIONS}/omex-manifest`, "omexManifest");
  root.ele("content", { location: ".", format: `${SPECIFICATIONS}/omex` });
  root.ele("content", { location: MODEL, format: `${SPECIFICATIONS}/sbml`, master: false });
  root.ele("content", { location: EXPERIMENT, format: `${SPECIFICATIONS}/sed-ml`, master: true });
  return serialize(document);
}

/** A COMBINE archive: the SBML model and a SED-ML experiment, zipped as they are written. */
function* write(model: Model, options: WriteOptions): Generator<Uint8Array> {
  const entries = {
    [MANIFEST]: [manifest()],
    [EXPERIMENT]: [sedml(model, MODEL, experimentTime(model, options))],
    [MODEL]: writeSbml(model, options),
  };
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const [name, pieces] of Object.entries(entries)) {
    const entry = Object.assign(new ZipDeflate(name), { mtime: TIMESTAMP });
    zip.add(entry);
    for (const bytes of bytesOf(pieces)) {
      entry.push(bytes);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

export const omex: Writer = { extensions: [".omex"], needs: "network", write };
