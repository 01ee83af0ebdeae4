import { fail } from "../src/model/diagnostic.js";
import type { Network } from "../src/model/network.js";
import { identifier, uniqueNames } from "../src/model/pool.js";
import type { Model } from "../src/model/protocol.js";
import type { Tube } from "../src/model/tube.js";

export type Dialect = "nuskell" | "piperine" | "visual-dsd";

export interface WriteOptions {
  /** For CRN text. */
  readonly dialect?: Dialect;
  /** For CRN text and PIL: concentrations and seconds in place of counts and rounds. */
  readonly tube?: Tube;
  /** For a format that holds an experiment: how many rounds it lasts. */
  readonly time?: number;
  /** For SBML: also give each observable an assignment rule, which not every stochastic simulator accepts. */
  readonly observableRules?: boolean;
}

export interface Writer {
  readonly extensions: readonly string[];
  /** `either`: the network if it fits, and the ruleset in any case. */
  readonly needs: "network" | "ruleset" | "either";
  /** The file, piece by piece, so that its size is no limit. */
  write(model: Model, options: WriteOptions): Iterable<string | Uint8Array>;
  /** What the file cannot carry, for the user to know. */
  caveats?(model: Model, options: WriteOptions): string[];
}

export type Reader = (chunks: Iterable<string>, file: string) => Model;

/** The version of popcrn's own additions, in every format. */
export const FORMAT_VERSION = 1;

const FOREIGN_TIME = 100;

export function experimentTime({ protocol }: Model, { time }: WriteOptions): number {
  return time ?? protocol?.runRounds ?? FOREIGN_TIME;
}

export function flatNetwork({ network }: Model): Network {
  return network ?? fail("this format needs a flat network, and the model has none");
}

export function requireMassAction({ reactions }: Network, format: string): void {
  if (reactions.some(({ law }) => law !== undefined))
    fail(`${format} holds only mass action, and this network has other kinetic laws`, {
      hint: "write SBML or JSON",
    });
}

const SAFE_ID = /^[A-Z][A-Za-z0-9_]*$/;

/**
 * The species' ids as they are written. An id from elsewhere that does not start with a capital gets
 * `S_` before it, so that it cannot clash with a parameter, a reaction or another tool's reserved word.
 */
export function safeIds({ species }: Network): string[] {
  const unique = uniqueNames(species.map(({ id }) => id).filter((id) => SAFE_ID.test(id)));
  return species.map(({ id }) => (SAFE_ID.test(id) ? id : unique(`S_${identifier(id)}`)));
}

/** JSON in printable ASCII with no markup, which can stand in a comment or in XML as it is. */
export function inertJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]|[<>&]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A line about the model, for the head of a file. */
export function caption({ protocol }: Model): string {
  if (!protocol) return "A reaction network, written by popcrn.";
  const { name, population, settings } = protocol;
  const clock = protocol.itineraries.length > 0 ? `, ${settings.scheme} scheme, ${settings.clock} clock` : "";
  return `${identifier(name)} for n = ${population}${clock}, compiled by popcrn.`;
}
