import { readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { compile, diff, predicate, read, simulate, validate, write, writeChunks } from "../../src/api.js";
import { compiled, crn, fromRoot, onPaper, refusal, withRules } from "../support/programs.js";

const FORMATS = ["sbml", "crn", "json"];

const MODELS = {
  LeaderElection: compiled("leader-election", { n: 1000 }),
  Majority: compiled("majority", { n: 1e12, inputs: { A: 5e11, B: 7 }, clock: "junta" }),
  Plurality: compiled("plurality", { n: 100, params: { l: 2 }, inputs: { "Colour:2": 5 } }),
  "a slow box": compile(predicate("A - 2*B > 0", "slow"), { n: 10, inputs: { A: 3, B: 3 } }),
  "a network with no reactions": compiled("epidemic", { n: 10 }),
};

function inBlocks(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
}

describe.each(FORMATS)("%s", (format) => {
  it.each(Object.entries(MODELS))("reads %s back as it was", (_, model) => {
    const back = read(write(model, format), format);
    expect(back.network).toEqual(model.network);
    expect(back.protocol).toEqual(model.protocol);
    if (format === "json") expect(back.ruleset).toEqual(model.ruleset);
  });

  it("gives the same bytes for the same input, in whatever order the options come", () => {
    const [one, other] = [
      { A: 3, B: 2 },
      { B: 2, A: 3 },
    ].map((inputs) => write(compiled("majority", { n: 100, inputs }), format));
    expect(one).toBe(other);
  });

  it.each([1, 7, 300])("reads the same in blocks of %i bytes", (size) => {
    const model = MODELS["a slow box"];
    expect(
      read(inBlocks(Buffer.from(write(model, format).replaceAll("\n", "\r\n")), size), format).network,
    ).toEqual(model.network);
  });

  it.each(
    Object.entries({
      "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
      "UTF-16LE with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
      "UTF-16BE with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
      "UTF-16 with no mark": (text) => Buffer.from(text, "utf16le"),
      "tabs and CRLF": (text) => Buffer.from(text.replace(/^ +/gm, "\t").replaceAll("\n", "\r\n")),
      "Latin-1 in a comment": (text) =>
        Buffer.from(
          text
            .replace("compiled by", "compilé par")
            .replace('"layer":"source"', '"note":"é","layer":"source"'),
          "latin1",
        ),
    }),
  )("reads %s", (_, save) => {
    const model = MODELS.LeaderElection;
    expect(diff(model, read(save(write(model, format)), format))).toEqual([]);
  });

  it("keeps text that is full of markup as text", () => {
    const text = `</p> ]]> <!-- &foo; &amp; "' @0@ \u0001 \u2028 é 😀 <popcrn-list index="0"/>`;
    const { protocol, network } = MODELS.LeaderElection;
    const hostile = {
      network,
      protocol: {
        ...protocol,
        name: text,
        observables: [{ name: text, where: "L" }],
        expectations: [{ ...protocol.expectations[0], text }],
      },
    };
    expect(read(write(hostile, format), format).protocol).toEqual(hostile.protocol);
  });

  it("refuses a later version of the format", () => {
    const later = write(MODELS.LeaderElection, format).replace(
      /(#@ popcrn |"version": |urn:popcrn" version=")1/,
      "$12",
    );
    expect(refusal(() => read(later, format)).message).toContain("format version 2");
  });
});

describe("JSON", () => {
  const text = write(MODELS.LeaderElection, "json");

  it("follows the published schema, and has the promised members", () => {
    const conforms = new Ajv({ strictTuples: false }).compile(
      JSON.parse(readFileSync(fromRoot("exporters/json/schema.json"), "utf8")),
    );
    for (const model of [...Object.values(MODELS), onPaper("majority", { n: 100 })])
      expect(conforms(JSON.parse(write(model, "json", { maxReactions: 1e4 })))).toBe(true);
    const { format, version, population, network } = JSON.parse(text);
    expect([format, version, population]).toEqual(["popcrn", 1, 1000]);
    expect(network.species).toContainEqual({
      id: "Agent_s0_L",
      pool: "agent",
      count: 1000,
      state: expect.objectContaining({ L: true }),
    });
    expect(network.reactions[0]).toEqual({
      reactants: ["X", "X"],
      products: ["X", "Spent"],
      rate: expect.closeTo(1 / 999, 15),
    });
  });

  it("may be laid out in any way, with its members in any order", () => {
    const document = JSON.parse(text);
    document.network = Object.fromEntries(Object.entries(document.network).reverse());
    for (const indent of [0, 4])
      expect(read(JSON.stringify(document, null, indent), "json").network).toEqual(
        MODELS.LeaderElection.network,
      );
  });

  it("runs a ruleset that has no network on the agent engine", () => {
    const model = read(write(onPaper("leader-election", { n: 100 }), "json", { maxReactions: 1 }), "json");
    expect(simulate(model, { seed: 1, time: 10 })).toMatchObject({
      method: "agent",
      observables: { L: 100 },
    });
  });

  it.each([
    [
      (json) => json.replace('"rate":0.001001001001001}', '"rate":"fast"}'),
      "/network/reactions/0/rate must be number",
    ],
    [(json) => json.replace('"products":["X","Spent"]', '"products":["X","Gone"]'), "names the species Gone"],
    [
      (json) => json.replace('"products":["X","Spent"],', '"products":["X","Spent"]'),
      /comma expected\n.*model\.json:\d{3}:/,
    ],
    [(json) => json.replace('"id":"Spent"', '"id":"X"'), "X is declared twice|names the species Spent"],
    [(json) => json.replace('"guard":"X"', '"guard":"Y"'), "rule 1 reads Y"],
    [(json) => json.replace(/}\n {4}]\n {2}}\n}\n$/, "},]}}"), "not valid JSON"],
    [(json) => json.slice(0, -200), "ends in the middle of its reactions"],
    [() => "[]", "not a popcrn model"],
  ])("refuses damage %#", (damage, message) =>
    expect(refusal(() => read(damage(text), "json")).message).toMatch(new RegExp(message)),
  );
});

