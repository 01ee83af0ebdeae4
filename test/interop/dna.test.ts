import { describe, expect, it } from "vitest";
import { workspace } from "../support/cli.js";
import { succeeded, tool } from "./python.js";

const TUBE = "--concentration 80nM -o model.crn -o model.pil";
const MAJORITY = `compile approximate-majority.pop -n 1000 --input A=55% --input B=45% ${TUBE}`;
/** One round at the default rate constant, where the fastest rule has rate 1. */
const ROUND_SECONDS = 1 / (1e4 * 80e-9);

it.each([
  ["majority", "-n 1001 --input A=501 --input B=500", [123, 397]],
  ["leader-election", "-n 1e12 --dialect nuskell", [37, 103]],
  ["leader-election", "-n 1000 --concentration 100nM", [37, 103]],
])("crnverifier and crnsimulator parse %s %s", (program, flags, size) => {
  const space = workspace(program);
  succeeded(space.run(`compile ${program}.pop ${flags} -o model.crn`));
  expect(tool(space, "dna.parsed_sizes", "model.crn")).toEqual({ crnverifier: size, crnsimulator: size });
});

describe("Peppercorn enumerates our PIL, and crnverifier finds it", () => {
  it("correct for approximate majority as a whole, and wrong for another network", () => {
    const space = workspace("approximate-majority");
    succeeded(space.run(MAJORITY));
    expect(tool(space, "dna.is_correct", "model.crn", "model.pil")).toBe(true);
    space.put("model.crn", space.get("model.crn").replace("-> Agent_B + Agent_B", "-> Agent_B + Agent_A"));
    expect(tool(space, "dna.is_correct", "model.crn", "model.pil")).toBe(false);
  });

  it("correct for first-order reactions, and for any number of products", () => {
    const space = workspace();
    space.put("in.crn", "A @i 50; A -> B + C + C; C + C -> [k = 0.02]; B -> A");
    succeeded(space.run(`compile in.crn ${TUBE}`));
    expect(tool(space, "dna.is_correct", "model.crn", "model.pil")).toBe(true);
  });

  it("correct for each reaction of LeaderElection", () => {
    const space = workspace("leader-election");
    succeeded(space.run(`compile leader-election.pop -n 1000 ${TUBE}`));
    expect(tool(space, "dna.correct_by_reaction", "model.crn", "model.pil")).toEqual(Array(103).fill(true));
  });
});

describe("the DNA follows the formal network's time course, to a twentieth of a pool", () => {
  const TOLERANCE = 80 / 20;

  it("for approximate majority, and not if the gates' rates are lost", () => {
    const space = workspace("approximate-majority");
    succeeded(space.run(MAJORITY));
    const { gap, swing } = tool(space, "dna.largest_gap", "model.crn", "model.pil", 20 * ROUND_SECONDS);
    expect(swing).toBeGreaterThan(40);
    expect(gap).toBeLessThan(TOLERANCE);
    space.put("model.pil", space.get("model.pil").replace(/^(link.*@constant) \S+/gm, "$1 120"));
    expect(tool(space, "dna.largest_gap", "model.crn", "model.pil", 20 * ROUND_SECONDS).gap).toBeGreaterThan(
      TOLERANCE,
    );
  });

  it("for the oscillator, over a whole cycle", () => {
    const space = workspace("leader-election");
    space.run("compile leader-election.pop -n 100 --clock seeded -o whole.crn");
    const ofOscillator = (line) => /^(A\d|X)/.test(line) && !/Filter|Control|Agent/.test(line);
    space.put("oscillator.crn", space.get("whole.crn").split("\n").filter(ofOscillator).join("\n"));
    // Its fastest reactions have rate 2/5 a round, and a cycle takes some 200 rounds. A lower rate constant holds less in the gates.
    succeeded(space.run(`compile oscillator.crn --rate-constant 1e3 ${TUBE}`));
    const { secondsPerRound } = JSON.parse(space.get("model.crn").match(/#@ tube (.*)/)[1]);
    const { gap, swing } = tool(
      space,
      "dna.largest_gap",
      "model.crn",
      "model.pil",
      250 * secondsPerRound,
      false,
    );
    expect(swing).toBeGreaterThan(60);
    expect(gap).toBeLessThan(TOLERANCE);
  });
});
