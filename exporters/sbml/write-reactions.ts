import type { XMLBuilder } from "xmlbuilder2/lib/interfaces.js";
import { type Expr, namesIn, substitute } from "../../src/model/expr.js";
import { type Network, type Reaction, stoichiometry } from "../../src/model/network.js";
import { hole, shape } from "../xml.js";
import { MATHML, writeMath } from "./mathml.js";

/** A parameter for the 1 in A·(A − 1). libSBML warns of a number with no units, and GillesPy2 cannot read one with units. */
export const ONE = "one";

/** Rate constants are global parameters, one for each distinct order and value. */
export class RateConstants {
  readonly list: { readonly id: string; readonly order: number; readonly rate: number }[] = [];
  private readonly byOrder: Map<number, string>[] = [];

  constructor(reactions: readonly Reaction[]) {
    for (const reaction of reactions) this.idOf(reaction);
  }

  idOf({ reactants: { length: order }, rate }: Reaction): string {
    this.byOrder[order] ??= new Map();
    let id = this.byOrder[order].get(rate);
    if (!id) {
      id = `k${this.list.length}`;
      this.byOrder[order].set(rate, id);
      this.list.push({ id, order, rate });
    }
    return id;
  }
}

type Side = readonly (readonly [id: string, copies: number])[];

/** The constant comes first, as GillesPy2 would multiply two counts in 32 bits. */
function writeLaw(parent: XMLBuilder, constant: string, reactants: Side, law: Expr | undefined): void {
  const math = parent.ele("kineticLaw").ele(MATHML, "math");
  if (reactants.length === 0 && law === undefined) {
    writeMath(math, constant);
    return;
  }
  const product = math.ele("apply");
  product.ele("times");
  writeMath(product, constant);
  if (law !== undefined) writeMath(product, law);
  for (const [id, copies] of law === undefined ? reactants : []) {
    writeMath(product, id);
    for (let taken = 1; taken < copies; taken++) writeMath(product, ["-", id, taken === 1 ? ONE : taken]);
  }
}

function reactionShape(reactants: Side, products: Side, law?: Expr): ReturnType<typeof shape> {
  return shape((parent) => {
    const reaction = parent.ele("reaction", { id: hole(0), name: hole(1), reversible: "false" });
    for (const [tag, side] of Object.entries({ listOfReactants: reactants, listOfProducts: products })) {
      const list = side.length > 0 ? reaction.ele(tag) : reaction;
      for (const [species, copies] of side)
        list.ele("speciesReference", { species, stoichiometry: copies, constant: "true" });
    }
    const modifiers = namesIn(law ?? 0).filter(
      (id) => ![...reactants, ...products].some(([other]) => other === id),
    );
    const list = modifiers.length > 0 ? reaction.ele("listOfModifiers") : reaction;
    for (const species of modifiers) list.ele("modifierSpeciesReference", { species });
    writeLaw(reaction, hole(2), reactants, law);
  });
}

const FIXED_HOLES = 3;

export function* reactionLines(
  { species, reactions }: Network,
  ids: readonly string[],
  constants: RateConstants,
): Generator<string> {
  const shapes = new Map<string, ReturnType<typeof shape>>();
  const indices = new Map(species.map(({ id }, index) => [id, index]));
  for (const [index, reaction] of reactions.entries()) {
    const sides = [stoichiometry(reaction.reactants), stoichiometry(reaction.products)];
    const named = (side: Map<number, number>): Side => [...side].map(([each, copies]) => [ids[each], copies]);
    const text = (side: readonly number[]): string => side.map((each) => ids[each]).join(" + ");
    const values = [
      `r${index}`,
      `${text(reaction.reactants)} to ${text(reaction.products)}`.trim(),
      constants.idOf(reaction),
    ];
    if (reaction.law !== undefined) {
      yield reactionShape(
        named(sides[0]),
        named(sides[1]),
        substitute(reaction.law, (id) => ids[indices.get(id) ?? -1]),
      )(values);
      continue;
    }
    const key = `${[...sides[0].values()]}>${[...sides[1].values()]}`;
    let fill = shapes.get(key);
    if (!fill) {
      let next = FIXED_HOLES;
      const [reactants, products] = sides.map(
        (side): Side => [...side.values()].map((copies) => [hole(next++), copies]),
      );
      fill = reactionShape(reactants, products);
      shapes.set(key, fill);
    }
    for (const side of sides) for (const each of side.keys()) values.push(ids[each]);
    yield fill(values);
  }
}
