/** The flags that decide how one run goes. The rest only say how many runs there are, and where results go. */
const SHAPING = [
  "format",
  "n",
  "input",
  "param",
  "start",
  "scheme",
  "clock",
  "c",
  "max-reactions",
  "against",
  "expect",
  "method",
  "scramble",
  "leak",
  "hold",
  "time",
];

function quoted(word: string): string {
  return /^[\w./:=,%+@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command that validates one run of `path` again, once a seed is added. */
export function replayCommand(path: string, flags: object): string {
  const values = new Map<string, unknown>(Object.entries(flags));
  const words = SHAPING.flatMap((name) => {
    const value = values.get(name);
    const flag = name === "n" ? "-n" : `--${name}`;
    if (value === undefined || typeof value === "boolean") return value ? [flag] : [];
    return (Array.isArray(value) ? value : [value]).flatMap((each) => [
      flag,
      Array.isArray(each) ? each.join("=") : String(each),
    ]);
  });
  return ["popcrn", "validate", path, ...words, "--runs", "1"].map(quoted).join(" ");
}
