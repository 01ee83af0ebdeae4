/** Puts U+FFFD for each character that XML cannot hold, even escaped. */
export function withinXml(text: string): string {
  return text.replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
}
