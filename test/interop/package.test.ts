import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { workspace } from "../support/cli.js";
import { fromRoot, withLoop } from "../support/programs.js";
import { succeeded } from "./python.js";

const OWN = withLoop(
  "Sick as input, Alarm as output",
  "if exists (Sick):\n    Alarm := on",
  "expect all(Alarm) when count(Sick) > 0",
);
const CONSUMER = `import { compile, type Model, validate } from "popcrn";
const model: Model = compile(${JSON.stringify(OWN)}, { n: 200, inputs: { Sick: 1 } });
console.log(validate(model, { seed: 1, runs: 1 }).verdict satisfies string);
`;

/** A copy of the working tree as a git repository of its own, so that the test neither needs nor disturbs ours. */
function repository({ exec, path }) {
  const script = `mkdir repository && git -C "$0" ls-files -coz --exclude-standard | tar -C "$0" --null --ignore-failed-read -T - -c | tar -C repository -x
    cd repository && git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm copy`;
  succeeded(exec("bash", ["-ec", script, fromRoot("")]));
  return path("repository");
}

it.each([
  ["a local git URL", (space) => `git+file://${repository(space)}`],
  [
    "npm pack",
    (space) => {
      const cwd = repository(space);
      for (const words of [
        ["run", "setup"],
        ["pack", "--pack-destination", space.folder],
      ])
        succeeded(space.exec("npm", words, { cwd }));
      return `./${readdirSync(space.folder).find((file) => file.endsWith(".tgz"))}`;
    },
  ],
])("installed from %s, the command and the typed library work on a user's own program", (_, origin) => {
  const space = workspace();
  const { exec, put, path } = space;
  put("package.json", '{ "type": "module" }');
  put("own.pop", OWN);
  put("consumer.ts", CONSUMER);
  succeeded(exec("npm", ["install", origin(space)]));

  const popcrn = (command) => succeeded(exec(path("node_modules/.bin/popcrn"), command.split(" ")));
  expect(
    popcrn(
      "compile own.pop -n 200 --input Sick=1 -o own.sbml -o own.crn -o own.json --validate --seed 1",
    ).match(/^PASS/gm),
  ).toHaveLength(3);
  expect(popcrn("init majority")).toContain("wrote majority.pop");
  popcrn("simulate own.sbml --plot own.png");
  succeeded(
    exec(process.execPath, [
      fromRoot("node_modules/typescript/bin/tsc"),
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2023",
      "consumer.ts",
    ]),
  );
  expect(succeeded(exec(process.execPath, ["consumer.js"]))).toBe("passed\n");
});
