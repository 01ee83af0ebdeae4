import { cpus } from "node:os";

/** `npm run bench -- NAME …` prints each benchmark as a Markdown table. docs/performance.md explains them. */

const BENCHMARKS: Readonly<Record<string, () => Promise<{ run(): void | Promise<void> }>>> = {
  peers: () => import("./peers.js"),
  engines: () => import("./engines.js"),
  leap: () => import("./leap.js"),
  scaling: () => import("./scaling.js"),
  workers: () => import("./workers.js"),
  files: () => import("./files.js"),
  reliability: () => import("./reliability.js"),
  paper: () => import("./paper.js"),
  predicates: () => import("./predicates.js"),
  crossover: () => import("./crossover.js"),
  mutations: () => import("./mutations.js"),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : ["engines", "peers"];
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`unknown benchmark ${unknown}; there are ${Object.keys(BENCHMARKS).join(", ")}`);
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of names) {
  console.log(`\n## ${name}`);
  await (await BENCHMARKS[name]()).run();
}
