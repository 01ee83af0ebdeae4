import { describe, expect, it } from "vitest";
import { workspace } from "../support/cli.js";
import { succeeded, tool } from "./python.js";

describe("libSBML", () => {
  it.each([
    ["leader-election", "-n 1000"],
    ["majority", "-n 1001 --input A=501 --input B=500"],
    ["majority-exact", "-n 1e12 --input A=5 --input B=4 --clock decay --observable-rules"],
    ["plurality", "-n 100 --param l=2 --input Colour:1=5"],
    ["epidemic", "-n 10"],
  ])("has no error or warning for %s %s", (program, flags) => {
    const space = workspace(program);
    succeeded(space.run(`compile ${program}.pop ${flags} -o model.sbml`));
    expect(tool(space, "standards.sbml_problems", "model.sbml")).toEqual([]);
  });

  it("does report a fault", () => {
    const space = workspace("epidemic");
    space.run("compile epidemic.pop -n 10 --input I=1 -o model.sbml");
    space.put("model.sbml", space.get("model.sbml").replace("<ci>k0</ci>", "<ci>k9</ci>"));
    expect(tool(space, "standards.sbml_problems", "model.sbml")).not.toEqual([]);
  });

  it("converts our file to a Level 2 one that we read as the same network", () => {
    const space = workspace();
    space.put("model.crn", "A @i 9; A + A -> B [k = 0.25]; B + A -> 3A; -> A [k = 1e-7]");
    space.run("compile model.crn -o model.sbml");
    expect(tool(space, "standards.as_level_2", "model.sbml", "level2.xml")).toBe(true);
    expect(space.get("level2.xml")).toContain('level="2"');
    succeeded(space.run("diff model.crn level2.xml"));
  });
});

it("with --observable-rules, libRoadRunner gives the observables by name", () => {
  const space = workspace("epidemic");
  space.run("compile epidemic.pop -n 50 --input I=1 --observable-rules -o model.sbml");
  expect(tool(space, "standards.rule_observables", "model.sbml", 100, ["count_I"])).toEqual([50]);
  succeeded(space.run("validate model.sbml --against epidemic.pop"));
});

describe("a COMBINE archive", () => {
  it.each(["leader-election", "majority"])("of %s has no error for any validator", (program) => {
    const space = workspace(program);
    succeeded(
      space.run(`compile ${program}.pop -n 200 ${program === "majority" ? "--input A=9 " : ""}-o model.omex`),
    );
    expect(tool(space, "standards.archive_problems", "model.omex")).toEqual({
      archive: [],
      sedml: [],
      sbml: [],
    });
  });

  it("runs as it is in COPASI", () => {
    const space = workspace("leader-election");
    space.run("compile leader-election.pop -n 200 --time 9000 -o model.omex");
    const { method, time, counts } = tool(space, "standards.run_archive", "model.omex");
    expect([method, time]).toEqual(["Stochastic (Direct method)", 9000]);
    expect(
      Object.entries(counts).reduce((sum, [id, count]) => sum + (/^Agent.*_L/.test(id) ? count : 0), 0),
    ).toBe(1);
  });
});
