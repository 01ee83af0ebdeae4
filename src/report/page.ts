import type { TopLevelSpec } from "vega-lite";
import { roughly } from "../expansion/too-large.js";
import { factorsText, sizeByLayer } from "../inspect/layers.js";
import type { Model } from "../model/protocol.js";
import { chartsOf, runCaption, type Subject, specOf } from "./charts.js";
import { html, Markup } from "./markup.js";
import { slotDiagram } from "./slot-diagram.js";

const STYLE = new Markup(`
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2330; max-width: 880px; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.3rem; overflow-wrap: anywhere; } h2 { font-size: 1.05rem; margin-top: 2rem; border-bottom: 1px solid #dde; }
svg { max-width: 100%; height: auto; } li { white-space: pre-wrap; overflow-wrap: anywhere; }
.verdict { color: white; background: #b3261e; border-radius: 4px; padding: 2px 10px; margin-right: 8px; text-transform: uppercase; }
.passed { background: #1b7a3d; } .incomplete { background: #946200; }
table { border-collapse: collapse; width: 100%; } td, th { text-align: left; padding: 3px 12px 3px 0; vertical-align: top; }
tr.pool > * { border-top: 1px solid #dde; font-weight: 600; } tr.layer > :first-child { padding-left: 1rem; }
.slots path { fill: none; stroke: #556; marker-end: url(#arrow); } .slots .back { stroke: #e07b20; } .slots .ahead { stroke: #4c78a8; }
.slots text { font: 13px ui-monospace, monospace; } .slots .number { font-size: 11px; text-anchor: middle; }
.slots circle { fill: #dce8f5; stroke: #4c78a8; } .idle circle { fill: white; stroke: #aab; } .idle text { fill: #778; }
`);

function sizeTable(model: Model): Markup | undefined {
  const rows = sizeByLayer(model).map(
    ({ pool, species, reactions, layers }) => html`
      <tr class="pool"><th>${pool}</th><td>${species}</td><td>${reactions}</td><td></td><td></td></tr>
      ${layers.map((layer) => html`<tr class="layer"><td>${layer.layer}</td><td></td><td></td><td>${roughly(layer.states)}</td><td>${factorsText(layer)}</td></tr>`)}`,
  );
  if (rows.length === 0) return undefined;
  return html`<h2>Size by layer</h2>
    <table><tr><th>Pool and layer</th><th>Species</th><th>Reactions</th><th>States</th><th>Fields (values)</th></tr>${rows}</table>`;
}

function section(subject: Subject, charts: string): Markup {
  const { title, verdict, details, trial } = subject;
  const { protocol, program } = trial.model;
  // The interpreter has no slot graph: any statement may follow any other.
  const itineraries = program ? [] : (protocol?.itineraries ?? []);
  return html`<section>
    <h1>${verdict && html`<span class="verdict ${verdict}">${verdict}</span>`}${title}</h1>
    <ul>${details.map((line) => html`<li>${line}</li>`)}</ul>
    <h2>${runCaption(subject)}</h2>${new Markup(charts)}
    ${itineraries.map((itinerary) => html`<h2>Slots of thread ${itinerary.thread}</h2>${slotDiagram(itinerary)}`)}
    ${sizeTable(trial.model)}
  </section>`;
}

/** One HTML page with no scripts, that loads nothing from anywhere. */
export async function page(
  subjects: readonly Subject[],
  draw: (spec: TopLevelSpec) => Promise<string>,
): Promise<string> {
  const sections: Markup[] = [];
  for (const subject of subjects) sections.push(section(subject, await draw(specOf(chartsOf(subject)))));
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${subjects[0].title}</title><style>${STYLE}</style></head>
<body>${sections}</body></html>
`.text;
}
