import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { COMMANDS } from "../../src/cli/commands.js";
import { inputCounts } from "../../src/cli/quantities.js";
import { BINARY, ending, workspace } from "../support/cli.js";
import { fixture, fromRoot } from "../support/programs.js";

const MAJORITY = "majority.pop -n 101 --input A=51 --input B=50";

describe("the main job", () => {
  it("compiles to three formats, and validates each file by itself", () => {
    const { run } = workspace("majority");
    const { status, stdout } = run(
      `compile ${MAJORITY} -o m.sbml -o m.CRN -o m.json --validate --runs 2 --seed 1`,
    );
    expect([status, stdout.match(/^PASS m\.\w+/gm)]).toEqual([
      0,
      ["PASS m.sbml", "PASS m.CRN", "PASS m.json"],
    ]);
    expect(stdout).toMatch(
      /2 of 2 runs passed.*at least 22\.3% at 95% confidence\n.*time to answer.*\n.*kept in step in 2 of 2/,
    );
    expect(run("diff m.sbml m.CRN").status).toBe(0);
    const paths = ["m.sbml", "m.CRN", "m.json", MAJORITY].map((input) =>
      JSON.parse(run(`simulate ${input} --time 300 --seed 5 --json`).stdout),
    );
    for (const { seed, time, events, counts } of paths)
      expect({ seed, time, events, counts }).toEqual({
        seed: 5,
        time: 300,
        events: paths[0].events,
        counts: paths[0].counts,
      });
  });

  it("works in a pipe", () => {
    const { run } = workspace();
    const program = run(["predicate", "-A + B > 0", "--slow"]).stdout;
    const network = run("compile - -n 20 --input B=3 --format sbml -o -", { input: program }).stdout;
    expect(run("validate - --runs 2", { input: network })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("PASS <stdin>"),
    });
  });
});

describe("validate exits 1", () => {
  const exported = (edit) => {
    const space = workspace("leader-election");
    space.run("compile leader-election.pop -n 150 -o le.crn");
    space.put("le.crn", edit(space.get("le.crn")));
    return space;
  };

  it("on a wrong program, with a command that replays the failure", () => {
    const { put, run, exec } = workspace();
    put("my wrong.pop", fixture("leader-election").replace("L := D", "L := L"));
    const { status, stdout } = run([
      "validate",
      "my wrong.pop",
      "-n",
      "150",
      "--runs",
      "3",
      "--expect",
      "count(L) < n",
    ]);
    const [, failure, replay] = stdout.match(/run 3, (seed \d+: wrong answer.*)\n\s+replay: popcrn (.*)/);
    expect(status).toBe(1);
    expect(exec("sh", ["-c", `"${process.execPath}" "${BINARY}" ${replay}`])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(failure),
    });
  });

  it("on a stalled clock", () => {
    const { run } = exported((text) => text.replace(/^X \+ A.*\n/gm, ""));
    expect(run("validate le.crn --runs 2 --seed 1")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("the clock stalled"),
    });
  });

  it("on a deleted essential reaction, which --against and diff name", () => {
    const reaction = "Control_s3 + Agent_s1_L -> Control_s3 + Agent_s3";
    const { run } = exported((text) => text.replace(`${reaction} [`, "# ["));
    expect(run("validate le.crn --runs 2 --seed 1").status).toBe(1);
    for (const command of [
      "validate le.crn --against leader-election.pop",
      "diff leader-election.pop le.crn",
    ]) {
      expect(run(command)).toMatchObject({
        status: 1,
        stdout: expect.stringContaining(`missing reaction Agent_s1_L + Control_s3 -> Agent_s3 + Control_s3`),
      });
    }
  });

  it("when nothing can be checked, unless the program supplies what the file has lost", () => {
    const { run } = exported((text) => text.replace(/^#.*\n/gm, ""));
    expect(run("validate le.crn")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("no `expect` line applies"),
    });
    expect(run("validate le.crn --against leader-election.pop -n 150 --runs 2 --seed 1").status).toBe(0);
  });

  it("if any one of several files fails, in JSON and JUnit alike", () => {
    const { run, get } = exported((text) => text.replace("X @i 150", "X @i 0"));
    const { status, stdout } = run(
      "validate leader-election.pop le.crn -n 150 --runs 2 --seed 1 --json --junit out.xml",
    );
    expect([status, JSON.parse(stdout).ok, JSON.parse(stdout).reports.map(({ verdict }) => verdict)]).toEqual(
      [1, false, ["passed", "failed"]],
    );
    expect(get("out.xml")).toMatch(/<testsuites name="popcrn" tests="4" failures="1"/);
  });
});

