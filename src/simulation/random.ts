/** Seeded random numbers: Doty-Humphrey's sfc32, and the few distributions that the hot loops need. */

const TWO_32 = 2 ** 32;

function scatter(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}

/** A 32-bit hash of two whole numbers below 2^53. */
function hash(a: number, b: number, salt: number): number {
  return scatter(scatter(scatter(scatter(salt ^ a) ^ (a / TWO_32)) ^ b) ^ (b / TWO_32));
}

/**
 * The seed of one of several runs. The first is the seed itself, so any run can be replayed alone;
 * the others are hashed, so that the runs of neighbouring seeds share nothing.
 */
export function seedOfRun(seed: number, run: number): number {
  return run === 0
    ? seed
    : (hash(seed, run, 0x51ed270b) >>> 16) * TWO_32 + (hash(seed, run, 0x2545f491) >>> 0);
}

export class Random {
  /** Open, so that it can seed the WebAssembly kernel's own generator. */
  readonly state = new Int32Array(4);

  constructor(seed: number, stream = 0) {
    this.reseed(seed, stream);
  }

  reseed(seed: number, stream: number): void {
    for (let word = 0; word < 4; word++)
      this.state[word] = hash(seed, stream, Math.imul(word + 1, 0x9e3779b9));
  }

  /** In (0, 1), with 52 random bits from two steps of the generator. */
  uniform(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const d = state[3];
    const high = (state[0] + b + d) | 0;
    const b2 = (c + (c << 3)) | 0;
    const c2 = (((c << 21) | (c >>> 11)) + high) | 0;
    const low = ((b ^ (b >>> 9)) + b2 + d + 1) | 0;
    state[0] = b2 ^ (b2 >>> 9);
    state[1] = c2 + (c2 << 3);
    state[2] = ((c2 << 21) | (c2 >>> 11)) + low;
    state[3] = d + 2;
    return ((high >>> 6) * 67108864 + (low >>> 6) + 0.5) * Number.EPSILON;
  }

  /** 32 random bits for each word, at a fraction of the cost of as many calls. */
  fill(words: Uint32Array): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let at = 0; at < words.length; at++) {
      const word = (((a + b) | 0) + d) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + word) | 0;
      d = (d + 1) | 0;
      words[at] = word;
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = d;
  }

  /** One of 0 to `size` − 1. */
  below(size: number): number {
    return Math.floor(this.uniform() * size);
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Marsaglia's polar method. */
  normal(): number {
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius < 1) return x * Math.sqrt((-2 * Math.log(radius)) / radius);
    }
  }

  /** The sum of `shape` exponential waits, for a shape of 1 or more (Marsaglia and Tsang). */
  gamma(shape: number): number {
    if (shape === 1) return this.exponential();
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const x = this.normal();
      const root = 1 + c * x;
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.uniform();
      if (u < 1 - 0.0331 * x * x * x * x || Math.log(u) < (x * x) / 2 + d * (1 - v + Math.log(v)))
        return d * v;
    }
  }
}
