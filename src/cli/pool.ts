import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { type Diagnostic, fail, PopcrnError } from "../model/diagnostic.js";
import type { Numbered } from "../validation/report.js";
import { type Job, performer, type Results } from "./job.js";
import type { Shard } from "./quantities.js";
import { progress } from "./terminal.js";

const MOST_WORKERS = 1024;
/** Short runs are handed out in batches, of at most this share of a worker's remaining runs. */
const BATCH_SHARE = 1 / 16;

export interface Finished<Result> {
  readonly results: Numbered<Result>[];
  /** Whether Ctrl-C stopped the runs early. */
  readonly interrupted: boolean;
}

/** The numbers of the runs that a shard does: every Nth, so that shards take about as long as one another. */
export function runsOf(runs: number, shard: Shard | undefined, seed: number | undefined): number[] {
  if (shard && seed === undefined)
    fail("--shard needs --seed", { hint: "all shards of one job must share a seed" });
  return Array.from({ length: runs }, (_, run) => run).filter(
    (run) => !shard || run % shard.of === shard.index - 1,
  );
}

/** Does the runs on worker threads. The results do not depend on how many there are. */
export async function runAll<Task extends keyof Results>(
  job: Job<Task>,
  runs: readonly number[],
  label: string,
  workers = availableParallelism(),
): Promise<Finished<Results[Task]>> {
  if (workers < 1 || workers > MOST_WORKERS)
    fail(`--workers is ${workers}, but must lie between 1 and ${MOST_WORKERS}`);
  if (runs.length <= 1) return { results: runs.map((run) => performer(job)(run)), interrupted: false };

  const results: Numbered<Results[Task]>[] = [];
  const threads = Array.from(
    { length: Math.min(workers, runs.length) },
    () => new Worker(new URL("./worker.js", import.meta.url), { workerData: job }),
  );
  const { promise, settle, reject } = deferred<boolean>();
  let handedOut = 0;
  const feed = (thread: Worker): void => {
    const size = Math.ceil((BATCH_SHARE * (runs.length - handedOut)) / threads.length);
    if (size > 0) thread.postMessage(runs.slice(handedOut, handedOut + size));
    handedOut += size;
  };
  for (const thread of threads) {
    thread.on("error", reject);
    thread.on(
      "message",
      ({ result, diagnostics }: { result?: Numbered<Results[Task]>; diagnostics?: Diagnostic[] }) => {
        if (diagnostics) reject(new PopcrnError(diagnostics));
        else if (!result) feed(thread);
        else if (results.push(result) === runs.length) settle(false);
        else progress(label, results.length, runs.length);
      },
    );
    feed(thread);
  }

  const onInterrupt = (): void => settle(true);
  process.once("SIGINT", onInterrupt);
  progress(label, 0, runs.length);
  try {
    const interrupted = await promise;
    return { results: results.toSorted((a, b) => a.run - b.run), interrupted };
  } finally {
    process.off("SIGINT", onInterrupt);
    await Promise.all(threads.map((thread) => thread.removeAllListeners("message").terminate()));
    progress(label, runs.length, runs.length);
  }
}

/** Node 20 has no Promise.withResolvers. */
function deferred<Value>(): {
  promise: Promise<Value>;
  settle: (value: Value) => void;
  reject: (error: unknown) => void;
} {
  let settle: (value: Value) => void = () => {};
  let reject: (error: unknown) => void = () => {};
  const promise = new Promise<Value>((onValue, onError) => {
    [settle, reject] = [onValue, onError];
  });
  return { promise, settle, reject };
}