describe("many runs", () => {
  const JOB = "epidemic.pop -n 50 --input I=1 --runs 7 --seed 3 --json";

  it.each(["validate", "simulate"])(
    "of %s give one result, on any number of workers or shards",
    (command) => {
      const { run, put } = workspace("epidemic");
      const whole = run(`${command} ${JOB} --workers 1`).stdout;
      expect(run(`${command} ${JOB} --workers 3`).stdout).toBe(whole);
      for (const shard of [1, 2, 3]) put(`${shard}.json`, run(`${command} ${JOB} --shard ${shard}/3`).stdout);
      expect(run("merge 3.json 1.json 2.json --json")).toMatchObject({ status: 0, stdout: whole });
      expect(run("merge 1.json 2.json")).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("5 of the 7 runs"),
      });
      expect(run("merge 1.json 2.json 3.json 3.json")).toMatchObject({
        status: 2,
        stderr: expect.stringContaining("in two shards"),
      });
      put("3.json", run(`${command} ${JOB.replace("I=1", "I=2")} --shard 3/3`).stdout);
      expect(run("merge 1.json 2.json 3.json").status).toBe(2);
    },
  );

  it.each(["validation", "simulation"])("in the released form of %s results still merge", (kind) => {
    const file = fromRoot(`fixtures/formats/1/${kind}-results.json`);
    expect(JSON.parse(workspace().run(["merge", file, "--json"]).stdout)).toMatchObject(
      JSON.parse(readFileSync(file, "utf8")),
    );
  });

  it("stop on Ctrl-C, and report those that finished", async () => {
    const { spawn } = workspace("leader-election");
    // Until the runs have begun there is nothing to report, so each try waits twice as long.
    for (let wait = 1500; ; wait *= 2) {
      const child = spawn("validate leader-election.pop -n 200 --runs 1e6 --seed 1 --json");
      const ended = ending(child);
      await sleep(wait);
      child.kill("SIGINT");
      const { status, stdout } = await ended;
      if (!stdout.includes('"run"')) continue;
      expect([status, JSON.parse(stdout).ok, JSON.parse(stdout).reports[0].verdict]).toEqual([
        130,
        false,
        "incomplete",
      ]);
      return;
    }
  });
});

