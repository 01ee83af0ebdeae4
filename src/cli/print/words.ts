import { grouped, roughly } from "../../expansion/too-large.js";
import type { Size } from "../../validation/report.js";

export const plural = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${grouped(count)} ${count === 1 ? noun : nouns}`;

export function rounds(time: number): string {
  return time < 100 ? String(Number(time.toPrecision(3))) : roughly(time);
}

export function sizeText({ species, reactions, rules }: Size): string {
  if (species !== undefined && reactions !== undefined)
    return `${plural(species, "species", "species")}, ${plural(reactions, "reaction")}`;
  return rules === undefined ? "interpreted" : plural(rules, "rule");
}

export function countsText(counts: Readonly<Record<string, number>>): string {
  return Object.entries(counts)
    .map(([name, count]) => `${name}: ${count}`)
    .join(", ");
}

export const APPROXIMATE = "APPROXIMATE: these results come from leaping, not from an exact method";

const SPANS = [
  ["years", 31_557_600],
  ["days", 86_400],
  ["hours", 3600],
  ["minutes", 60],
  ["seconds", 1],
] as const;

export function duration(seconds: number): string {
  const [unit, length] = SPANS.find(([, span]) => seconds >= 2 * span) ?? SPANS[SPANS.length - 1];
  return `${Number((seconds / length).toPrecision(2)).toLocaleString("en-US", { maximumSignificantDigits: 2 })} ${unit}`;
}

/** `8e-8` of `M` is `80 nM`. */
export function prefixed(value: number, unit: string): string {
  const step = Math.min(7, Math.max(0, Math.ceil(-Math.log10(value) / 3 - 1e-6)));
  return `${Number((value * 1000 ** step).toPrecision(3))} ${["", "m", "µ", "n", "p", "f", "a", "z"][step]}${unit}`;
}
