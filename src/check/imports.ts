import type * as Ast from "../../grammar/ast.js";
import { parseProgram } from "../../grammar/parse.js";
import { fail, within } from "../model/diagnostic.js";
import { LIMITS } from "../model/limits.js";

export interface Source {
  /** The name that errors show. Two imports with one name are the same file. */
  readonly file: string;
  readonly text: string;
}

/** Finds the file that `path` means in an `import` line of the file `from`. */
export type ImportResolver = (path: string, from: string) => Source;

/** Parses a program and all that it imports, directly or not: the program first, and each file once. */
export function parseWithImports(root: Source, resolve?: ImportResolver): Ast.Program[] {
  const programs = new Map<string, Ast.Program>();
  const visit = ({ file, text }: Source, chain: readonly string[]): void => {
    const program = parseProgram(text, file);
    programs.set(file, program);
    for (const { text: path, place } of program.imports) {
      if (!resolve)
        fail(`cannot import ${path}: no way to find files was given`, {
          place,
          hint: "pass `resolveImport` in the options",
        });
      const source = within(place, () => resolve(path, file));
      if (chain.includes(source.file)) {
        fail(`these imports form a circle: ${[...chain, source.file].join(" → ")}`, {
          place,
          hint: "move what they share to a file of its own",
        });
      }
      if (programs.has(source.file)) continue;
      if (programs.size > LIMITS.imports)
        fail(`the program imports more files than the limit of ${LIMITS.imports}`, { place });
      visit(source, [...chain, source.file]);
    }
  };
  visit(root, [root.file]);
  return [...programs.values()];
}

/** Of the declarations of one name in several files, the first file's counts. `repeated` is told of the others. */
export function firstOfEach<Item extends { readonly name: Ast.Name }>(
  files: readonly (readonly Item[])[],
  repeated?: (item: Item, first: Item) => void,
): Item[] {
  const kept: Item[] = [];
  for (const items of files) {
    const earlier = new Map(kept.map((item) => [item.name.text, item]));
    for (const item of items) {
      const first = earlier.get(item.name.text);
      if (first) repeated?.(item, first);
      else kept.push(item);
    }
  }
  return kept;
}