describe("the samples of released formats", () => {
  const folder = fromRoot("fixtures/formats/1");
  it.each(readdirSync(folder).filter((file) => !file.includes("results")))(
    "%s still opens whole, and validates",
    (file) => {
      const model = read(readFileSync(`${folder}/${file}`), file.split(".").at(-1));
      const size = file.startsWith("leader")
        ? { species: 37, reactions: 103 }
        : { rules: expect.any(Number) };
      expect(validate(model, { seed: 1, runs: 1 })).toMatchObject({ verdict: "passed", size });
    },
  );
});

describe("dialects and units", () => {
  const model = compile(
    withRules("A <- on, B", "(A) + (A) -> (.) + (!A & B)\n(B) + (.) -> (!B) + (.) at rate 1/2"),
    { n: 1001 },
  );
  const body = (text) => text.split("\n").filter((line) => line && !/^(#|\/\/)/.test(line));

  it("writes Piperine with no comments, amounts or coefficients", () => {
    expect(write(model, "crn", { dialect: "piperine" })).toBe(
      "Agent_A + Agent_A -> Agent_A + Agent_B (0.001)\nAgent_B -> Agent (0.5)\n",
    );
  });

  it("tells Visual DSD not to halve A + A", () => {
    expect(body(write(model, "crn", { dialect: "visual-dsd", time: 50 }))).toEqual([
      "directive simulation {final=50; kinetics=Deterministic}",
      "directive simulator stochastic",
      "| 1001 Agent_A",
      "| Agent_A + Agent_A ->{0.001} Agent_A + Agent_B",
      "| Agent_B ->{0.5} Agent",
    ]);
  });

  it("scales to a tube, and back", () => {
    const text = write(model, "crn", { concentration: 80e-9, rateConstant: 1e5 });
    // A round takes 1/(1e5 /M/s · 80 nM) = 125 s, times n/(n − 1).
    expect(body(text)[0]).toBe("Agent_A @i 80");
    expect(body(text)[3]).toMatch(/\[k = 0\.0001\] {2}# 100000 \/M\/s$/);
    expect(Number(body(text)[4].match(/k = (.*)]/)[1])).toBeCloseTo(0.5 / (125 * 1.001), 12);
    expect(diff(model, read(text, "crn"))).toEqual([]);
  });

  it("never writes a number that Nuskell's parser fails on", () => {
    expect(body(write(crn("A @i 1e15; A -> B [k = 1e22]; B -> A [k = 2.0]"), "crn"))).toEqual([
      "A @i 1000000000000000",
      "B @i 0",
      "A -> B [k = 10000000000000000000000]",
      "B -> A [k = 2]",
    ]);
  });

  it("zips an archive to the same bytes each time", () => {
    const [one, other] = [0, 1].map(() => Buffer.concat([...writeChunks(model, "omex")]));
    expect(one.equals(other) && one.subarray(0, 2).toString()).toBe("PK");
  });

  it("refuses BNGL for two clocks, and gates for three reactants", () => {
    expect(refusal(() => write(onPaper("majority", { n: 100 }), "bngl")).message).toContain(
      "fits only .json",
    );
    expect(refusal(() => write(crn("A @i 5; 3A -> B"), "pil")).message).toContain("one or two reactants");
  });
});
