import { existsSync, mkdirSync, statSync, symlinkSync, truncateSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { SaxesParser } from "saxes";
import { describe, expect, it } from "vitest";
import { write } from "../../src/api.js";
import { BINARY, ending, workspace } from "../support/cli.js";
import { compiled, fixture, withLoop, withRules } from "../support/programs.js";

const WIDE = withRules("v in 0..600", "(v < 600) + (.) -> (v := v + 1) + (.) when first.v <= second.v");

describe("a compile that does not finish", () => {
  it("leaves every existing file as it was, even when only its last output fails", () => {
    const { put, get, run, files } = workspace("majority");
    put("m.json", "earlier");
    expect(
      run("compile majority.pop -n 100 --scheme paper --max-reactions 9 -o m.json -o m.bngl").status,
    ).toBe(2);
    expect([files(), get("m.json")]).toEqual([["m.json", "majority.pop"], "earlier"]);
  });

  it.each(["SIGINT", "SIGTERM"])("leaves no partial file after %s", async (signal) => {
    const { put, get, spawn, files } = workspace();
    put("wide.pop", WIDE);
    put("wide.sbml", "earlier");
    const child = spawn("compile wide.pop -n 100 -o wide.sbml");
    const ended = ending(child);
    while (files().length < 3 && child.exitCode === null) await sleep(2);
    child.kill(signal);
    expect((await ended).status).toBe(signal === "SIGINT" ? 130 : 143);
    expect([files(), get("wide.sbml")]).toEqual([["wide.pop", "wide.sbml"], "earlier"]);
  });

  it("writes through a link, and keeps a file's mode", () => {
    const { put, get, run, path, exec } = workspace("epidemic");
    put("real.crn", "earlier");
    exec("chmod", ["640", "real.crn"]);
    symlinkSync("real.crn", path("link.crn"));
    run("compile epidemic.pop -n 10 -o link.crn");
    expect([get("real.crn").includes("@i"), statSync(path("real.crn")).mode & 0o777]).toEqual([true, 0o640]);
  });
});

describe("one clear line", () => {
  const COMPILE = "compile majority.pop -n 100 --input A=9 --input B=9";

  it.skipIf(!existsSync("/dev/full"))("for a full disk", () => {
    expect(workspace("majority").run(`${COMPILE} --format crn -o /dev/full`)).toMatchObject({
      status: 2,
      stderr: "error: cannot write /dev/full: the disk is full\n",
    });
  });

  it("for a missing folder", () => {
    expect(workspace("majority").run(`${COMPILE} -o out/m.crn`)).toMatchObject({
      status: 2,
      stderr: "error: cannot write out/m.crn: the folder out does not exist\n",
    });
  });

  it("for a closed pipe", () => {
    const { stderr } = workspace("majority").exec("sh", [
      "-c",
      `"${process.execPath}" "${BINARY}" ${COMPILE} --format sbml -o - | head -c 1`,
    ]);
    expect(stderr).toBe("error: cannot write to standard output: the pipe was closed\n");
  });
});

describe("under a 512 MB heap, input past a limit is refused", () => {
  const nested = Array.from({ length: 70 }, (_, depth) => `${" ".repeat(depth)}if exists (Y):`).join("\n");
  const each = (body) => withLoop("Y", "Y := on", `expect ${body}`);
  it.each([
    ["a long program", "p.pop", () => `# ${"x".repeat(2e6)}`, "limit of 1000000 characters"],
    [
      "deep blocks",
      "p.pop",
      () => withLoop("Y", `${nested}\n${" ".repeat(70)}Y := on`),
      "deeper than the limit of 64",
    ],
    [
      "deep brackets",
      "p.pop",
      () => withLoop("Y", `Y := ${"(".repeat(99)}Y${")".repeat(99)}`),
      "deeper than the limit of 64",
    ],
    [
      "deep negation",
      "p.pop",
      () => withLoop("Y", `Y := ${"!".repeat(900)}Y`),
      "deeper than the limit of 64",
    ],
    ["a long formula", "p.pop", () => withLoop("Y", `Y := Y${" & Y".repeat(9000)}`), "limit of 1000 tokens"],
    ["a huge index", "p.pop", () => each("every(i in 1..1e12: all(Y))"), "limit of 200000 terms"],
    ["a huge range", "p.pop", () => withLoop("v in 0..1e8", "v := 0"), "limit of 65536"],
    [
      "many slots",
      "p.pop",
      () => withLoop("Y", "if exists (Y):\n    Y := on\n".repeat(3000)),
      "limit of 2000",
    ],
    [
      "a huge network",
      "p.pop",
      () =>
        withRules(
          "v in 0..9999, w in 0..9999",
          "(.) + (.) -> (v := (v + 1) % 1e4) + (w := (w + first.v) % 1e4)",
        ),
      "--max-reactions",
    ],
    ["deep XML", "m.sbml", () => `<sbml level="3">${"<a>".repeat(1e5)}`, "limit of 1024"],
    ["deep JSON", "m.json", () => "[".repeat(1e6), "limit of 1024"],
    ["a long line", "m.crn", () => "A".repeat(4e7), "limit of 32000000"],
    ["a huge coefficient", "m.crn", () => "999999999999 A -> B", "limit of 10000"],
  ])("%s", (_, file, content, message) => {
    const { put, exec } = workspace();
    put(file, content());
    const flags = file.endsWith(".pop") ? ["-n", "100"] : [];
    expect(
      exec(process.execPath, [
        "--max-old-space-size=512",
        BINARY,
        "compile",
        file,
        ...flags,
        "-o",
        "out.crn",
      ]),
    ).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  it("many imports, and a huge file", () => {
    const { put, run, path } = workspace();
    mkdirSync(path("lib"));
    for (let at = 0; at < 70; at++) put(`lib/${at}.pop`, `def protocol P\nimport "${at + 1}.pop"\n`);
    expect(run("inspect lib/0.pop").stderr).toContain("more files than the limit of 64");
    put("huge.crn", "A -> B");
    truncateSync(path("huge.crn"), 5 * 2 ** 30);
    expect(run("simulate huge.crn").stderr).toContain("limit of 4 GiB");
  });
});

describe("a program as it is saved", () => {
  it.each(
    Object.entries({
      "P.POP": Buffer.from(`\ufeff${fixture("epidemic").replaceAll("\n", "\r\n")}`, "utf16le"),
      "latin.pop": Buffer.from(`# café\n${fixture("epidemic").replaceAll("!", "¬")}`, "latin1"),
      "mixed.pop": Buffer.concat([
        Buffer.from("# café\n", "latin1"),
        Buffer.from(fixture("epidemic").replace("->", "→")),
      ]),
      "program.txt": Buffer.from(fixture("epidemic")),
    }),
  )("%s compiles like the clean one", (name, bytes) => {
    const { put, run } = workspace("epidemic");
    put(name, bytes);
    const [saved, clean] = [name, "epidemic.pop"].map(
      (file) => run(`compile ${file} -n 9 --input I=1 --format crn -o -`).stdout,
    );
    expect(saved).toContain("Agent_I + Agent ->");
    expect(saved).toBe(clean);
  });
});

it("markup in names stays text in HTML, SVG, CSV and JUnit", () => {
  const text = '=1,"<script>alert(1)</script>&foo;]]>\u0001';
  const { protocol, network } = compiled("leader-election", { n: 100 });
  const [itinerary] = protocol.itineraries;
  const hostile = {
    ...protocol,
    name: text,
    observables: [{ name: text, where: "L" }],
    expectations: [{ text, when: 1, claim: 0 }],
    itineraries: [
      { ...itinerary, thread: text, slots: itinerary.slots.map((slot) => ({ ...slot, label: text })) },
    ],
  };
  const { put, get, run } = workspace();
  put("<b>.json", write({ protocol: hostile, network }, "json"));
  expect(run("validate <b>.json --runs 1 --seed 1 --report r.html --plot p.svg --junit j.xml").status).toBe(
    1,
  );
  expect(run("simulate <b>.json --time 9 --points 3 --csv c.csv --plot p.png").status).toBe(0);

  for (const file of ["p.svg", "j.xml"]) {
    const parser = new SaxesParser();
    let content = "";
    parser.on("text", (piece) => {
      content += piece;
    });
    parser.write(get(file)).close();
    expect(content).toContain("<script>alert(1)</script>&foo;]]>");
  }
  expect(get("r.html")).not.toMatch(/<script|<b>|&foo;/);
  expect(get("c.csv")).toMatch(/^time,"'=1,""<script>.*\n0,100,100,0,/);
  expect(get("p.png", "latin1").slice(1, 4)).toBe("PNG");
});
