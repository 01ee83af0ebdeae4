import type { Model } from "../../src/model/protocol.js";
import { flatNetwork, safeIds } from "../format.js";
import { observedSpecies } from "../observed.js";
import { MATHML } from "../sbml/mathml.js";
import { SBML } from "../sbml/namespaces.js";
import { serialize, xmlDocument, xmlText } from "../xml.js";

const KISAO = { directMethod: "KISAO:0000029", seed: "KISAO:0000488", stepLimit: "KISAO:0000415" };
const POINTS = 1000;
/** COPASI gives up after a million events between two points unless it is told otherwise. */
const STEP_LIMIT = 2_000_000_000;

/** A SED-ML L1V3 experiment: one exact stochastic run, with a table and a plot of the observables. */
export function sedml(model: Model, source: string, time: number): string {
  const network = flatNetwork(model);
  const ids = safeIds(network);
  const observed = observedSpecies(model, network);
  const curves =
    observed.length > 0
      ? observed
      : ids.map((name, index) => ({ id: `count_${name}`, name, members: [index] }));

  const document = xmlDocument();
  const root = document.ele("http://sed-ml.org/sed-ml/level1/version3", "sedML", {
    "xmlns:sbml": SBML,
    level: 1,
    version: 3,
  });
  root.ele("listOfModels").ele("model", { id: "model", language: "urn:sedml:language:sbml", source });
  const course = {
    id: "course",
    initialTime: 0,
    outputStartTime: 0,
    outputEndTime: time,
    numberOfPoints: POINTS,
  };
  const algorithm = root
    .ele("listOfSimulations")
    .ele("uniformTimeCourse", course)
    .ele("algorithm", { kisaoID: KISAO.directMethod });
  const parameters = algorithm.ele("listOfAlgorithmParameters");
  parameters.ele("algorithmParameter", { kisaoID: KISAO.seed, value: 1 });
  parameters.ele("algorithmParameter", { kisaoID: KISAO.stepLimit, value: STEP_LIMIT });
  root.ele("listOfTasks").ele("task", { id: "run", modelReference: "model", simulationReference: "course" });

  const generators = root.ele("listOfDataGenerators");
  const generate = (id: string, name: string, variables: readonly Record<string, string>[]): void => {
    const generator = generators.ele("dataGenerator", { id, name: xmlText(name) });
    const list = generator.ele("listOfVariables");
    for (const variable of variables) list.ele("variable", { ...variable, taskReference: "run" });
    const math = generator.ele(MATHML, "math");
    const sum = variables.length > 1 ? math.ele("apply").ele("plus").up() : math;
    for (const variable of variables) sum.ele("ci").txt(variable.id);
  };
  generate("rounds", "time", [{ id: "rounds_time", symbol: "urn:sedml:symbol:time" }]);
  // An observable that no species can ever satisfy has nothing to plot.
  const shown = curves.filter(({ members }) => members.length > 0);
  for (const { id, name, members } of shown) {
    const target = (index: number): string =>
      `/sbml:sbml/sbml:model/sbml:listOfSpecies/sbml:species[@id='${ids[index]}']`;
    generate(
      id,
      name,
      members.map((index) => ({ id: `part${index}_${id}`, target: target(index) })),
    );
  }

  const outputs = root.ele("listOfOutputs");
  const table = outputs.ele("report", { id: "observables" }).ele("listOfDataSets");
  for (const { id, name } of [{ id: "rounds", name: "time" }, ...shown])
    table.ele("dataSet", { id: `column_${id}`, label: xmlText(name), dataReference: id });
  if (shown.length === 0) return serialize(document);
  const plot = outputs.ele("plot2D", { id: "plot" }).ele("listOfCurves");
  for (const { id, name } of shown)
    plot.ele("curve", {
      id: `curve_${id}`,
      name: xmlText(name),
      logX: false,
      logY: false,
      xDataReference: "rounds",
      yDataReference: id,
    });
  return serialize(document);
}
