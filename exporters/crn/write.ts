import { fail } from "../../src/model/diagnostic.js";
import { type Network, type Reaction, tidy } from "../../src/model/network.js";
import type { Model } from "../../src/model/protocol.js";
import { NANO, perMolecule, rateScale, type Tube } from "../../src/model/tube.js";
import {
  caption,
  type Dialect,
  experimentTime,
  FORMAT_VERSION,
  flatNetwork,
  inertJson,
  requireMassAction,
  safeIds,
  type WriteOptions,
  type Writer,
} from "../format.js";

/** Nuskell's parser takes `1e-7` and `100`, but fails on a whole number written as `100.0` or `1e+21`. */
function numeral(value: number): string {
  return Number.isInteger(value) ? BigInt(value).toString() : String(value);
}

/** A network's ids and numbers as a dialect writes them: in counts and rounds, or in a tube's nM and seconds. */
class Spelling {
  readonly ids: string[];

  constructor(
    readonly network: Network,
    private readonly tube?: Tube,
  ) {
    this.ids = safeIds(network);
  }

  amount(count: number): string {
    return numeral(this.tube ? tidy(count * perMolecule(this.tube, NANO)) : count);
  }

  rate({ reactants, rate }: Reaction, unit = NANO): string {
    return numeral(this.tube ? tidy(rate * rateScale(this.tube, reactants.length, unit)) : rate);
  }

  equation({ reactants, products }: Reaction, arrow: string): string {
    const side = (indices: readonly number[]): string => indices.map((index) => this.ids[index]).join(" + ");
    return `${side(reactants)} ${arrow} ${side(products)}`.trim();
  }
}

const COUNTS =
  "Amounts are molecules, and one unit of time is one round. The propensity is k*a*b, or k*a*(a-1) for equal reactants.";
const CONCENTRATIONS =
  "Amounts are in nM, and rates in /nM/s or /s. The flux is k*[A]*[B], with no factor for equal reactants.";

/** The grammar of Nuskell, crnverifier and crnsimulator. What popcrn adds stands in comments that start with `#@`. */
function* nuskell(model: Model, spelling: Spelling, { tube }: WriteOptions): Generator<string> {
  const { pools, species, reactions } = spelling.network;
  yield `# ${caption(model)}\n# ${tube ? CONCENTRATIONS : COUNTS}\n#@ popcrn ${FORMAT_VERSION}\n`;
  if (tube) yield `#@ tube ${inertJson(tube)}\n`;
  if (model.protocol) yield `#@ protocol ${inertJson(model.protocol)}\n`;
  if (pools.length > 0) {
    yield `#@ pools ${inertJson(pools)}\n`;
    for (const [index, { pool, state }] of species.entries())
      yield `#@ species ${spelling.ids[index]} ${inertJson({ pool, state })}\n`;
  }
  yield "\n";
  for (const [index, { count }] of species.entries())
    yield `${spelling.ids[index]} @i ${spelling.amount(count)}\n`;
  yield "\n";
  for (const reaction of reactions) {
    const molar =
      tube && reaction.reactants.length === 2
        ? `  # ${Number(Number(spelling.rate(reaction, 1)).toPrecision(6))} /M/s`
        : "";
    yield `${spelling.equation(reaction, "->")} [k = ${spelling.rate(reaction)}]${molar}\n`;
  }
}

/** Piperine takes no comments and no amounts, and would read `2S2` as two of `S`, so every molecule is written out. */
function* piperine(_model: Model, spelling: Spelling): Generator<string> {
  for (const reaction of spelling.network.reactions)
    yield `${spelling.equation(reaction, "->")} (${spelling.rate(reaction, 1)})\n`;
}

/** By default Visual DSD halves the propensity of A + A. `kinetics=Deterministic` turns that off, so the constants stay ours. */
function* visualDsd(model: Model, spelling: Spelling, options: WriteOptions): Generator<string> {
  const { tube } = options;
  const { species, reactions } = spelling.network;
  const final = experimentTime(model, options) * (tube?.secondsPerRound ?? 1);
  yield `// ${caption(model)}\n// ${tube ? CONCENTRATIONS : COUNTS}\n`;
  yield `directive simulation {final=${numeral(tidy(final))}; kinetics=Deterministic}\ndirective simulator ${tube ? "deterministic" : "stochastic"}\n\n`;
  for (const [index, { count }] of species.entries())
    if (count > 0) yield `| ${spelling.amount(count)} ${spelling.ids[index]}\n`;
  for (const reaction of reactions)
    yield `| ${spelling.equation(reaction, `->{${spelling.rate(reaction)}}`)}\n`;
}

const NOT_READ_BACK = "it has no place for observables or expectations, so popcrn cannot validate it";

const DIALECTS: Readonly<Record<Dialect, { write: typeof nuskell; caveats: string[] }>> = {
  nuskell: { write: nuskell, caveats: [] },
  piperine: { write: piperine, caveats: ["the piperine dialect cannot carry initial counts", NOT_READ_BACK] },
  "visual-dsd": { write: visualDsd, caveats: [NOT_READ_BACK] },
};

export const DIALECT_NAMES = Object.keys(DIALECTS) as Dialect[];

function dialectOf({ dialect = "nuskell" }: WriteOptions): (typeof DIALECTS)[Dialect] {
  return DIALECT_NAMES.includes(dialect)
    ? DIALECTS[dialect]
    : fail(`unknown dialect ${dialect}`, { hint: `the dialects are ${DIALECT_NAMES.join(", ")}` });
}

export const crn: Writer = {
  extensions: [".crn"],
  needs: "network",
  write(model, options) {
    const network = flatNetwork(model);
    requireMassAction(network, "CRN text");
    return dialectOf(options).write(model, new Spelling(network, options.tube), options);
  },
  caveats(_model, options) {
    const ignoresRates =
      options.dialect === "nuskell"
        ? ["Nuskell ignores rates, and a clock depends on their ratios; a .pil export keeps them"]
        : [];
    return [...dialectOf(options).caveats, ...ignoresRates];
  },
};