describe("flags", () => {
  it.each(["1e6", "1_000_000", "1000000"])("take -n %s", (n) => {
    expect(
      workspace("epidemic").run(`compile epidemic.pop -n ${n} --input I=25% --format crn -o -`).stdout,
    ).toContain("Agent_I @i 250000\nAgent @i 750000\n");
  });

  it("round shares so that 100% is n", () => {
    expect(
      inputCounts(
        [
          ["A", "50%"],
          ["B", "50%"],
        ],
        101,
      ),
    ).toEqual({ A: 51, B: 50 });
  });

  it.each([
    ["compile majority.pop -o m.crn", "needs the number of agents"],
    ["compile majority.pop -n 1,000 -o m.crn", "a comma could mark thousands or decimals"],
    ["compile majority.pop -n 2.000 -o m.crn", "could be a fraction"],
    ["compile majority.pop -n 100 -n 200 -o m.crn", "given more than once"],
    ["compile majority.pop -n 100 --imput A=1 -o m.crn", "did you mean `--input`?"],
    ["compile majority.pop -n 100 -o m.txt", "cannot tell which format"],
    ["compile majority.pop -n 100 --scheme ideal -o m.json", "has no reactions"],
    ["compile majority.pop -n 100 --scheme paper -o m.sbml", "--max-reactions"],
    ["compile majority.pop -n 100 --concentration 80 -o m.pil", "needs a number with its unit"],
    ["compile majority.pop -n 100 --format crn -o majority.pop", "it is an input"],
    ["validate majority.pop -n 100 --shard 1/2", "--shard needs --seed"],
    ["simulate missing.crn", "missing.crn: cannot read it: there is no such file"],
    ["init majority", "exists already"],
    ["frobnicate", "unknown argument"],
  ])("refuse `%s` with status 2", (command, message) => {
    const { run, files } = workspace("majority");
    expect(run(command)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
    expect(files()).toEqual(["majority.pop"]);
  });

  it("warn below n = 100, and colour only where it is wanted", () => {
    const { run } = workspace("leader-election");
    const stderr = (env) => run("compile leader-election.pop -n 30 -o le.crn", { env }).stderr;
    expect(stderr({})).toBe("warning: below n = 100 the clock is unreliable, and n is 30\n");
    expect(stderr({ FORCE_COLOR: "1" })).toContain("\u001b[33m");
    expect(stderr({ FORCE_COLOR: "1", NO_COLOR: "1" })).toBe(stderr({}));
  });

  it("have examples in every --help, and complete in a shell", () => {
    const { run } = workspace();
    for (const { usage } of COMMANDS)
      expect(run([usage.split(" ")[0], "--help"]).stdout).toMatch(/Examples:\n\s*popcrn /);
    expect(run("completion").stdout).toContain("--get-yargs-completions");
    expect(run(["--get-yargs-completions", "popcrn", "val"]).stdout).toContain("validate");
    expect(run(["--get-yargs-completions", "popcrn", "validate", "x.crn", "--ag"]).stdout).toContain(
      "--against",
    );
  });
});

describe("the other commands", () => {
  it("init gives every example with flags that validate it", () => {
    const { run } = workspace();
    const names = [...run("init").stdout.matchAll(/^ {2}(\S+)/gm)].map((match) => match[1]);
    expect(names).toHaveLength(7);
    for (const name of names)
      expect(
        run(`${run(`init ${name}`).stdout.match(/next: popcrn (.*)/)[1]} --runs 1 --seed 1`).status,
      ).toBe(0);
  });

  it("inspect shows slots, rules with their origin, and what multiplies the size", () => {
    const { run } = workspace("majority");
    const { stdout } = run("inspect majority.pop");
    expect(stdout).toContain("yes → 5   Y_A := on");
    expect(stdout).toContain("▷ (Main:slot = 1 ∧ A*) + (Main:slot = 1 ∧ B*) → (¬A*) + (¬B*)   # line 15");
    expect(stdout).toContain("Main:slot (11) × A* (2) × B* (2) × K (2)");
    expect(run("inspect majority.pop --scheme paper --slots").stdout).toMatch(
      /2 clock\(s\).*modulo 64[\s\S]*5 {2}loop\n {4}5\.1/,
    );
  });

  it("inspect leaves out the page-long values of an upper clock's matching rule", () => {
    const { stdout } = workspace("majority").run("inspect majority.pop --scheme paper --rules");
    expect(stdout).toContain("clock2.species' := … ∧");
  });

  it("verify tries every input, and exits 1 with a counterexample", () => {
    const { run } = workspace("epidemic", "approximate-majority");
    expect(run("verify epidemic.pop -n 5")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^PROVED.*from 6 inputs.*assumed/s),
    });
    expect(run("verify approximate-majority.pop -n 3")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^REFUTED.*1\. Agent_A \+ Agent_B/s),
    });
  });

  it("compile reports a tube's time and fuel, and what a dialect drops", () => {
    const { stdout, stderr } = workspace("epidemic").run(
      "compile epidemic.pop --input I=1% --concentration 80nM --volume 1uL --dialect piperine -o e.crn -o e.pil",
    );
    // An epidemic takes about ln 99 + ln n = 29 rounds, each of 1/(1e4 /M/s · 80 nM) = 21 minutes.
    expect(stdout).toMatch(
      /80 nM a pool in 1 µL.*one round is 21 minutes\na run takes about (9\.\d|1[01]) hours.*\nas DNA: 8 strands, 9 domains and 3 fuels.*\nthat run consumes 79\.2 nM/,
    );
    expect(stderr).toContain("cannot carry initial counts");
  });
});
