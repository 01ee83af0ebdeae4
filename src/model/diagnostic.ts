/** A stretch of one line of a file. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
  /** The whole line, where the reader still has it. */
  readonly excerpt?: string;
}

/** One thing that is wrong with the user's input, said in the user's terms. */
export interface Diagnostic {
  readonly title: string;
  /** A stretch of a line, or only a file's name. */
  readonly place?: Place | string;
  /** A second place that explains the first. */
  readonly related?: { readonly place: Place; readonly label: string };
  readonly hint?: string;
}

/** Bad input. Any other error that popcrn throws is a fault of its own. */
export class PopcrnError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(render).join("\n\n"));
    this.name = "PopcrnError";
    this.diagnostics = diagnostics;
  }
}

export function fail(title: string, details: Omit<Diagnostic, "title"> = {}): never {
  throw new PopcrnError([{ title, ...details }]);
}

/** Runs `work`, and gives `place` to each of its diagnostics that names none. */
export function within<T>(place: Place | string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PopcrnError) || error.diagnostics.every((each) => each.place)) throw error;
    throw new PopcrnError(error.diagnostics.map((each) => ({ ...each, place: each.place ?? place })));
  }
}

const EXCERPT_WIDTH = 120;

/** Control characters in a file must not reach the terminal. One space each keeps the columns true. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

function underline(place: Place, mark: string, gutter: number, label = ""): string[] {
  if (place.excerpt === undefined) return [];
  const skipped = place.column > EXCERPT_WIDTH ? place.column - EXCERPT_WIDTH / 2 : 0;
  const shown = printable(place.excerpt.slice(skipped, skipped + EXCERPT_WIDTH)).trimEnd();
  const indent = " ".repeat(Math.max(0, place.column - 1 - skipped));
  const marks = mark.repeat(Math.max(1, Math.min(place.length, shown.length - indent.length)));
  return [
    `${String(place.line).padStart(gutter)} │ ${shown}`,
    `${" ".repeat(gutter)} │ ${indent}${marks} ${label}`.trimEnd(),
  ];
}

function render({ title, place, related, hint }: Diagnostic): string {
  const lines = [`error: ${typeof place === "string" ? `${place}: ` : ""}${printable(title)}`];
  if (typeof place === "object") {
    const gutter = String(Math.max(place.line, related?.place.line ?? 0)).length;
    const header = (at: Place): string => `${" ".repeat(gutter)} ┌─ ${at.file}:${at.line}:${at.column}`;
    const other = related ? underline(related.place, "-", gutter, related.label) : [];
    lines.push(header(place));
    if (related?.place.file === place.file) lines.push(...other);
    lines.push(...underline(place, "^", gutter));
    if (related && related.place.file !== place.file) lines.push(header(related.place), ...other);
  }
  if (hint) lines.push(`hint: ${printable(hint)}`);
  return lines.join("\n");
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length];
}

/** "did you mean …?", if one of `known` is a slip of the finger away from `name`. */
export function didYouMean(name: string, known: Iterable<string>): string | undefined {
  if (name.length > 100) return undefined;
  let best: string | undefined;
  let least = Math.floor((name.length + 1) / 3) + 1;
  for (const candidate of known) {
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best && `did you mean \`${best}\`?`;
}
