import { and, apply, is, not, OFF, ON } from "../model/expr.js";
import { below, type Field, FLAG } from "../model/pool.js";
import { onMeeting, type Rule } from "../model/ruleset.js";
import { SOURCE_LAYER, type Source, type SourceNeeds, sourceFlag } from "./source.js";

const Z = "source.Z";

/** A molecule loses `flag` once it has met Z `meetings` times in a row. */
function cascade(
  pool: string,
  flag: string,
  label: string,
  meetings: number,
  rate: number,
): { fields: Field[]; rules: Rule[] } {
  const origin = (purpose: string): Rule["origin"] => ({
    layer: SOURCE_LAYER,
    purpose: `${label} ${purpose}`,
  });
  const [meetsZ, meetsOther] = [
    { pool, guard: Z },
    { pool, guard: not(Z) },
  ];
  if (meetings === 1)
    return {
      fields: [],
      rules: [onMeeting(origin("fades"), { pool, guard: flag }, meetsZ, { [flag]: OFF }, rate)],
    };
  const run = `source.${label}run`;
  const last = meetings - 1;
  const tags = Array.from({ length: meetings }, (_, length) =>
    length > 0 ? `${label.toLowerCase()}${length}` : "",
  );
  return {
    fields: [{ name: run, ...below(meetings), start: 0, layer: SOURCE_LAYER, tags }],
    rules: [
      onMeeting(
        origin("counts a Z"),
        { pool, guard: and(flag, apply("<", run, last)) },
        meetsZ,
        { [run]: apply("+", run, 1) },
        rate,
      ),
      onMeeting(origin("fades"), { pool, guard: is(run, last) }, meetsZ, { [flag]: OFF, [run]: 0 }, rate),
      onMeeting(
        origin("starts counting again"),
        { pool, guard: apply(">", run, 0) },
        meetsOther,
        { [run]: 0 },
        rate,
      ),
    ],
  };
}

/**
 * The paper's k-level cascade (section 5.2). With all its rules at rate ρ, the share of Z falls like
 * ((k + 1)ρt)^(−1/(k+1)), and that of X like exp(−((k + 1)ρt)^(1/(k+1))). So X lasts about
 * (ln n)^(k+1) / ((k + 1)ρ) rounds, and k and ρ are chosen to make that the program's lifetime.
 */
export function decay({ pool, flag, n, depth, lifetime }: SourceNeeds): Source {
  const k = depth + 1;
  const rate = 1 / ((k + 1) * lifetime);
  const signal = cascade(pool, Z, "Z", k + 1, rate);
  const source = cascade(pool, flag, "X", k, rate);
  return {
    fields: [
      sourceFlag(flag, ON),
      ...source.fields,
      { name: Z, ...FLAG, start: ON, layer: SOURCE_LAYER, tags: ["", "Z"] },
      ...signal.fields,
    ],
    rules: [...signal.rules, ...source.rules],
    startRounds: (lifetime * Math.log(n) ** (k + 1)) / 2,
    stops: true,
  };
}
