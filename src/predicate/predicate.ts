import { checkProgram } from "../check/check.js";
import { fail } from "../model/diagnostic.js";
import { uniqueNames } from "../model/pool.js";
import { analyse, OUTPUT, type Predicate } from "./atoms.js";
import { type Declare, election, fastBox } from "./fast-box.js";
import { type Listing, render } from "./listing.js";
import { slowBox } from "./slow-box.js";

/** Section 6.3 of the paper: a program for any semilinear predicate. */

export type PredicateKind = "fast" | "exact" | "slow";

type Unique = (wanted: string) => string;

/** A sequential thread whose local variables are declared as its body asks for them. */
function sequential(header: string, unique: Unique, body: (declare: Declare) => Listing): Listing {
  const locals = new Map<string, { name: string; declaration: string }>();
  const statements = body((wanted, range) => {
    const name = locals.get(wanted)?.name ?? unique(wanted);
    locals.set(wanted, { name, declaration: range ? `${name} in ${range.join("..")}` : name });
    return name;
  });
  return [
    header,
    [`var ${[...locals.values()].map(({ declaration }) => declaration).join(", ")}`, "repeat:", statements],
  ];
}

function header(name: string, uses: readonly string[], reads: readonly string[]): string {
  return `thread ${name} uses ${uses.join(", ")}${reads.length > 0 ? `, reads ${reads.join(", ")}` : ""}:`;
}

function fast(predicate: Predicate, unique: Unique): Listing {
  return [
    "",
    ...sequential(header("Main", [OUTPUT], predicate.inputs), unique, (declare) => {
      const leader = declare("L");
      return [...election(leader, declare), ...fastBox(predicate, leader, OUTPUT, declare)];
    }),
  ];
}

function slow(predicate: Predicate, unique: Unique): Listing {
  const { inputs } = predicate;
  const forget = inputs.length > 0 ? [inputs.map((input) => `!${input}`).join(" & ")] : [];
  return [
    "",
    "# An agent's inputs go into its start values. It then drops them, which keeps the network small.",
    header("Main", [OUTPUT, ...inputs], []),
    slowBox(predicate, unique, (answer) => [...forget, `${OUTPUT} := ${answer}`]),
  ];
}

function leaderElectionExact(L: string, unique: Unique): Listing {
  const [R, F, D, I, S] = ["R", "F", "Heads", "I", "S"].map(unique);
  return [
    `var ${L} <- on, ${R} <- on, ${F} <- on`,
    "",
    `# These three threads are LeaderElectionExact. In the end exactly one agent has ${L}, for good.`,
    header("Main", [L], [R, F]),
    [
      `var ${D}`,
      "repeat:",
      [
        `if exists (${L}):`,
        [`${D} := ${L} & ${F}`, `if exists (${D}):`, [`${L} := ${L} & ${D}`]],
        "else:",
        [`${L} := ${R}`],
      ],
    ],
    "",
    header("FilteredCoin", [F], []),
    [
      `var ${I} <- on, ${S} <- on`,
      "execute ruleset:",
      [
        `(${I}) + (${I}) -> (!${I} & ${S}) + (!${I} & !${S})`,
        `(${I}) + (!${I}) -> (!${I}) + (!${I})`,
        `(${S}) + (!${S}) -> (${S} & ${F}) + (${S} & ${F})`,
        `(!${S}) + (${S}) -> (!${S} & ${F}) + (!${S} & ${F})`,
        `(${F}) + (.) -> (!${F}) + (.)`,
      ],
    ],
    "",
    header("ReduceSets", [R, L], []),
    [
      "execute ruleset:",
      [
        `(${R}) + (${R} & !${L}) -> (${R}) + (!${R} & !${L})`,
        `(${R} & ${L}) + (${R} & ${L}) -> (${R} & ${L}) + (!${R} & !${L})`,
      ],
    ],
  ];
}

function exact(predicate: Predicate, unique: Unique): Listing {
  const [L, yes, no] = ["L", "SlowYes", "SlowNo"].map(unique);
  const writeIf = (fastSays: string, veto: string, stale: string, value: string): Listing => [
    `if exists (${fastSays}):`,
    [`if exists (!${veto}):`, [`if exists (${stale}):`, [`${OUTPUT} := ${value}`]]],
  ];
  return [
    `var ${yes}, ${no}`,
    ...leaderElectionExact(L, unique),
    "",
    ...sequential(header("SemiLinear", [OUTPUT], [...predicate.inputs, L, yes, no]), unique, (declare) => {
      const guess = declare(`${OUTPUT}*`);
      return [
        ...fastBox(predicate, L, guess, declare),
        "# Take the fast answer, unless the slow one is unanimous against it.",
        ...writeIf(guess, no, `!${OUTPUT}`, "on"),
        ...writeIf(`!${guess}`, yes, OUTPUT, "off"),
      ];
    }),
    "",
    header("SemiLinearSlow", [yes, no], predicate.inputs),
    slowBox(predicate, unique, (answer) => [`${yes} := ${answer}`, `${no} := !${answer}`]),
  ];
}

const KINDS: Readonly<Record<PredicateKind, { name: string; promise: string; threads: typeof fast }>> = {
  fast: { name: "Predicate", promise: "with high probability, in O(log^2 n) rounds a pass", threads: fast },
  exact: {
    name: "SemilinearPredicateExact",
    promise: "quickly with high probability, and in the end with certainty",
    threads: exact,
  },
  slow: {
    name: "PredicateSlow",
    promise: "with certainty and with no clock, in O(n log n) rounds",
    threads: slow,
  },
};

/** The text of a program that decides `formula` over the counts of its inputs, and writes the answer to P. */
export function predicate(formula: string, kind: PredicateKind = "fast"): string {
  if (!Object.hasOwn(KINDS, kind))
    fail(`unknown kind of predicate program ${kind}`, {
      hint: `the kinds are ${Object.keys(KINDS).join(", ")}`,
    });
  const analysed = analyse(formula);
  const { text, overCounts, inputs } = analysed;
  const { name, promise, threads } = KINDS[kind];
  const program = render([
    `# Decides ${text}`,
    `# ${promise}.`,
    `def protocol ${name}`,
    ...(inputs.length > 0 ? [`var ${inputs.join(", ")} as input`] : []),
    `var ${OUTPUT} <- ${kind === "exact" ? "on" : "off"} as output`,
    ...threads(analysed, uniqueNames([...inputs, OUTPUT])),
    "",
    `expect all(${OUTPUT}) when ${overCounts}`,
    `expect none(${OUTPUT}) when !(${overCounts})`,
  ]);
  // A formula can be within its own limits and still give a program that is past the language's.
  checkProgram({ file: "the generated program", text: program });
  return program;
}
