import type { TopLevelSpec } from "vega-lite";
import { tickRounds } from "../schemes/scheme.js";
import { type Sample, trace } from "../validation/trace.js";
import type { Trial } from "../validation/trial.js";

/** One run of one model, and what is to be said about it. */
export interface Subject {
  readonly trial: Trial;
  readonly seed: number;
  readonly time: number;
  readonly title: string;
  readonly verdict?: string;
  readonly details: readonly string[];
}

const WIDTH = 720;
const POINTS = 2000;
/** A whole run has hundreds of ticks, so the oscillator is shown for just this many slots. */
const CLOSE_UP_SLOTS = 24;
const MOST_SPECIES = 10;

interface Point {
  readonly time: number;
  readonly series: string;
  readonly value: number;
}

/** Drops each point that only continues a level stretch. */
function corners(
  samples: readonly Sample[],
  series: string,
  read: (sample: Sample) => number | undefined,
): Point[] {
  const points = samples.map((sample) => ({ time: sample.time, series, value: read(sample) ?? 0 }));
  return points.filter(({ value }, at) => value !== points[at - 1]?.value || value !== points[at + 1]?.value);
}

function panel(title: string, values: readonly Point[], y: object, height: number, stepped = false): object {
  return {
    title: { text: title, anchor: "start", fontSize: 13 },
    width: WIDTH,
    height,
    data: { values },
    mark: { type: "line", strokeWidth: stepped ? 1 : 1.8, interpolate: stepped ? "step-after" : "linear" },
    encoding: {
      x: {
        field: "time",
        type: "quantitative",
        title: "rounds",
        scale: { nice: false },
        axis: { tickCount: 8 },
      },
      y: { field: "value", type: "quantitative", ...y },
      color: { field: "series", type: "nominal", title: null, sort: null },
    },
  };
}

function outputs({ trial }: Subject, samples: readonly Sample[]): object {
  const names = trial.observables.map(({ name }) => name);
  const peak = (id: string): number =>
    samples.reduce((most, { counts }) => Math.max(most, counts?.[id] ?? 0), 0);
  const largest = (): string[] =>
    Object.keys(samples[0].counts ?? {})
      .map((id) => [id, peak(id)] as const)
      .sort((a, b) => b[1] - a[1])
      .slice(0, MOST_SPECIES)
      .map(([id]) => id);
  const points = (names.length > 0 ? names : largest()).flatMap((name) =>
    corners(samples, name, (sample) => (names.length > 0 ? sample.observables : sample.counts)?.[name]),
  );
  // A lone leader among thousands only shows on a logarithmic axis.
  const most = points.reduce((top, { value }) => Math.max(top, value), 0);
  const logarithmic = points.some(
    ({ time, value }) => time === samples.at(-1)?.time && value > 0 && value < most / 100,
  );
  const powers = Array.from({ length: Math.ceil(Math.log10(most + 1)) }, (_, power) => 10 ** power);
  const axis = logarithmic ? { scale: { type: "symlog" }, axis: { values: [0, ...powers] } } : {};
  return panel(
    names.length > 0 ? "Inputs and outputs" : "Species",
    points,
    { title: names.length > 0 ? "agents" : "molecules", ...axis },
    200,
  );
}

/** The charts of one run: its outputs and, if it has a clock, the program line and the oscillator. */
export function chartsOf(subject: Subject): object[] {
  const { trial, seed, time } = subject;
  const samples = [...trace(trial, seed, time, POINTS, trial.observables.length === 0)];
  const itineraries = trial.model.protocol?.itineraries ?? [];
  if (itineraries.length === 0) return [outputs(subject, samples)];

  const lines = itineraries.flatMap(({ thread, slots }, at) => {
    const lineAt = (slot: number): number | undefined =>
      slots.findLast((each, index) => index <= slot && each.line)?.line ??
      slots.find((each) => each.line)?.line;
    return corners(samples, thread, (sample) => lineAt(sample.slots[at]));
  });
  const charts = [
    outputs(subject, samples),
    panel(
      "The line being run",
      lines,
      {
        title: "line",
        scale: { reverse: true, zero: false, nice: false, padding: 8 },
        axis: { tickMinStep: 1, format: "d" },
      },
      130,
      true,
    ),
  ];
  if (!samples[0].oscillator) return charts;

  const { startRounds = 0, settings, population = 2 } = trial.model.protocol ?? {};
  const closeUp = [
    ...trace(
      trial,
      seed,
      Math.min(time, startRounds + CLOSE_UP_SLOTS * tickRounds(settings?.c ?? 4, population)),
      POINTS / 2,
    ),
  ];
  const waves = [0, 1, 2].flatMap((species) =>
    corners(closeUp, `A${species}`, ({ oscillator }) => oscillator?.[species]),
  );
  return [...charts, panel("The oscillator, at the start of the run", waves, { title: "molecules" }, 110)];
}

export function specOf(charts: readonly object[]): TopLevelSpec {
  return {
    vconcat: charts,
    resolve: { scale: { color: "independent" } },
    background: "white",
    padding: 12,
    config: { view: { stroke: null }, axis: { gridColor: "#eee" } },
  } as TopLevelSpec;
}

export function runCaption({ seed, trial }: Subject): string {
  return `The run with seed ${seed}${trial.engine.method === "leap" ? ", APPROXIMATE (leaping)" : ""}`;
}

export function plotOf(subjects: readonly Subject[]): TopLevelSpec {
  const titled = (subject: Subject): object => ({
    title: { text: subject.title, subtitle: runCaption(subject), anchor: "start", fontSize: 15, offset: 12 },
    vconcat: chartsOf(subject),
    resolve: { scale: { color: "independent" } },
  });
  return specOf(subjects.map(titled));
}
