import { fail, within } from "../../src/model/diagnostic.js";
import { LIMITS } from "../../src/model/limits.js";
import { type Reaction, type Species, tidy } from "../../src/model/network.js";
import { AGENT, type Pool } from "../../src/model/pool.js";
import type { Model, Protocol } from "../../src/model/protocol.js";
import { NANO, perMolecule, rateScale, type Tube } from "../../src/model/tube.js";
import { embedded } from "../json/shapes.js";
import { checkedRate, checkVersion, detached, holdingFixed, moleculeCount } from "../reading.js";
import { linesOf } from "./lines.js";
import { Scanner } from "./scanner.js";

/** Reads the grammar of Nuskell, crnverifier and crnsimulator, and the `#@` comments that popcrn adds to it. */

const NAME = /[A-Za-z][A-Za-z0-9_]*/y;
const MULTIPLIER = /\d+/y;
const PLUS = /\+/y;
const ARROW = /->|<=>|→|⇌/y;
const AT = /@/y;
const MODE = /(initial|constant|i|c)(?![A-Za-z])/y;
const OPEN = /\[/y;
const CLOSE = /]/y;
const FORWARD = /(kf|fw|k)\s*=/y;
const BACKWARD = /(kr|bw|rv)\s*=/y;
const COMMA = /,/y;
const SEMICOLON = /;/y;
const NOTE = /#@\s*(popcrn|protocol|pools|species|tube)\b/y;

class CrnReader {
  private readonly species: { -readonly [Key in keyof Species]: Species[Key] }[] = [];
  private readonly indices = new Map<string, number>();
  private readonly reactions: Reaction[] = [];
  private readonly amounts = new Set<number>();
  private readonly fixed = new Set<number>();
  private readonly described = new Set<number>();
  private protocol: Protocol | undefined;
  private pools: Pool[] = [];
  private tube: Tube | undefined;

  private indexOf(name: string): number {
    let index = this.indices.get(name);
    if (index === undefined) {
      const id = detached(name);
      index = this.species.push({ id, pool: AGENT, count: 0, state: {} }) - 1;
      this.indices.set(id, index);
    }
    return index;
  }

  private note(kind: string, scanner: Scanner): void {
    if (kind.endsWith("popcrn")) checkVersion(scanner.number());
    else if (kind.endsWith("protocol")) this.protocol = embedded("protocol", scanner.rest, scanner.place);
    else if (kind.endsWith("pools")) this.pools = embedded("pools", scanner.rest, scanner.place);
    else if (kind.endsWith("tube")) this.tube = embedded("tube", scanner.rest, scanner.place);
    else {
      const index = this.indexOf(scanner.need(NAME, "a species"));
      const { pool, state } = embedded("identity", scanner.rest, scanner.place);
      Object.assign(this.species[index], { pool, state });
      this.described.add(index);
    }
  }

  private side(scanner: Scanner): number[] {
    const molecules: number[] = [];
    let required = false;
    do {
      const multiplier = scanner.take(MULTIPLIER);
      const name = required || multiplier ? scanner.need(NAME, "a species") : scanner.take(NAME);
      if (name === undefined) break;
      const copies = Number(multiplier ?? 1);
      if (molecules.length + copies > LIMITS.stoichiometry)
        fail(`a side of this reaction has more molecules than the limit of ${LIMITS.stoichiometry}`);
      for (let copy = 0; copy < copies; copy++) molecules.push(this.indexOf(name));
      required = true;
    } while (scanner.take(PLUS));
    // An array that has been pushed to keeps spare room, which a million reactions cannot afford.
    return molecules.slice();
  }

  private amount(index: number, scanner: Scanner): void {
    const species = this.species[index];
    if (scanner.need(MODE, "`i` or `c`").startsWith("c")) this.fixed.add(index);
    if (this.amounts.has(index))
      fail(`${species.id} is given an amount twice`, { hint: "keep one of the two" });
    this.amounts.add(index);
    const amount = scanner.number();
    species.count = moleculeCount(
      this.tube ? Math.round(amount / perMolecule(this.tube, NANO)) : amount,
      species.id,
    );
  }

  private add(reactants: number[], products: number[], constant: number): void {
    const rate = this.tube ? tidy(constant / rateScale(this.tube, reactants.length, NANO)) : constant;
    this.reactions.push({ reactants, products, rate: checkedRate(rate) });
  }

  private statement(scanner: Scanner): void {
    const left = this.side(scanner);
    if (left.length === 1 && scanner.take(AT)) {
      this.amount(left[0], scanner);
      return;
    }
    const reversible = !["->", "→"].includes(scanner.need(ARROW, "`->` or `<=>`"));
    const right = this.side(scanner);
    let [forward, backward] = [1, 1];
    if (scanner.take(OPEN)) {
      scanner.take(FORWARD);
      forward = scanner.number();
      if (reversible) {
        scanner.need(COMMA, "`,` and the rate of the way back");
        scanner.take(BACKWARD);
        backward = scanner.number();
      }
      scanner.need(CLOSE, "`]`");
    }
    this.add(left, right, forward);
    if (reversible) this.add(right, left, backward);
  }

  line(scanner: Scanner): void {
    const note = scanner.take(NOTE);
    if (note) this.note(note, scanner);
    else {
      while (!scanner.atEnd) {
        this.statement(scanner);
        if (!scanner.atEnd) scanner.need(SEMICOLON, "the end of the line");
      }
    }
  }

  model(): Model {
    const { protocol, pools, fixed } = this;
    if (this.species.length === 0) fail("the file holds no species and no reactions");
    // In a compiled network, a species that no note describes belongs to no pool.
    const species = this.species.map((each, index) =>
      pools.length > 0 && !this.described.has(index) ? { ...each, pool: "" } : each,
    );
    const reactions =
      fixed.size > 0 ? this.reactions.map((reaction) => holdingFixed(reaction, fixed)) : this.reactions;
    return { ...(protocol && { protocol }), network: { pools, species, reactions } };
  }
}

export function readCrn(chunks: Iterable<string>, file: string): Model {
  const reader = new CrnReader();
  let line = 0;
  for (const text of linesOf(chunks, file)) {
    const scanner = new Scanner(text, file, ++line);
    within({ ...scanner.place, length: text.length }, () => reader.line(scanner));
  }
  return reader.model();
}
