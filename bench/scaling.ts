import { writeFileSync } from "node:fs";
import type { TopLevelSpec } from "vega-lite";
import { compile, type Model, validate } from "../src/api.js";
import { toSvg } from "../src/cli/render.js";
import { figure, fromRoot, heading, narrowLead, power, row, standard } from "./kit.js";

/** Draws docs/scaling.svg: time to answer against n. */

const CLASSIC_LEADER = `def protocol PairwiseElimination
var L <- on as output
thread Main uses L:
    execute ruleset:
        (L) + (L) -> (L) + (!L)
expect count(L) == 1
`;

const FOUR_STATE_MAJORITY = `def protocol FourStateMajority
var A, B as input
var Y <- A as output
thread Main uses A, B, Y:
    execute ruleset:
        (A) + (B) -> (!A) + (!B)
        (A) + (!A & !B) -> (.) + (Y)
        (B) + (!A & !B) -> (.) + (!Y)
expect all(Y) when count(A) > count(B)
`;

const LARGEST_EXACT = 1e4;

interface Point {
  readonly series: string;
  readonly n: number;
  readonly rounds: number;
}

function measure(
  series: string,
  model: (n: number) => Model,
  largest: number,
  runs: (n: number) => number,
): Point[] {
  const points: Point[] = [];
  for (let n = 100; n <= largest; n *= 10) {
    const report = validate(model(n), {
      seed: 1,
      runs: runs(n),
      hold: 1,
      method: n > LARGEST_EXACT ? "leap" : "exact",
    });
    const rounds = report.timeToAnswer?.median ?? Number.NaN;
    row(series, power(n), `${report.passed}/${report.runs}`, figure(rounds));
    points.push({ series, n, rounds });
  }
  return points;
}

/** (ln n)^exponent, scaled to pass through the measured point at n = 10^4. */
function guide(series: string, exponent: number, measured: readonly Point[]): Point[] {
  const anchor = measured.find(({ n }) => n === 1e4)?.rounds ?? Number.NaN;
  return measured.map(({ n }) => ({ series, n, rounds: anchor * (Math.log(n) / Math.log(1e4)) ** exponent }));
}

export async function run(): Promise<void> {
  heading("Protocol", "n", "Right", "Median rounds to answer");
  const leader = measure(
    "LeaderElection",
    (n) => standard("leader-election", n),
    1e10,
    (n) => (n > LARGEST_EXACT ? 5 : 15),
  );
  const majority = measure(
    "Majority",
    (n) => standard("majority", n),
    1e10,
    (n) => (n > LARGEST_EXACT ? 3 : 9),
  );
  const classics = [
    ...measure(
      "Pairwise elimination",
      (n) => compile(CLASSIC_LEADER, { n }),
      1e7,
      () => 41,
    ),
    ...measure(
      "Four-state majority",
      (n) => compile(FOUR_STATE_MAJORITY, { n, inputs: narrowLead(n) }),
      1e5,
      (n) => (n > LARGEST_EXACT ? 3 : 9),
    ),
  ];
  const guides = [...guide("log² n, scaled", 2, leader), ...guide("log³ n, scaled", 3, majority)];
  const colours = {
    LeaderElection: "#1f5fa8",
    "log² n, scaled": "#8db4de",
    "Pairwise elimination": "#3a9b5c",
    Majority: "#c4421a",
    "log³ n, scaled": "#eaa58c",
    "Four-state majority": "#8a5bb5",
  };
  const encoding = {
    x: {
      field: "n",
      type: "quantitative",
      scale: { type: "log" },
      axis: { format: ".0e", values: leader.map(({ n }) => n) },
    },
    y: {
      field: "rounds",
      type: "quantitative",
      title: "median rounds to answer",
      scale: { type: "log" },
      axis: { format: ".0e", tickCount: 5 },
    },
    color: {
      field: "series",
      title: null,
      legend: { labelLimit: 0 },
      scale: { domain: Object.keys(colours), range: Object.values(colours) },
    },
  };
  const spec = {
    title: {
      text: "Time to answer",
      subtitle: "Exact simulation up to n = 10,000; approximate (leaping) above",
      anchor: "start",
    },
    width: 560,
    height: 340,
    background: "white",
    layer: [
      { data: { values: guides }, mark: { type: "line", strokeDash: [5, 4] }, encoding },
      {
        data: { values: [...leader, ...majority, ...classics] },
        mark: { type: "line", point: true },
        encoding,
      },
    ],
  };
  writeFileSync(fromRoot("docs/scaling.svg"), await toSvg(spec as TopLevelSpec));
}
