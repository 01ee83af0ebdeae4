import { fail } from "../model/diagnostic.js";

/** Numbers as people type them on a command line. */

const NUMBER = /^[-+]?(\d+(_\d+)*(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const PREFIXES = new Map(
  Object.entries({ "": 1, m: 1e-3, u: 1e-6, µ: 1e-6, μ: 1e-6, n: 1e-9, p: 1e-12, f: 1e-15, a: 1e-18 }),
);

/** `1000`, `1e6`, `1_000_000` or `0.5`. */
export function real(text: string, flag: string): number {
  if (NUMBER.test(text.trim())) return Number(text.replaceAll("_", ""));
  const hint = /^\d+,\d/.test(text)
    ? "a comma could mark thousands or decimals: write 1000, 1_000 or 1e3, and 0.5"
    : "write a number such as 1000, 1e6 or 1_000_000";
  return fail(`${flag} needs a number, not "${text}"`, { hint });
}

export function whole(text: string, flag: string): number {
  const value = real(text, flag);
  if (/^\d{1,3}\.\d{3}$/.test(text))
    fail(`${flag} ${text} could be a fraction or a thousand times that`, {
      hint: "write 1000, 1_000 or 1e3",
    });
  return Number.isSafeInteger(value) ? value : fail(`${flag} needs a whole number below 2^53, not ${text}`);
}

/** `0.95` or `95%`. */
export function share(text: string, flag: string): number {
  return text.endsWith("%") ? real(text.slice(0, -1), flag) / 100 : real(text, flag);
}

/** A number with a prefixed unit, such as `80nM` or `1 uL`, in that unit without its prefix. */
export function measure(unit: "M" | "L", example: string): (text: string, flag: string) => number {
  return (text, flag) => {
    const [, digits, prefix] =
      text.trim().match(new RegExp(`^(.*[\\d.])\\s*(\\D?)${unit === "L" ? "[Ll]" : unit}$`)) ?? [];
    const factor =
      PREFIXES.get(prefix) ??
      fail(`${flag} needs a number with its unit, not "${text}"`, { hint: `write it as in ${example}` });
    return real(digits, flag) * factor;
  };
}

/** `NAME=VALUE`, split at the last `=`. */
export function pair(text: string, flag: string): [name: string, value: string] {
  const at = text.lastIndexOf("=");
  return at > 0
    ? [text.slice(0, at).replace(/\s/g, ""), text.slice(at + 1).trim()]
    : fail(`${flag} needs NAME=VALUE, not "${text}"`);
}

export interface Shard {
  readonly index: number;
  readonly of: number;
}

/** `2/8` is the second of eight. */
export function shard(text: string, flag: string): Shard {
  const [index, of] = (text.match(/^(\d+)\/(\d+)$/) ?? []).slice(1).map(Number);
  return index >= 1 && index <= of
    ? { index, of }
    : fail(`${flag} needs i/N with i from 1 to N, not "${text}"`);
}

/**
 * Agents by input. A percentage is rounded so that the running total is always the nearest whole
 * number, and so shares that add up to 100% add up to n.
 */
export function inputCounts(
  pairs: readonly (readonly [string, string])[],
  n: number,
): Record<string, number> {
  let [exact, given] = [0, 0];
  const counts = pairs.map(([name, text]): [string, number] => {
    if (!text.endsWith("%")) return [name, whole(text, `--input ${name}`)];
    exact += share(text, `--input ${name}`) * n;
    const count = Math.round(exact) - given;
    given += count;
    return [name, count];
  });
  return Object.fromEntries(counts);
}
