import type { Atom, Predicate } from "./atoms.js";
import { formulaText } from "./fast-box.js";
import { bracketed, contribution, describeAtom, type Listing, linearText, rangeOf } from "./listing.js";

/**
 * The paper's slow black box, after Angluin, Aspnes, Diamadi, Fischer and Peralta (2006). Collectors
 * merge until one is left. It gathers as much of each sum as it can hold, and tells everyone it meets.
 * It is always right in the end, after O(n log n) rounds.
 */

/** Past this range the checker cannot try every case, and the leftover is clamped to show that it fits. */
const CHECKABLE = 100;

interface Register {
  readonly declaration: string;
  readonly gathered: string;
  readonly left: string;
  readonly answer: string;
}

function register(atom: Atom, u: string): Register {
  const terms = contribution(atom);
  const both = `first.${u} + second.${u}`;
  const note = `  # for ${describeAtom(atom)}`;
  if (atom.kind === "remainder") {
    const sum = `(${both}) % ${atom.modulus}`;
    return {
      declaration: `var ${u} in 0..${atom.modulus - 1} <- ${bracketed(linearText(terms))} % ${atom.modulus}${note}`,
      gathered: `${u} := ${sum}`,
      left: `${u} := 0`,
      answer: atom.residues.map((residue) => `${sum} == ${residue}`).join(" | "),
    };
  }
  const [low, high] = rangeOf(terms);
  const most = Math.max(Math.abs(atom.atLeast) + 1, -low, high);
  const held = (value: string): string => `clamp(${value}, ${-most}, ${most})`;
  const leftover = `${both} - ${held(both)}`;
  return {
    declaration: `var ${u} in ${-most}..${most} <- ${linearText(terms)}${note}`,
    gathered: `${u} := ${held(both)}`,
    left: `${u} := ${most > CHECKABLE ? held(leftover) : leftover}`,
    answer: `${both} >= ${atom.atLeast}`,
  };
}

/** The body of a thread. `report` gives the updates by which both agents of a meeting take down its answer. */
export function slowBox(
  { atoms, formula }: Predicate,
  unique: (wanted: string) => string,
  report: (answer: string) => string[],
): Listing {
  const collector = unique("Collector");
  const registers = new Map([...atoms].map(([name, atom]) => [name, register(atom, unique(`u${name}`))]));
  const told = report(bracketed(formulaText(formula, (name) => registers.get(name)?.answer ?? "")));
  const updates = (parts: readonly string[]): string[] =>
    parts.map((part, at) => `${at > 0 ? "& " : ""}${part}`);
  const all = [...registers.values()];
  return [
    `var ${collector} <- on`,
    ...all.map(({ declaration }) => declaration),
    "execute ruleset:",
    [
      "# A collector gathers what it can hold of each sum, and both agents take down its answer.",
      `(${collector}) + (.) -> (`,
      updates([...all.map(({ gathered }) => gathered), ...told]),
      ") + (",
      updates([`!${collector}`, ...all.map(({ left }) => left), ...told]),
      ")",
    ],
  ];
}
