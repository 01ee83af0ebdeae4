const CHUNK_CHARACTERS = 1 << 16;

/** A writer's many small pieces, as UTF-8 in blocks that are worth a write each. */
export function* bytesOf(pieces: Iterable<string | Uint8Array>): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let text = "";
  for (const piece of pieces) {
    if (typeof piece === "string") text += piece;
    if (typeof piece === "string" && text.length < CHUNK_CHARACTERS) continue;
    if (text) yield encoder.encode(text);
    text = "";
    if (typeof piece !== "string") yield piece;
  }
  if (text) yield encoder.encode(text);
}
