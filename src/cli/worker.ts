import { parentPort, workerData } from "node:worker_threads";
import { PopcrnError } from "../model/diagnostic.js";
import { performer } from "./job.js";

/** A thread that does the runs that it is sent, and sends back each result. */

const perform = performer(workerData);

parentPort?.on("message", (runs: number[]) => {
  try {
    for (const run of runs) parentPort?.postMessage({ result: perform(run) });
    parentPort?.postMessage({});
  } catch (error) {
    if (!(error instanceof PopcrnError)) throw error;
    parentPort?.postMessage({ diagnostics: error.diagnostics });
  }
});
