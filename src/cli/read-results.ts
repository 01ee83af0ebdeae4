import { Ajv } from "ajv";
import { parseJson } from "../../exporters/json/shapes.js";
import { fail, within } from "../model/diagnostic.js";
import { chunksOf, nameOf, wholeText } from "./input.js";
import { RESULTS_VERSION, type SimulationResults, type ValidationResults } from "./results.js";

const MOST_CHARACTERS = 400_000_000;

const [TEXT, NUMBER] = [{ type: "string" }, { type: "number" }];
const COUNTS = { type: "object", additionalProperties: NUMBER };
const listOf = (items: object): object => ({ type: "array", items });
const record = (required: Record<string, object>, optional: Record<string, object> = {}): object => ({
  type: "object",
  required: Object.keys(required),
  properties: { ...required, ...optional },
});

const RUN = { run: NUMBER, seed: NUMBER, time: NUMBER, events: NUMBER, observables: COUNTS };
const FAILURE = record({ cause: { enum: ["stalled", "out-of-step", "wrong-answer"] }, detail: TEXT });

/** The parts of a results file that `merge` relies on. */
const SCHEMAS: Readonly<Record<string, object>> = {
  "popcrn-simulation": record({
    file: TEXT,
    job: TEXT,
    planned: NUMBER,
    runs: listOf(record({ ...RUN, counts: COUNTS })),
  }),
  "popcrn-validation": record({
    reports: {
      minItems: 1,
      ...listOf(
        record(
          {
            ...{
              file: TEXT,
              job: TEXT,
              replay: TEXT,
              name: TEXT,
              size: COUNTS,
              seed: NUMBER,
              confidence: NUMBER,
            },
            runs: { type: "integer", minimum: 1, maximum: 1e7 },
            expectations: listOf(TEXT),
            problems: listOf(TEXT),
            differences: listOf(record({ subject: TEXT, kind: TEXT, name: TEXT })),
            results: listOf(record(RUN, { failure: FAILURE, timeToAnswer: NUMBER })),
          },
          { inputs: COUNTS, minSuccess: NUMBER },
        ),
      ),
    },
  }),
};

export function readResults(path: string): SimulationResults | ValidationResults {
  const file = nameOf(path);
  return within(file, () => {
    const document = parseJson(wholeText(chunksOf(path), MOST_CHARACTERS), {
      file,
      line: 1,
      column: 1,
      length: 1,
    });
    const { format, version } = (document ?? {}) as Record<string, unknown>;
    if (typeof format !== "string" || !Object.hasOwn(SCHEMAS, format))
      fail("this is not what `validate --json` or `simulate --json` prints");
    if (version !== RESULTS_VERSION)
      fail(`these results are of version ${version}, and this popcrn reads version ${RESULTS_VERSION}`, {
        hint: "upgrade popcrn",
      });
    const ajv = new Ajv();
    if (!ajv.validate(SCHEMAS[format], document)) fail(ajv.errorsText(ajv.errors, { dataVar: "" }));
    return document as SimulationResults | ValidationResults;
  });
}
