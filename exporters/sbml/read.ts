import { fail, PopcrnError, within } from "../../src/model/diagnostic.js";
import { LIMITS } from "../../src/model/limits.js";
import type { Reaction, Species } from "../../src/model/network.js";
import { AGENT, type Pool } from "../../src/model/pool.js";
import type { Model, Protocol } from "../../src/model/protocol.js";
import { embedded } from "../json/shapes.js";
import { observableIds } from "../observed.js";
import { checkedRate, checkVersion, detached, holdingFixed, moleculeCount } from "../reading.js";
import { child, type Element, type ElementHandler, placeOf, readElements } from "./elements.js";
import { directionsOf, reactionWith } from "./kinetics.js";
import { parseNumber } from "./mathml.js";
import { Symbols } from "./symbols.js";

/** Reads SBML Level 2 and 3 models that are made of reactions, and refuses by name whatever else would change the process. */

const NOT_SIMULATED = new Map(
  Object.entries({
    event: "an event",
    assignmentRule: "an assignment rule",
    rateRule: "a rate rule",
    algebraicRule: "an algebraic rule",
    initialAssignment: "an initial assignment",
    constraint: "a constraint",
  }),
);

const MOST_POSTPONED = 100_000;

function refuse(what: string): never {
  return fail(`the model has ${what}, which popcrn does not simulate`, {
    hint: "popcrn runs models that are made of reactions alone",
  });
}

const isTrue = (value: string | undefined): boolean => value?.trim() === "true" || value?.trim() === "1";

function idOf({ name, attributes: { id } }: Element): string {
  return id !== undefined && /^[A-Za-z_]\w*$/.test(id) ? detached(id) : fail(`a <${name}> has no valid id`);
}

class SbmlReader implements ElementHandler {
  private level = 0;
  private hasModel = false;
  private readonly symbols = new Symbols();
  private readonly species: Species[] = [];
  private readonly indices = new Map<string, number>();
  private readonly fixed = new Set<number>();
  private readonly reactions: Reaction[] = [];
  /** Level 3 allows any order, so what speaks of something not yet seen is tried again at the end. */
  private readonly postponed: Element[] = [];
  private protocol: Protocol | undefined;
  private pools: Pool[] = [];

  constructor(private readonly file: string) {}

  open({ name, attributes }: Element, depth: number): void {
    if (depth === 0) {
      if (name !== "sbml") fail(`this XML is not SBML: its root is <${name}>`);
      this.level = Number(attributes.level);
      if (this.level !== 2 && this.level !== 3)
        fail(`this is SBML Level ${attributes.level}, and popcrn reads Levels 2 and 3`);
      for (const [key, value] of Object.entries(attributes))
        if (key.endsWith(":required") && isTrue(value)) refuse(`the package ${key.split(":")[0]}`);
    }
    this.hasModel ||= depth === 1 && name === "model";
    if (depth === 1 && attributes.conversionFactor) refuse("a conversion factor");
  }

  item(element: Element, parent: Element): void {
    const { name, attributes } = element;
    if (parent.name === "annotation") {
      if (name === "model" && child(element, "pools")) this.annotation(element);
      return;
    }
    if (!parent.name.startsWith("listOf")) return;
    const unsupported = NOT_SIMULATED.get(name);
    const subject = attributes.variable ?? attributes.symbol ?? attributes.id;
    const isObservable =
      name === "assignmentRule" && observableIds({ protocol: this.protocol }).includes(subject ?? "");
    if (unsupported && !isObservable) refuse(subject ? `${unsupported} (${subject})` : unsupported);
    if (name === "compartment") this.symbols.addValue(idOf(element), attributes.size);
    else if (name === "parameter") this.symbols.addValue(idOf(element), attributes.value);
    else if (name === "functionDefinition") this.symbols.addFunction(idOf(element), element);
    else if (name === "species" || name === "reaction") this.tryNow(element);
  }

  private tryNow(element: Element): void {
    try {
      if (this.postponed.length === 0) {
        this.take(element);
        return;
      }
    } catch (error) {
      if (!(error instanceof PopcrnError && /is not declared/.test(error.message))) throw error;
    }
    if (this.postponed.push(element) > MOST_POSTPONED) this.catchUp();
  }

  private catchUp(): void {
    const speciesFirst = this.postponed
      .splice(0)
      .sort((a, b) => Number(b.name === "species") - Number(a.name === "species"));
    for (const element of speciesFirst) within(placeOf(element, this.file), () => this.take(element));
  }

