import type { Binding } from "../../src/model/cases.js";
import { fail } from "../../src/model/diagnostic.js";
import { compoundsIn, partner, type Side } from "../../src/model/expr.js";
import { startMixture } from "../../src/model/mixture.js";
import { tidy } from "../../src/model/network.js";
import {
  AGENT,
  fieldOf,
  identifier,
  type Pool,
  poolNamed,
  uniqueNames,
  valuesOf,
} from "../../src/model/pool.js";
import type { Model } from "../../src/model/protocol.js";
import { conditionOf, type Outcome, type Rule, valuesWritten } from "../../src/model/ruleset.js";
import { caption, experimentTime, type WriteOptions, type Writer } from "../format.js";
import { observableIds } from "../observed.js";
import { disjointCases } from "./patterns.js";

/** BioNetGen's language, straight from the ruleset: a pool is a molecule type, and a field is a site with states. */

const MOST_RULES = 100_000;
const TERMS_PER_CASE = 200;
const POINTS = 1000;

const stateName = (value: number): string => String(value).replace("-", "m");

class MoleculeType {
  private readonly sites: Map<string, string>;

  constructor(
    readonly pool: Pool,
    private readonly name: string,
  ) {
    const unique = uniqueNames();
    this.sites = new Map(
      pool.fields.map(({ name: field }) => [
        field,
        unique(identifier(field.replaceAll("'", "_new")).replace(/^(?![A-Za-z])/, "s")),
      ]),
    );
  }

  /** The molecule with the given fields fixed. A site that is left out matches any state. */
  pattern(stateOf: (field: string) => string | undefined): string {
    const sites = [...this.sites].flatMap(([field, site]) =>
      stateOf(field) === undefined ? [] : [`${site}~${stateOf(field)}`],
    );
    return `${this.name}(${sites.join()})`;
  }

  matching(bindings: readonly Binding[], side: Side): string {
    const values = new Map(
      bindings.filter((each) => each.side === side).map(({ name, value }) => [name, stateName(value)]),
    );
    return this.pattern((field) => values.get(field));
  }
}

type Types = (pool: string) => MoleculeType;

/** One outcome of a rule as BNGL rules, each with the factor that its rate needs. */
function* splitOutcome(
  rule: Rule,
  outcome: Outcome,
  typeOf: Types,
): Generator<[text: string, factor: number]> {
  const types = (rule.second ? [rule.first, rule.second] : [rule.first]).map(({ pool }) => typeOf(pool));
  const writes = [outcome.first, outcome.second].flatMap((update, side) =>
    Object.entries(update).map(([name, value]) => ({ name, side: side as Side, value })),
  );
  // A site can only be changed where the pattern names it, so the old values are asked for too.
  const terms = writes.flatMap(({ name, side, value }) =>
    side === 0 ? [value, name] : [partner(value), partner(name)],
  );
  for (const { bindings, values } of disjointCases(conditionOf(rule), terms, (name, side) =>
    fieldOf(types[side].pool, name),
  )) {
    const after = [
      ...bindings,
      ...writes.map(({ name, side }, at) => ({ name, side, value: values[2 * at] })),
    ];
    const [reactants, products] = [bindings, after].map((known) =>
      types.map((type, side) => type.matching(known, side as Side)),
    );
    // BioNetGen and NFsim halve the rate of a rule that treats its two molecules alike.
    const symmetric = reactants[0] === reactants[1] && products[0] === products[1];
    yield [
      reactants.join() === products.join() ? "" : `${reactants.join(" + ")} -> ${products.join(" + ")}`,
      symmetric ? 2 : 1,
    ];
  }
}

function ruleLines(rules: readonly Rule[], typeOf: Types): string[] {
  let cases = 0;
  return rules.flatMap((rule) => {
    const rates = new Map<string, number>();
    // A slowed clock's rule is slow to split, and is given up on that much sooner.
    const effort = Math.max(1, valuesWritten(rule).flatMap(compoundsIn).length / TERMS_PER_CASE);
    for (const outcome of rule.outcomes) {
      for (const [text, factor] of splitOutcome(rule, outcome, typeOf)) {
        cases += effort;
        if (cases > MOST_RULES) {
          fail(`as BNGL patterns, the rules of ${rule.origin.layer} pass the limit of ${MOST_RULES}`, {
            hint: "a paper scheme with two or more clocks fits only .json; --scheme compact fits every format",
          });
        }
        if (text) rates.set(text, (rates.get(text) ?? 0) + factor * rule.rate * outcome.probability);
      }
    }
    return [...rates].map(([text, rate]) => `${text} ${tidy(rate)}${rule.second ? "*meeting" : ""}`);
  });
}

function block(name: string, lines: readonly string[]): string[] {
  return [`begin ${name}\n`, ...lines.map((line) => `  ${line}\n`), `end ${name}\n`];
}

function write(model: Model, options: WriteOptions): string[] {
  const { ruleset, protocol } = model;
  if (!ruleset || !protocol)
    fail("BNGL is written from a ruleset, and this model has none", {
      hint: "compile the program, or give a JSON export",
    });
  const unique = uniqueNames();
  const types = new Map(
    ruleset.pools.map((pool) => [pool.name, new MoleculeType(pool, unique(`Pool_${identifier(pool.name)}`))]),
  );
  const typeOf: Types = (pool) => types.get(poolNamed(ruleset.pools, pool).name) as MoleculeType;

  const seeds = new Map<string, number>();
  for (const { pool, values, count } of startMixture(
    ruleset.pools,
    protocol.population,
    protocol.settings.inputs,
  )) {
    const species = typeOf(pool.name).pattern((name) =>
      stateName(values[pool.fields.indexOf(fieldOf(pool, name))]),
    );
    seeds.set(species, (seeds.get(species) ?? 0) + count);
  }
  const agent = typeOf(AGENT);
  const ids = observableIds(model);
  const observables = protocol.observables.map(({ where }, at) => {
    const patterns = [...disjointCases(where, [], (name) => fieldOf(agent.pool, name))].map(({ bindings }) =>
      agent.matching(bindings, 0),
    );
    return `Molecules ${ids[at]} ${patterns.join(", ")}`;
  });
  const course = `t_end=>${experimentTime(model, options)}, n_steps=>${POINTS}`;
  const needsNetworkFree = protocol.settings.scheme === "paper" && protocol.itineraries.length > 0;
  return [
    `# ${caption(model)}\n# One unit of time is one round.\nbegin model\n`,
    ...block("parameters", [`n ${protocol.population}`, "meeting 1/(n-1)"]),
    ...block(
      "molecule types",
      [...types.values()].map((type) =>
        type.pattern((name) => valuesOf(fieldOf(type.pool, name)).map(stateName).join("~")),
      ),
    ),
    ...block(
      "seed species",
      [...seeds].map(([species, count]) => `${species} ${count}`),
    ),
    ...block("observables", observables),
    ...block("reaction rules", ruleLines(ruleset.rules, typeOf)),
    "end model\n\n",
    needsNetworkFree
      ? `simulate({method=>"nf", ${course}, gml=>${2 * protocol.population}})\n`
      : `generate_network({overwrite=>1, max_iter=>10000})\nsimulate({method=>"ssa", ${course}})\n`,
  ];
}

export const bngl: Writer = { extensions: [".bngl"], needs: "ruleset", write };
