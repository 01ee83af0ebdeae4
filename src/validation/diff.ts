import type { Network, Reaction } from "../model/network.js";
import type { Model } from "../model/protocol.js";

/** One way in which a network differs from the one that it is compared with. */
export interface Difference {
  readonly subject: "species" | "reaction" | "protocol" | "rule";
  /** `missing`: only the reference has it. `extra`: only the other has it. */
  readonly kind: "missing" | "extra" | "count" | "state" | "rate" | "changed";
  readonly name: string;
  readonly expected?: number | string;
  readonly found?: number | string;
}

/** Rates that agree to this many parts are the same: other tools print fewer digits than we do. */
const TOLERANCE = 1e-9;

/** JSON with keys in order, so that equal values have equal text. */
function canonical(value: unknown): string {
  const isRecord = (item: unknown): item is object =>
    typeof item === "object" && item !== null && !Array.isArray(item);
  return JSON.stringify(value, (_, item) =>
    isRecord(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  );
}

/** Total rates by reaction. The order of reactions, and of the species on a side, means nothing. */
function ratesOf({ species, reactions }: Network): Map<string, number> {
  const side = (indices: Reaction["reactants"]): string =>
    indices
      .map((index) => species[index].id)
      .sort()
      .join(" + ");
  const rates = new Map<string, number>();
  for (const { reactants, products, rate, law } of reactions) {
    const name =
      `${side(reactants)} -> ${side(products)}${law === undefined ? "" : ` with the law ${canonical(law)}`}`.trim();
    rates.set(name, (rates.get(name) ?? 0) + rate);
  }
  return rates;
}

function compare<Value>(
  subject: Difference["subject"],
  expected: Map<string, Value>,
  found: Map<string, Value>,
  both: (a: Value, b: Value) => Omit<Difference, "subject" | "name">[],
): Difference[] {
  const differences: Difference[] = [];
  for (const [name, value] of expected) {
    const other = found.get(name);
    differences.push(
      ...(other === undefined ? [{ kind: "missing" } as const] : both(value, other)).map((each) => ({
        subject,
        name,
        ...each,
      })),
    );
  }
  for (const name of found.keys())
    if (!expected.has(name)) differences.push({ subject, name, kind: "extra" });
  return differences;
}

function networkDifferences(reference: Network, other: Network): Difference[] {
  const byId = ({ species }: Network): Map<string, Network["species"][number]> =>
    new Map(species.map((each) => [each.id, each]));
  const described = reference.pools.length > 0 && other.pools.length > 0;
  return [
    ...compare("species", byId(reference), byId(other), (a, b) => {
      const [expected, found] = [a, b].map(({ pool, state }) => `${pool} ${canonical(state)}`);
      return [
        ...(a.count === b.count ? [] : [{ kind: "count", expected: a.count, found: b.count } as const]),
        ...(expected === found || !described ? [] : [{ kind: "state", expected, found } as const]),
      ];
    }),
    ...compare("reaction", ratesOf(reference), ratesOf(other), (expected, found) =>
      Math.abs(expected - found) <= TOLERANCE * expected ? [] : [{ kind: "rate", expected, found }],
    ),
  ];
}

/** Every species, reaction and rate in which `other` differs from `reference`; or every rule, if one has no network. */
export function diff(reference: Model, other: Model): Difference[] {
  if (reference.network && other.network) return networkDifferences(reference.network, other.network);
  const rules = ({ ruleset }: Model): Map<string, string> =>
    new Map([
      ["the pools", canonical(ruleset?.pools ?? [])],
      ...(ruleset?.rules ?? []).map(({ origin, ...rule }, index): [string, string] => [
        `${index + 1} (${origin.layer})`,
        canonical(rule),
      ]),
    ]);
  return compare("rule", rules(reference), rules(other), (a, b) => (a === b ? [] : [{ kind: "changed" }]));
}

/** Differences in what a file says of itself, which would change how it is judged. */
export function protocolDifferences(reference: Model, other: Model): Difference[] {
  const parts = ({ protocol }: Model): Map<string, string> =>
    new Map([
      ["expectations", canonical(protocol?.expectations.map(({ when, claim }) => [when, claim]) ?? [])],
      ["observables", canonical(protocol?.observables ?? [])],
      [
        "slots",
        canonical(
          protocol?.itineraries.map(({ field, slots }) => [field, slots.map(({ next }) => next)]) ?? [],
        ),
      ],
    ]);
  return other.protocol
    ? compare("protocol", parts(reference), parts(other), (a, b) => (a === b ? [] : [{ kind: "changed" }]))
    : [];
}

export function describeDifference({ subject, kind, name, expected, found }: Difference): string {
  if (subject === "protocol") return `its ${name} differ`;
  if (kind === "missing" || kind === "extra" || kind === "changed") return `${kind} ${subject} ${name}`;
  return `${subject} ${name} has ${kind} ${found}, not ${expected}`;
}
