import { fail } from "../src/model/diagnostic.js";

/** Turns a file's bytes into text, however it was saved. This is the one place that knows about encodings. */

const LINE_FEED = 0x0a;
const HEAD_BYTES = 256;

const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** What a byte-order mark, the zero bytes of ASCII in UTF-16, or an XML declaration says. */
function encodingOf(head: Uint8Array): string | undefined {
  const [a, b, c, d] = head;
  if ((a === 0 && b === 0) || (c === 0 && d === 0))
    fail("the file is in UTF-32, or is not text", { hint: "save it as UTF-8" });
  if (a === 0x50 && b === 0x4b && c === 3)
    fail("the file is a zip archive", { hint: "unpack it, and give popcrn the model inside" });
  if (a === 0x1f && b === 0x8b)
    fail("the file is compressed with gzip", { hint: "unpack it, or pipe it in as `-`" });
  if ((a === 0xff && b === 0xfe) || b === 0) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || a === 0) return "utf-16be";
  const declared = String.fromCharCode(...head.subarray(0, HEAD_BYTES)).match(
    /^<\?xml[^>]*encoding=["']([\w.-]+)/,
  )?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  return declared && !/^utf/i.test(declared) ? declared : undefined;
}

/** UTF-8 where it is valid. A line that is not, such as a comment typed on an old system, is read as Windows-1252. */
function utf8OrLatin(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    const middle = bytes.indexOf(LINE_FEED, bytes.length >> 1) + 1;
    const cut =
      middle > 0 && middle < bytes.length
        ? middle
        : bytes.lastIndexOf(LINE_FEED, Math.max(0, bytes.length - 2)) + 1;
    if (cut === 0 || cut === bytes.length) return new TextDecoder("windows-1252").decode(bytes);
    return utf8OrLatin(bytes.subarray(0, cut)) + utf8OrLatin(bytes.subarray(cut));
  }
}

/** How many bytes at the end may belong to a character that the next block completes. */
function unfinished(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length) && bytes[bytes.length - back] >= 0x80; back++) {
    if (bytes[bytes.length - back] >= 0xc0) return back;
  }
  return 0;
}

function joined(a: Uint8Array, b: Uint8Array): Uint8Array {
  if (a.length === 0) return b;
  const both = new Uint8Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}

type Decode = (bytes: Uint8Array, last: boolean) => string;

function decoderFor(head: Uint8Array): Decode {
  const encoding = encodingOf(head);
  if (encoding) {
    try {
      const decoder = new TextDecoder(encoding);
      return (bytes, last) => decoder.decode(bytes, { stream: !last });
    } catch {
      fail(`the file declares the encoding ${encoding}, which popcrn does not know`, {
        hint: "save it as UTF-8",
      });
    }
  }
  let held: Uint8Array = new Uint8Array();
  return (block, last) => {
    const bytes = joined(held, block);
    const end = bytes.length - (last ? 0 : unfinished(bytes));
    held = bytes.slice(end);
    return utf8OrLatin(bytes.subarray(0, end));
  };
}

export function* decoded(blocks: Iterable<Uint8Array>): Generator<string> {
  let head: Uint8Array = new Uint8Array();
  let decode: Decode | undefined;
  const begin = (last: boolean): string => {
    decode = decoderFor(head);
    return decode(head, last).replace(/^\ufeff+/, "");
  };
  for (const block of blocks) {
    if (decode) yield decode(block, false);
    else {
      head = joined(head, block);
      if (head.length >= HEAD_BYTES) yield begin(false);
    }
  }
  yield decode ? decode(new Uint8Array(), true) : begin(true);
}
