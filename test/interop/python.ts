import { delimiter } from "node:path";
import { expect } from "vitest";
import { fromRoot } from "../support/programs.js";

/** The environment of a shell with the pinned tools on its path. */
export const WITH_TOOLS = {
  PATH: `${fromRoot(".venv/bin")}${delimiter}${process.env.PATH}`,
  MPLBACKEND: "Agg",
  FORCE_COLOR: "0",
  PYTHONDONTWRITEBYTECODE: "1",
};

export function succeeded({ status, stdout, stderr }) {
  expect(status, `${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** Calls a function of a module in tools/, inside a test's workspace, and gives what it returns. */
export function tool({ exec }, name, ...values) {
  const [module, call] = name.split(".");
  const script = `import json, sys, ${module}; print("\\n" + json.dumps(${module}.${call}(*json.loads(sys.argv[1]))))`;
  const output = succeeded(
    exec("python", ["-c", script, JSON.stringify(values)], {
      env: { ...WITH_TOOLS, PYTHONPATH: fromRoot("test/interop/tools") },
    }),
  );
  return JSON.parse(output.trim().split("\n").at(-1));
}
