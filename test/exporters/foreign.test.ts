import { describe, expect, it } from "vitest";
import { read, simulate, write } from "../../src/api.js";
import { crn, reactionsOf, refusal } from "../support/programs.js";

describe("Nuskell's CRN text", () => {
  it("is read in full", () => {
    const model = crn(`# a comment
      A @initial 5; B @i 1e2; F @constant 7
      A + 2B -> C [k = 0.5]   # trailing
      C <=> D [kf = 2, kr = 3]; D <=> E [4, 5]; E <=> G [fw = 6, rv = 7]
      -> A [8]
      A + F ->
      B\u00a0->\u00a0F [k = 1E-7]`);
    expect(model.network.species.slice(0, 3).map(({ count }) => count)).toEqual([5, 100, 7]);
    expect(reactionsOf(model)).toEqual({
      "A + B + B -> C": 0.5,
      "C -> D": 2,
      "D -> C": 3,
      "D -> E": 4,
      "E -> D": 5,
      "E -> G": 6,
      "G -> E": 7,
      "-> A": 8,
      "A + F -> F": 1,
      "B ->": 1e-7,
    });
  });

  it.each([
    ["A + -> B", "model.crn:1:5"],
    ["A @i 1\nA -> B [k = fast]", "expected a number, found `fast`"],
    ["A -> B [k = 0,5]", "expected `]`"],
    ["A <=> B [k = 1]", "the rate of the way back"],
    ["A @i 1; A @i 2", "given an amount twice"],
    ["A @i 10 nM", "expected the end of the line"],
    ["A + B -> C (0.5)", "looks like Piperine"],
    ["# nothing", "no species and no reactions"],
  ])("refuses %j", (text, message) => expect(refusal(() => crn(text)).message).toContain(message));
});

describe("SBML from elsewhere", () => {
  const math = (inner) => `<math xmlns="http://www.w3.org/1998/Math/MathML">${inner}</math>`;
  const apply = (operator, ...operands) =>
    `<apply>${operator.startsWith("<") ? operator : `<${operator}/>`}${operands.map((each) => (/^</.test(each) ? each : /^\d/.test(each) ? `<cn>${each}</cn>` : `<ci> ${each} </ci>`)).join("")}</apply>`;
  const side = (tag, id) => `<listOf${tag}><speciesReference species="${id}"/></listOf${tag}>`;
  const level2 = (law, { before = "", after = "", locals = "", reversible = "false" } = {}) =>
    read(
      `<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>${before}
      <listOfCompartments><compartment id="cell" size="2"/></listOfCompartments>
      <listOfSpecies><species id="S" compartment="cell" initialConcentration="50"/><species id="P" compartment="cell" initialAmount="0"/>
        <species id="E" compartment="cell" initialAmount="3" hasOnlySubstanceUnits="true" boundaryCondition="true"/></listOfSpecies>
      <listOfParameters><parameter id="k" value="8"/></listOfParameters>
      <listOfReactions><reaction id="r" reversible="${reversible}">${side("Reactants", "S")}${side("Products", "P")}
        <kineticLaw>${math(law)}${locals}</kineticLaw></reaction></listOfReactions>${after}</model></sbml>`,
      "sbml",
    );

  it("turns concentrations into counts, and a modifier into a catalyst", () => {
    const model = level2(apply("times", "k", "S", "E"));
    expect(model.network.species[0].count).toBe(100);
    expect(reactionsOf(model)).toEqual({ "S + E -> E + P": 4 });
  });

  it("lets a local parameter hide a global one", () => {
    const locals = '<listOfParameters><parameter id="k" value="1"/></listOfParameters>';
    expect(reactionsOf(level2(apply("times", "cell", "k", "S"), { locals }))).toEqual({ "S -> P": 1 });
  });

  it("splits a reversible reaction's net rate", () => {
    const net = apply(
      "times",
      "cell",
      apply("minus", apply("times", "k", "S"), apply("times", '<cn type="e-notation">3<sep/>-1</cn>', "P")),
    );
    expect(reactionsOf(level2(net, { reversible: "true" }))).toEqual({ "S -> P": 8, "P -> S": 0.3 });
  });

  it("keeps any other arithmetic as a law, through functions and through its own exports", () => {
    const before = `<listOfFunctionDefinitions><functionDefinition id="mm">${math(`<lambda><bvar><ci>x</ci></bvar>${apply("divide", "x", apply("plus", "x", "1"))}</lambda>`)}</functionDefinition></listOfFunctionDefinitions>`;
    const model = level2(apply("times", "k", apply("<ci>mm</ci>", "S")), { before });
    expect(model.network.reactions[0]).toMatchObject({
      rate: 8,
      law: ["/", ["/", "S", 2], ["+", ["/", "S", 2], 1]],
    });
    for (const format of ["sbml", "json"])
      expect(read(write(model, format), format).network).toEqual(model.network);
    expect(simulate(model, { seed: 1, time: 1000 })).toMatchObject({
      method: "direct",
      counts: { S: 0, P: 100 },
    });
    expect(refusal(() => write(model, "crn")).message).toContain("only mass action");
  });

  it.each([
    [{ after: '<listOfEvents><event id="pulse"/></listOfEvents>' }, "an event (pulse)"],
    [{ after: '<listOfRules><rateRule variable="P"/></listOfRules>' }, "a rate rule (P)"],
    [{ after: '<listOfRules><assignmentRule variable="k"/></listOfRules>' }, "an assignment rule (k)"],
    [
      { after: '<listOfInitialAssignments><initialAssignment symbol="S"/></listOfInitialAssignments>' },
      "an initial assignment (S)",
    ],
    [{ reversible: 'false" fast="true' }, "a fast reaction (r)"],
  ])("refuses %j by name", (parts, name) =>
    expect(refusal(() => level2("<ci>k</ci>", parts)).message).toContain(name),
  );

  it.each([
    ['<csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol>', "the symbol time"],
    [apply("sin", "S"), "<sin>"],
    ["<ci>missing</ci>", "missing is not declared"],
  ])("refuses the law %s", (law, message) => expect(refusal(() => level2(law)).message).toContain(message));

  it("stops at a law that turns negative", () => {
    expect(refusal(() => simulate(level2(apply("minus", "P", "k")), { seed: 1 })).message).toContain(
      "gives -8, which is no propensity",
    );
  });

  it("never resolves an entity", () => {
    const bomb = '<!DOCTYPE sbml [<!ENTITY a SYSTEM "other.xml">]><sbml level="3"><model name="&a;"/></sbml>';
    expect(refusal(() => read(bomb, "sbml")).message).toContain("never resolves entities");
    expect(refusal(() => read(bomb.replace(/<!.*]>/, ""), "sbml")).message).toContain("undefined entity");
  });
});
