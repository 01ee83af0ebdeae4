import { compile, verify } from "../../src/api.js";
import { everyInput } from "../../src/verify/verify.js";

/** The verdicts of `verify` on every way to give out a program's inputs. */
export function verdicts(source, n, options) {
  const { fields } = compile(source, { n }).ruleset.pools.at(-1);
  return new Set(
    everyInput(fields, n).map((inputs) => verify(compile(source, { n, inputs }), options).verdict),
  );
}
