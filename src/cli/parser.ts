import yargs from "yargs";
import manifest from "../../package.json" with { type: "json" };
import { didYouMean, fail } from "../model/diagnostic.js";
import { COMMANDS, nameOf } from "./commands.js";
import { completions } from "./completions.js";
import { EXIT, type Status } from "./status.js";
import { print } from "./terminal.js";

/** yargs loses a lone `-`, and takes `-A + B > 0` for flags. This mark hides them from it, and no argument can hold it. */
const HIDDEN = "\0";

const hide = (argument: string): string =>
  /^-($|[^-].*[<>=])/.test(argument) && !/^-[a-z]=[^=]/.test(argument) ? HIDDEN + argument : argument;

function revealed(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(revealed);
  return typeof value === "string" ? value.replace(HIDDEN, "") : value;
}

function usageError(message: string, [name = ""]: readonly string[]): never {
  const command = COMMANDS.find(({ usage }) => nameOf(usage) === name);
  const known = command
    ? Object.values(command.flags).flatMap(Object.keys)
    : COMMANDS.map(({ usage }) => nameOf(usage));
  const unknown = message.match(/^Unknown arguments?: ([\w-]+)/)?.[1];
  const suggestion = unknown && didYouMean(unknown, known)?.replace("`", command ? "`--" : "`");
  return fail(message.replace(/^./, (letter) => letter.toLowerCase()).replace(/\s*\n\s*/g, " "), {
    hint: suggestion || `see \`popcrn ${command ? `${name} ` : ""}--help\``,
  });
}

/** Runs the command line, and gives the exit status. */
export async function run(argv: readonly string[]): Promise<Status> {
  let chosen: (() => Promise<Status>) | undefined;
  const parser = yargs()
    .scriptName("popcrn")
    .locale("en")
    .parserConfiguration({
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "boolean-negation": false,
    })
    .usage(
      "popcrn <command>\n\nCompiles population protocols to chemical reaction networks, and validates them.",
    )
    .example("popcrn init majority", "")
    .example("popcrn validate majority.pop -n 1001 --input A=501 --input B=500", "")
    .epilogue("Exit status: 0 success, 1 a check failed, 2 bad usage or input.")
    .version(manifest.version)
    .alias("help", "h")
    .demandCommand(1, "a command is needed")
    .strict()
    .wrap(Math.min(110, Number(process.env.COLUMNS) || 110));

  for (const { usage, describe, flags, examples, load } of COMMANDS) {
    parser.command(
      usage,
      describe,
      (builder) => {
        for (const [heading, options] of Object.entries(flags))
          builder.options(options).group(Object.keys(options), heading);
        return builder.epilogue(
          ["Examples:", ...examples.map((example) => `  popcrn ${example}`)].join("\n"),
        );
      },
      (parsed) => {
        const values = Object.fromEntries(
          Object.entries(parsed).map(([name, value]) => [name, revealed(value)]),
        );
        chosen = async () => (await load()).run(values as never);
      },
    );
  }
  parser.completion("completion", "Print a completion script: popcrn completion >> ~/.bashrc");

  if (argv[0] === "--get-yargs-completions") {
    const words = completions(argv.slice(1));
    print(words.map((word) => `${word}\n`).join(""));
    return EXIT.success;
  }

  const { error, output } = await new Promise<{ error?: Error | null; output: string }>((resolve) => {
    parser.parse(argv.map(hide), {}, (failure, _parsed, text) => resolve({ error: failure, output: text }));
  });
  // yargs keeps only the message of what a flag's own parser throws.
  if (error?.message.startsWith("error: "))
    fail(error.message.split("\n")[0].slice("error: ".length), { hint: error.message.split("\nhint: ")[1] });
  if (error) usageError(error.message.replaceAll(HIDDEN, ""), argv);
  if (output) print(`${output}\n`);
  return chosen ? chosen() : EXIT.success;
}
