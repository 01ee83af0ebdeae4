import { COMMANDS, nameOf } from "./commands.js";

/** What may follow on a command line whose last word is still being typed. With nothing, the shell offers files. */
export function completions(words: readonly string[]): string[] {
  const [current = "", previous = ""] = words.toReversed();
  const command = COMMANDS.find(({ usage }) => words.slice(0, -1).includes(nameOf(usage)));
  const flags = Object.values(command?.flags ?? {}).flatMap((group) => Object.entries(group));
  const spelt = (name: string): string => (name === "n" ? "-n" : `--${name}`);
  const choices = flags.find(([name]) => spelt(name) === previous)?.[1].choices?.map(String);
  const names = current.startsWith("-") ? flags.map(([name]) => spelt(name)) : [];
  const candidates = command ? (choices ?? names) : COMMANDS.map(({ usage }) => nameOf(usage));
  return candidates.filter((candidate) => candidate.startsWith(current));
}
