import { extname } from "node:path";
import { formatOfFile } from "../../exporters/writers.js";
import { flattened } from "../expansion/flatten.js";
import { fail, within } from "../model/diagnostic.js";
import { type Model, type Protocol, RELIABLE_POPULATION } from "../model/protocol.js";
import { compileRuleset, type RulesetOptions } from "../schemes/compile.js";
import type { PROGRAM_FLAGS, READ_FLAGS, Values } from "./flags.js";
import { chunksOf, importsFrom, nameOf, wholeText } from "./input.js";
import { inputCounts, real } from "./quantities.js";
import { warn } from "./terminal.js";

export type ProgramFlags = Values<typeof PROGRAM_FLAGS>;
export type LoadFlags = ProgramFlags & Values<typeof READ_FLAGS>;

/** A file as it was read: a program's text, or an exported model. */
export type Opened = { readonly path: string } & ({ readonly text: string } | { readonly model: Model });

const COMPILE_ONLY = ["n", "input", "param", "start", "scheme", "clock", "c"] as const;
const RELIABLE_C = 4;

function sniff(head: string): string {
  if (/^\s*</.test(head)) return "sbml";
  if (/^\s*[{[]/.test(head)) return "json";
  return /^\s*def\s+protocol\b/m.test(head) ? "pop" : "crn";
}

function* prefixed(head: string, rest: Iterable<string>): Generator<string> {
  yield head;
  yield* rest;
}

/** The extension picks the format. Where it says nothing, as on standard input, the first lines do. */
export async function openFile(path: string, format?: string): Promise<Opened> {
  const file = nameOf(path);
  const chunks = chunksOf(path);
  const head: string = within(file, () => chunks.next().value ?? "");
  const kind = format ?? (extname(path).toLowerCase() === ".pop" ? "pop" : formatOfFile(path)) ?? sniff(head);
  if (kind === "pop") return { path, text: within(file, () => wholeText(prefixed(head, chunks))) };
  const { isReadable, readModel } = await import("../../exporters/readers.js");
  if (!isReadable(kind))
    fail(`popcrn writes ${kind}, but does not read it`, {
      place: file,
      hint: "give the program, or its SBML, CRN or JSON export",
    });
  return { path, model: readModel(prefixed(head, chunks), kind, file) };
}

/** The options that the flags give. Where they are silent, a file that was compiled earlier may say. */
export function compileOptions(path: string, flags: ProgramFlags, earlier?: Protocol): RulesetOptions {
  const n =
    flags.n ??
    earlier?.population ??
    fail("a program needs the number of agents", { place: nameOf(path), hint: "add -n 1000" });
  const { scheme, clock, c, inputs, params, start } = earlier?.settings ?? {};
  return {
    n,
    file: nameOf(path),
    resolveImport: importsFrom(path),
    scheme: flags.scheme ?? scheme,
    clock: flags.clock ?? clock,
    c: flags.c ?? c,
    inputs: flags.input ? inputCounts(flags.input, n) : inputs,
    params: flags.param
      ? Object.fromEntries(flags.param.map(([name, value]) => [name, real(value, `--param ${name}`)]))
      : params,
    start: flags.start ? Object.fromEntries(flags.start) : start,
  };
}

export function refuseCompileFlags(path: string, flags: ProgramFlags): void {
  const given = COMPILE_ONLY.find((name) => flags[name] !== undefined);
  if (!given) return;
  fail(`${given === "n" ? "-n" : `--${given}`} is for a program, and this file is compiled already`, {
    place: nameOf(path),
    hint: "compile the program again with that flag",
  });
}

function warnIfUnreliable({ itineraries, population, settings }: Protocol): void {
  if (itineraries.length === 0 || settings.scheme === "ideal") return;
  if (population < RELIABLE_POPULATION)
    warn(`below n = ${RELIABLE_POPULATION} the clock is unreliable, and n is ${population}`);
  if (settings.c < RELIABLE_C)
    warn(
      `below c = ${RELIABLE_C} the clock may be too fast for the agents to follow, and c is ${settings.c}`,
    );
}

/** The model that a file holds or compiles to. A program is taken as far as its ruleset. */
export function modelOf(opened: Opened, flags: ProgramFlags, earlier?: Protocol): Model {
  if ("model" in opened) return opened.model;
  const model = compileRuleset(opened.text, compileOptions(opened.path, flags, earlier));
  if (!earlier) warnIfUnreliable(model.protocol);
  return model;
}

/** The same with a flat network, unless that is too large or the engine has no use for it. */
export function runnable(model: Model, flags: ProgramFlags & { readonly method?: string }): Model {
  return flags.method === "agent" ? model : flattened(model, flags["max-reactions"]);
}

export async function loadModel(path: string, flags: LoadFlags): Promise<Model> {
  const opened = await openFile(path, flags.format);
  if ("model" in opened) refuseCompileFlags(path, flags);
  return modelOf(opened, flags);
}
