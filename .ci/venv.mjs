// Installs the pinned Python tools of the given folders into .venv, unless they are there already.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

if (!existsSync(".venv/bin/pip")) execFileSync("python3", ["-m", "venv", ".venv"], { stdio: "inherit" });

for (const folder of process.argv.slice(2)) {
  const requirements = `${folder}/requirements.txt`;
  const stamp = `.venv/${folder.replaceAll("/", "-")}.txt`;
  const wanted = readFileSync(requirements, "utf8");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) continue;
  execFileSync(".venv/bin/pip", ["install", "--quiet", "--disable-pip-version-check", "-r", requirements], {
    stdio: "inherit",
  });
  writeFileSync(stamp, wanted);
}
