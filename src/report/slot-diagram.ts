import type { Itinerary } from "../model/protocol.js";
import { html, type Markup } from "./markup.js";

const ROW = 28;
const RADIUS = 10;
const WIDEST_ARC = 90;
const CENTRE = WIDEST_ARC + RADIUS;
const WIDTH = 800;

const rowOf = (slot: number): number => (slot + 0.5) * ROW;

/** A step to the next row is straight. A jump forward bows to the right, and a jump back to the left. */
function edge(from: number, to: number): Markup {
  const [start, end] = [rowOf(from), rowOf(to)];
  if (to === from + 1) return html`<path d="M${CENTRE} ${start + RADIUS}V${end - RADIUS}"/>`;
  const side = to > from ? 1 : -1;
  const x = CENTRE + side * RADIUS;
  const bow = x + side * Math.min(WIDEST_ARC, 14 + 7 * Math.abs(to - from));
  return html`<path class="${to > from ? "ahead" : "back"}" d="M${x} ${start}C${bow} ${start} ${bow} ${end} ${x} ${end}"/>`;
}

/** A thread's slots from top to bottom, each beside the statement that it runs. */
export function slotDiagram({ thread, slots }: Itinerary): Markup {
  const edges = slots.flatMap(({ next }, from) => next.map((to) => edge(from, to)));
  const nodes = slots.map(
    (
      { label, line },
      slot,
    ) => html`<g class="${label === "wait" ? "idle" : "busy"}" transform="translate(${CENTRE} ${rowOf(slot)})">
      <circle r="${RADIUS}"/><text class="number" y="4">${slot}</text>
      <text x="${WIDEST_ARC}" y="4">${line && label !== "wait" ? `line ${line}: ` : ""}${label}</text></g>`,
  );
  return html`<svg class="slots" role="img" aria-label="The slots of thread ${thread}" viewBox="0 0 ${WIDTH} ${slots.length * ROW}">
    <marker id="arrow" viewBox="0 0 6 6" refX="6" refY="3" markerWidth="6" markerHeight="6" orient="auto"><polygon points="0 0 6 3 0 6"/></marker>
    ${edges}${nodes}</svg>`;
}
