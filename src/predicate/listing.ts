import type { Atom, Sum } from "./atoms.js";

/** Small pieces of program text. A listing is a list of lines, in which a nested list is an indented block. */
export type Listing = readonly (string | Listing)[];

export function render(listing: Listing, indent = ""): string {
  return listing
    .map((item) => (typeof item === "string" ? `${item && indent}${item}\n` : render(item, `${indent}    `)))
    .join("");
}

/** `2*A - 3*B + 1`. An empty name makes a term a constant. */
export function linearText(terms: Iterable<readonly [name: string, coefficient: number]>): string {
  const parts = [...terms]
    .filter(([, coefficient]) => coefficient !== 0)
    .map(([name, coefficient]) => {
      const size = Math.abs(coefficient);
      return `${coefficient < 0 ? "-" : "+"} ${name && size === 1 ? name : [size, name].filter(Boolean).join("*")}`;
    });
  return parts.join(" ").replace(/^\+ /, "").replace(/^- /, "-") || "0";
}

/** What one agent adds to the sum, times `factor`. */
export function contribution({ coefficients, everyone }: Sum, factor = 1): [string, number][] {
  return [...coefficients, ["", everyone] as const].map(([name, coefficient]) => [
    name,
    factor * coefficient,
  ]);
}

/** The least and the most that a sum of flags can be. */
export function rangeOf(terms: readonly (readonly [string, number])[]): [low: number, high: number] {
  const end = (pick: (a: number, b: number) => number): number =>
    terms.reduce((sum, [name, coefficient]) => sum + (name ? pick(0, coefficient) : coefficient), 0);
  return [end(Math.min), end(Math.max)];
}

export const bracketed = (text: string): string => (text.includes(" ") ? `(${text})` : text);

export function describeAtom(atom: Atom): string {
  const sum = linearText([...atom.coefficients, ["n", atom.everyone]]);
  return atom.kind === "threshold"
    ? `${sum} >= ${atom.atLeast}`
    : `${bracketed(sum)} % ${atom.modulus} is ${atom.residues.join(" or ")}`;
}
