import { fail } from "../model/diagnostic.js";
import { type Envelope, type EnvelopeStorage, guideSize } from "./envelope.js";
import assembled from "./kernel.json" with { type: "json" };
import { Random } from "./random.js";
import { PLACES, type Tables } from "./tables.js";

/**
 * The memory that the WebAssembly loop in kernel.wat works on. The build assembles that file into
 * kernel.json, so users need no compiler. In JavaScript the loop spends most of its time on bounds checks.
 */

export const LONGEST_BATCH = 4096;
/** In the log, a trial that fired no reaction. */
export const WASTED = -1;

const PAGE_BYTES = 1 << 16;
/** The generator's eight words, then the last batch's wasted trials and whether it ended in a crossing. */
const HEADER_WORDS = 10;
/** The rate and `same` as doubles, then pointers to two reactants and to the four counts that move. */
const RECORD_WORDS = 10;
/** Random streams 0 and 1 time the batches and scramble the start. */
const FIRST_STREAM = -2;

type RunTrials = (...values: number[]) => number;

/** The parts of WebAssembly's interface that are used here; its types come only with the DOM's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: { runTrials: RunTrials } };
};

let compiled: object | undefined;

function instantiate(bytes: number): { buffer: ArrayBuffer; runTrials: RunTrials } {
  try {
    compiled ??= new WebAssembly.Module(Uint8Array.from(assembled));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    return {
      buffer: memory.buffer,
      runTrials: new WebAssembly.Instance(compiled, { engine: { memory } }).exports.runTrials,
    };
  } catch (error) {
    return fail(`the exact engine cannot start its WebAssembly: ${(error as Error).message}`, {
      hint: "lift any limit on virtual memory, or use --method direct",
    });
  }
}

export class Kernel {
  readonly counts: Float64Array;
  readonly storage: EnvelopeStorage;
  /** The reaction that each trial of the last batch fired. */
  readonly log: Int32Array;

  private readonly header: Int32Array;
  private readonly records: Int32Array;
  private readonly runTrials: RunTrials;

  constructor(tables: Tables, counts: Float64Array, seed: number) {
    const reactions = tables.channels.rate.length;
    const words = [
      HEADER_WORDS,
      RECORD_WORDS * reactions,
      2 * counts.length,
      2 * counts.length,
      2 * (reactions + 2),
      guideSize(reactions),
      reactions,
      LONGEST_BATCH,
    ];
    const { buffer, runTrials } = instantiate(4 * words.reduce((sum, length) => sum + length));
    let used = 0;
    const [header, records, state, ceilings, edges, guide, enabled, log] = words.map((length) => {
      used += length;
      return new Int32Array(buffer, 4 * (used - length), length);
    });
    const doubles = ({ byteOffset, length }: Int32Array): Float64Array =>
      new Float64Array(buffer, byteOffset, length / 2);

    this.runTrials = runTrials;
    this.header = header;
    this.records = records;
    this.log = log;
    this.counts = doubles(state);
    this.counts.set(counts);
    this.storage = { ceilings: doubles(ceilings), edges: doubles(edges), guide, enabled };
    for (const half of [0, 1]) header.set(new Random(seed, FIRST_STREAM - half).state, 4 * half);
    this.writeRecords(tables, doubles(records));
  }

  private writeRecords({ channels, moves }: Tables, doubles: Float64Array): void {
    const { records } = this;
    const pointer = (count: number): number => this.counts.byteOffset + 8 * count;
    channels.rate.forEach((rate, reaction) => {
      const at = RECORD_WORDS * reaction;
      doubles[at / 2] = rate;
      doubles[at / 2 + 1] = channels.same[reaction];
      records[at + 4] = pointer(channels.first[reaction]);
      records[at + 5] = pointer(channels.second[reaction]);
      for (let place = 0; place < PLACES; place++)
        records[at + 6 + place] = pointer(moves[PLACES * reaction + place]);
      // A null pointer tells the loop that the second pair of counts are both spares.
      if (moves[PLACES * reaction + 1] > channels.unit && moves[PLACES * reaction + 3] > channels.unit)
        records[at + 7] = 0;
    });
  }

  get wasted(): number {
    return this.header[HEADER_WORDS - 2];
  }

  get crossed(): boolean {
    return this.header[HEADER_WORDS - 1] !== 0;
  }

  /** Runs a batch of at most `most` trials under the envelope, and gives how many there were. */
  run(most: number, { allowance, shift, total }: Envelope): number {
    const { guide, edges, enabled, ceilings } = this.storage;
    return this.runTrials(
      most,
      allowance,
      shift,
      total * 2 ** -53,
      guide.byteOffset,
      edges.byteOffset,
      enabled.byteOffset,
      this.records.byteOffset,
      this.log.byteOffset,
      ceilings.byteOffset - this.counts.byteOffset,
    );
  }
}
