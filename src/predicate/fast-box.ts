import { type Expr, namesIn, OFF, ON, substitute } from "../model/expr.js";
import type { Atom, Predicate } from "./atoms.js";
import { bracketed, contribution, describeAtom, type Listing, linearText, rangeOf } from "./listing.js";

/** The paper's fast black box: given one leader, it decides a predicate in O(log² n) rounds with high probability. */

/** Gives out variable names that clash with no input, and remembers their declarations. */
export type Declare = (wanted: string, range?: readonly [number, number]) => string;

/** Statements that leave the answer to `exists (test)`. */
interface Decision {
  readonly steps: Listing;
  readonly test: string;
}

/** Doubling needs log₂ n passes, and has some to spare. */
const LOOP = "repeat >= 3 ln n times:";
/** A remainder's rules run within a set that may hold only a third of the agents, so they get longer. */
const LONG = "execute for >= 8 ln n rounds ruleset:";

function averaging(member: string, v: string): string {
  return `(${member}) + (${member}) -> (${v} := (${v} + second.${v}) / 2) + (${v} := (first.${v} + ${v} + 1) / 2) when first.${v} > second.${v} + 1 at rate 2`;
}

function threshold(
  atom: Atom & { kind: "threshold" },
  name: string,
  leader: string,
  declare: Declare,
): Decision {
  const terms = [...contribution(atom, 2), [leader, 1 - 2 * atom.atLeast] as const];
  const [low, high] = rangeOf(terms);
  const v = declare(`v${name}`, [Math.min(low, -4), Math.max(high, 4)]);
  const average = ["execute for >= c ln n rounds ruleset:", [averaging(".", v)]];
  return {
    steps: [
      "# The values add up to an odd number, which is positive just if the answer is yes.",
      `${v} := ${linearText(terms)}`,
      ...average,
      "# Doubling and averaging blow that total up, until no value has the other sign.",
      LOOP,
      [`${v} := clamp(2*${v}, -4, 4)`, ...average],
    ],
    test: `${v} > 0`,
  };
}

function remainder(
  atom: Atom & { kind: "remainder" },
  name: string,
  leader: string,
  declare: Declare,
): Decision {
  // Averaging leaves values within 1 of their mean. Residues lie `gap` apart so that this cannot
  // confuse them, and the circle is large enough that a doubled spread stays under half of it.
  const gap = Math.max(3, Math.ceil(12 / atom.modulus));
  const circle = gap * atom.modulus;
  const [U, V, K, w] = [declare("U"), declare("V"), declare("K"), declare(`w${name}`, [0, circle - 1])];
  const arc = `(second.${w} - first.${w}) % ${circle}`;
  const step = [
    `${w} := 2*${w} % ${circle}`,
    LONG,
    [
      `(${U}) + (${U}) -> (${w} := (${w} + ${arc} / 2) % ${circle}) + (${w} := (${w} - ${arc} / 2) % ${circle}) when (`,
      [`${arc} >= 2 & ${arc} <= ${Math.floor(circle / 2)}) at rate 2`],
    ],
  ];
  const doubling = (set: string, room: string): Listing => [
    `${K} := off`,
    LONG,
    [`(${set} & !${K}) + (${room}!${set} & !${K}) -> (${K}) + (${K})`],
    `if exists (${set} & !${K}):`,
    [`${K} := off`],
  ];
  return {
    steps: [
      `# Double a set ${U} from the leader, and keep only whole doublings. Its size N is a power of two near n.`,
      `${U} := ${leader}`,
      LOOP,
      [...doubling(U, ""), `${U} := ${U} | ${K}`],
      `# Move the sum, times ${gap}, onto ${U}, and spread it evenly there.`,
      `${w} := ${gap} * (${bracketed(linearText(contribution(atom)))} % ${atom.modulus})`,
      LONG,
      [`(!${U} & ${w} != 0) + (${U}) -> (${w} := 0) + (${w} := (${w} + first.${w}) % ${circle})`],
      `${w} := if ${U} then ${w} else 0`,
      LONG,
      [averaging(U, w)],
      `# The mean is the sum over N. Double it log2 N times on a circle of ${circle}, averaging along the shorter`,
      `# arc, and it is the sum itself. A second set ${V}, which doubles inside ${U}, counts the steps.`,
      `${V} := ${leader}`,
      LOOP,
      [...doubling(V, `${U} & `), "else:", [`${V} := ${K}`, ...step]],
      `# The last doubling has to fill ${U} exactly, and seldom finishes. Its step is made here.`,
      `if exists (${U} & !${V}):`,
      step,
    ],
    test: `${U} & ${bracketed(atom.residues.map((residue) => `${w} == ${gap * residue}`).join(" | "))}`,
  };
}

/** A formula over atoms as program text, with `spell` for each atom. */
export function formulaText(formula: Expr, spell: (atom: string) => string): string {
  if (typeof formula === "number") return formula ? "on" : "off";
  if (typeof formula === "string") return spell(formula);
  const [operator, ...operands] = formula;
  const parts = operands.map((operand) => bracketed(formulaText(operand, spell)));
  return operator === "not" ? `!${parts[0]}` : parts.join(operator === "and" ? " & " : " | ");
}

/**
 * Statements that set `output` to the predicate's value. An answer that can settle the formula is
 * branched on; any other is kept in a flag, which doubles the agents' states from there on.
 */
export function fastBox(
  { atoms, formula: whole }: Predicate,
  leader: string,
  output: string,
  declare: Declare,
): Listing {
  const flags = new Map<string, string>();
  const decide = (formula: Expr): Listing => {
    const open = namesIn(formula).filter((name) => !flags.has(name));
    // Thresholds go first: they have fewer states for the leader's flag to multiply.
    const name = open.find((each) => atoms.get(each)?.kind === "threshold") ?? open[0];
    const atom = atoms.get(name);
    if (!atom) return [`${output} := ${formulaText(formula, (each) => flags.get(each) ?? "")}`];
    const { steps, test } =
      atom.kind === "threshold"
        ? threshold(atom, name, leader, declare)
        : remainder(atom, name, leader, declare);
    const asked = [
      `# Is ${describeAtom(atom)}?`.replace(/ is (\d)/, " equal to $1"),
      ...steps,
      `if exists (${test}):`,
    ];
    const [yes, no] = [ON, OFF].map((value) =>
      substitute(formula, (other) => (other === name ? value : undefined)),
    );
    if (typeof yes === "number" || typeof no === "number")
      return [...asked, decide(yes), "else:", decide(no)];
    const flag = declare(`T${name}`);
    flags.set(name, flag);
    return [...asked, [`${flag} := on`], "else:", [`${flag} := off`], ...decide(formula)];
  };
  return decide(whole);
}

/** Statements that leave exactly one agent with `leader`, with high probability. */
export function election(leader: string, declare: Declare): Listing {
  const heads = declare("D");
  return [
    "# Elect a leader: all toss a coin, and if any shows heads, the others step down.",
    `${leader} := on`,
    "repeat >= 4 ln n times:",
    [
      `${heads} := random`,
      `${heads} := ${leader} & ${heads}`,
      `if exists (${heads}):`,
      [`${leader} := ${heads}`],
    ],
  ];
}
