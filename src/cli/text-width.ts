/**
 * Stands in for the `string-width` package in the bundle. yargs lays out its help on every call, and that
 * package's Unicode tables would slow each start. Our help has no wide characters and no colours.
 */
export default function textWidth(text: string): number {
  return text.length;
}
