import fc from "fast-check";
import { describe, it } from "vitest";
import { compile, PopcrnError, predicate, read, simulate, write } from "../src/api.js";
import { compiled, fixture } from "./support/programs.js";

/** Whatever a parser is given, it ends in a result or a diagnostic. `npm run fuzz` runs this for longer. */

const numRuns = Number(process.env.POPCRN_FUZZ_RUNS ?? 400);
const seed = Number(process.env.POPCRN_FUZZ_SEED ?? 1);

const ODD_TOKENS = [
  "0",
  "-1",
  "0.5",
  "1e400",
  "99999999999999999999",
  "constructor",
  "__proto__",
  "null",
  "true",
  '""',
  "[]",
  "{}",
  "\n",
  "\t",
  "\0",
  "é",
  "*",
  "%",
  "(",
  ")",
  "first.",
  "n",
  "c",
  "every(i in 1..3: on)",
];

/** The sample with a few of its tokens deleted, swapped for others, or copied to other places. */
function damaged(sample) {
  const tokens = sample.match(/[\w*]+|\s+|./gsu);
  const place = fc.noBias(fc.nat(tokens.length - 1));
  const token = fc.oneof(
    place.map((at) => tokens[at]),
    fc.constantFrom(...ODD_TOKENS),
  );
  const edit = fc.tuple(place, fc.constantFrom(0, 1, 1, 1, 1, 2, 9), fc.array(token, { maxLength: 1 }));
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce((list, [at, gone, added]) => list.toSpliced(at, gone, ...added), tokens).join(""),
    );
}

function endsWell(inputs, use) {
  const check = (input) => {
    try {
      use(input);
    } catch (error) {
      if (!(error instanceof PopcrnError) || error.diagnostics.length === 0) throw error;
    }
  };
  fc.assert(fc.property(inputs, check), { seed, numRuns, endOnFailure: true });
}

describe("fuzzing", { timeout: 0 }, () => {
  it("programs", () => {
    const samples = [
      fixture("majority"),
      fixture("plurality"),
      fixture("leader-election-exact"),
      predicate("A > 2*B | A % 3 == 1", "slow"),
    ];
    const inputs = fc.oneof(
      ...samples.map((text) => damaged(text.replace(/#.*/g, ""))),
      fc.string({ unit: "binary" }),
    );
    endsWell(fc.tuple(inputs, fc.constantFrom("compact", "paper", "ideal")), ([text, scheme]) => {
      const model = compile(text, { n: 10, scheme, maxReactions: scheme === "paper" ? 0 : 2000 });
      simulate(model, { seed, time: 1e-9 });
    });
  });

  it("formulas", () => {
    endsWell(
      fc.tuple(damaged("!(2*A - 3*B >= 1) & (A + n) % 3 == 2 | A != B"), fc.constantFrom("fast", "slow")),
      ([text, kind]) => predicate(text, kind),
    );
  });

  it.each(["sbml", "crn", "json"])("%s", (format) => {
    const samples = [
      compiled("approximate-majority", { n: 10, inputs: { A: 3, B: 3 } }),
      compiled("leader-election", { n: 10 }),
    ].map((model) => write(model, format));
    const inputs = fc.oneof(
      { weight: 6, arbitrary: damaged(samples[0]) },
      { weight: 2, arbitrary: damaged(samples[1]) },
      { weight: 1, arbitrary: fc.uint8Array() },
    );
    endsWell(inputs, (content) => {
      const model = read(content, format);
      simulate(model, { seed, time: 0 });
      if (model.ruleset) simulate(model, { seed, time: 0, method: "agent" });
      for (const other of ["sbml", "json"]) read(write(model, other), other);
    });
  });
});