  private take(element: Element): void {
    if (element.name === "species") this.takeSpecies(element);
    else this.takeReaction(element);
  }

  private annotation(element: Element): void {
    checkVersion(Number(element.attributes.version));
    const [protocol, pools] = [child(element, "protocol"), child(element, "pools")];
    if (protocol) this.protocol = embedded("protocol", protocol.text, placeOf(protocol, this.file));
    if (pools) this.pools = embedded("pools", pools.text, placeOf(pools, this.file));
  }

  private takeSpecies(element: Element): void {
    const id = idOf(element);
    const { initialAmount, initialConcentration, compartment = "", ...flags } = element.attributes;
    if (flags.conversionFactor) refuse(`a conversion factor (${id})`);
    if (initialAmount === undefined && initialConcentration === undefined)
      fail(`species ${id} has no initial amount`);
    const amount =
      initialAmount === undefined
        ? parseNumber(initialConcentration) * this.symbols.valueOf(compartment)
        : parseNumber(initialAmount);
    const note = child(child(element, "annotation"), "identity");
    const { pool, state } = note
      ? embedded("identity", note.text, placeOf(note, this.file))
      : { pool: this.pools.length > 0 ? "" : AGENT, state: {} };
    this.symbols.addSpecies(id, isTrue(flags.hasOnlySubstanceUnits) ? undefined : detached(compartment));
    if (isTrue(flags.boundaryCondition) || isTrue(flags.constant)) this.fixed.add(this.species.length);
    this.indices.set(id, this.species.push({ id, pool, count: moleculeCount(amount, id), state }) - 1);
  }

  private readonly indexOf = (id: string | undefined): number =>
    this.indices.get(id ?? "") ?? fail(`the species ${id} is not declared`);

  private side(list: Element | undefined, reaction: string): number[] {
    const molecules: number[] = [];
    for (const reference of list?.children ?? []) {
      if (reference.name !== "speciesReference") continue;
      const { species, stoichiometry = this.level === 2 ? "1" : undefined } = reference.attributes;
      if (child(reference, "stoichiometryMath")) refuse(`stoichiometry math (${reaction})`);
      if (stoichiometry === undefined)
        fail(`reaction ${reaction} gives no stoichiometry for ${species}`, {
          hint: 'Level 3 has no default: add stoichiometry="1"',
        });
      const copies = parseNumber(stoichiometry);
      if (!Number.isInteger(copies) || copies < 0 || molecules.length + copies > LIMITS.stoichiometry) {
        fail(
          `reaction ${reaction} has a stoichiometry of ${stoichiometry}, but needs whole numbers up to the limit of ${LIMITS.stoichiometry}`,
        );
      }
      for (let copy = 0; copy < copies; copy++) molecules.push(this.indexOf(species));
    }
    return molecules.slice();
  }

  private takeReaction(element: Element): void {
    const { id = "", fast, reversible = this.level === 2 ? "true" : "false" } = element.attributes;
    if (isTrue(fast)) refuse(`a fast reaction (${id})`);
    const [left, right] = ["listOfReactants", "listOfProducts"].map((name) =>
      this.side(child(element, name), id),
    );
    const kineticLaw = child(element, "kineticLaw");
    if (!kineticLaw || !child(kineticLaw, "math"))
      fail(`reaction ${id} has no kinetic law`, { hint: "without one, nothing says how fast it fires" });
    const law = this.symbols.law(kineticLaw);
    const directions = (isTrue(reversible) && directionsOf(law)) || [law];
    directions.forEach((propensity, back) => {
      const sides = { reactants: back ? right : left, products: back ? left : right, rate: 1 };
      const { reactants, products } = this.fixed.size > 0 ? holdingFixed(sides, this.fixed) : sides;
      const reaction = reactionWith(reactants, products, propensity, this.indexOf);
      checkedRate(reaction.rate);
      this.reactions.push(reaction);
    });
  }

  model(): Model {
    if (!this.hasModel) fail("this SBML holds no model");
    this.catchUp();
    if (this.species.length === 0) fail("the model has no species");
    const { protocol, pools, species, reactions } = this;
    return { ...(protocol && { protocol }), network: { pools, species, reactions } };
  }
}

export function readSbml(chunks: Iterable<string>, file: string): Model {
  const reader = new SbmlReader(file);
  readElements(chunks, file, reader);
  return reader.model();
}
