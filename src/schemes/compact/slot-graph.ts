import { next, PHASES } from "../../clocks/oscillator.js";
import { fail } from "../../model/diagnostic.js";
import type { Expr } from "../../model/expr.js";
import { LIMITS } from "../../model/limits.js";
import type { Assignment, Loop, Statement, Thread } from "../../model/program.js";
import type { Rule } from "../../model/ruleset.js";
import { fitsOneMove } from "./moves.js";

/** What the control pool finds out during a slot: whether an agent satisfies a formula, or a loop's token is left. */
export type Question = { readonly exists: Expr } | { readonly token: number };

/** What happens to the token of the loop at one depth, as the control pool follows an edge. */
export interface TokenAction {
  readonly depth: number;
  /** The chance of holding it afterwards. On entry every molecule takes one; later only a holder may keep it. */
  readonly chance: number;
  readonly entering: boolean;
}

/** One tick of a thread. The colour is the clock's phase, and rises by one along every edge. */
export interface Slot {
  readonly colour: number;
  readonly label: string;
  readonly line: number;
  readonly rules: readonly Rule[];
  /** How many loops the slot lies in. */
  readonly depth: number;
  question?: Question;
}

export interface Edge {
  readonly from: number;
  readonly to: number;
  /** The answer that leads this way, if `from` asks a question. */
  readonly answer?: boolean;
  /** What each agent does, once, as it makes the move. */
  readonly assignments: readonly Assignment[];
  readonly tokens: readonly TokenAction[];
}

/** Slot 0 is the head of the thread's outer loop. Two slots are joined by at most one edge. */
export interface SlotGraph {
  readonly slots: readonly Slot[];
  readonly edges: readonly Edge[];
}

/** An edge whose end is not known yet. */
type Exit = Omit<Edge, "to">;

/** A loop's tokens last about this many times its bound, which makes too few passes very unlikely. */
export const TIMER_MARGIN = 1.5;

const leave = (from: number, answer?: boolean): Exit => ({ from, answer, assignments: [], tokens: [] });

function withToken(exits: readonly Exit[], action: TokenAction): Exit[] {
  return exits.map((exit) => ({ ...exit, tokens: [...exit.tokens, action] }));
}

class Builder {
  readonly slots: Slot[] = [];
  readonly edges: Edge[] = [];
  /** The slots that stand for a statement, as opposed to padding. */
  private readonly anchors: number[] = [];

  constructor({ body, line }: Thread) {
    // Assignments and tokens need an edge, so a thread that begins with one begins with an idle slot.
    const needsEdge = body[0].kind === "assign" || body[0].kind === "loop";
    const entries = needsEdge ? [leave(this.follow([], { label: "repeat", line, rules: [], depth: 0 }))] : [];
    this.lead(this.block(body, entries, 0), 0);
  }

  private add(slot: Slot, exits: readonly Exit[]): number {
    const to = this.slots.push(slot) - 1;
    if (to >= LIMITS.slots)
      fail(`at line ${slot.line}, a thread needs more slots than the limit of ${LIMITS.slots}`);
    this.edges.push(...exits.map((exit) => ({ ...exit, to })));
    return to;
  }

  /** An idle slot after exits of one colour. */
  private wait(exits: readonly Exit[], depth: number): Exit {
    const { colour, line } = this.slots[exits[0].from];
    return leave(this.add({ colour: next(colour), label: "wait", line, rules: [], depth }, exits));
  }

  /**
   * An agent tells which edge to take from the slot that the control pool is in. So the way into a
   * `then` block ends in a slot of its own: else a late agent could take it although nothing exists.
   */
  private isPrivate({ from, answer }: Exit, among: readonly Exit[]): boolean {
    return among.length > 1 && answer === true && "exists" in (this.slots[from].question ?? {});
  }

  /** How many idle slots each exit needs before a slot of `colour`. */
  private distances(exits: readonly Exit[], colour: number): number[] {
    return exits.map(
      (exit) => (colour + 5 - this.slots[exit.from].colour) % 3 || (this.isPrivate(exit, exits) ? 3 : 0),
    );
  }

  /** Pads with idle slots, shared where they can be, until every exit may lead to a slot of `colour`. */
  private align(exits: readonly Exit[], colour: number, depth: number): Exit[] {
    const distances = this.distances(exits, colour);
    const at = (distance: number): Exit[] => exits.filter((_, index) => distances[index] === distance);
    let level = at(3);
    for (const distance of [2, 1, 0]) {
      const alone = level.filter((exit) => this.isPrivate(exit, exits));
      const groups = [...alone.map((exit) => [exit]), level.filter((exit) => !alone.includes(exit))];
      level = [
        ...at(distance),
        ...groups.filter((group) => group.length > 0).map((group) => this.wait(group, depth)),
      ];
    }
    return level;
  }

  /** Leads `exits` back to a slot that exists already. */
  private lead(exits: readonly Exit[], to: number): void {
    const { colour, depth } = this.slots[to];
    this.edges.push(...this.align(exits, colour, depth).map((exit) => ({ ...exit, to })));
  }

  /** Adds a statement's slot after `exits`, in the colour that needs the least padding. */
  private follow(exits: readonly Exit[], slot: Omit<Slot, "colour">): number {
    const padding = (colour: number): number => Math.max(0, ...this.distances(exits, colour));
    const colour = PHASES.reduce((best, other) => (padding(other) < padding(best) ? other : best));
    const index = this.add({ ...slot, colour }, this.align(exits, colour, slot.depth));
    this.anchors.push(index);
    return index;
  }

  private assign(assignment: Assignment, exits: readonly Exit[], depth: number): Exit[] {
    return exits.map((exit) => {
      const crowded = exit.assignments.length > 0 && !fitsOneMove([...exit.assignments, assignment]);
      const open = crowded ? this.wait([exit], depth) : exit;
      return { ...open, assignments: [...open.assignments, assignment] };
    });
  }

  /** Does again what a loop's body does before its first slot. */
  private reenter(body: readonly Statement[], entries: readonly Exit[], depth: number): readonly Exit[] {
    let exits = entries;
    for (const statement of body) {
      if (statement.kind === "loop")
        return this.reenter(
          statement.body,
          withToken(exits, { depth, chance: 1, entering: true }),
          depth + 1,
        );
      if (statement.kind !== "assign") break;
      exits = this.assign(statement, exits, depth);
    }
    return exits;
  }

  private loop({ body, passes, text, line }: Loop, entries: readonly Exit[], depth: number): Exit[] {
    const inside = depth + 1;
    const known = this.anchors.length;
    let ends = this.block(body, withToken(entries, { depth, chance: 1, entering: true }), inside);
    if (this.anchors.length === known)
      ends = [leave(this.follow(ends, { label: text, line, rules: [], depth: inside }))];

    // The control pool looks for tokens during the body's last slot, unless that has a question of its own.
    const last = ends.map((end) => (this.slots[end.from].question ? this.wait([end], inside) : end));
    for (const { from } of last) this.slots[from].question = { token: depth };

    const fade = { depth, chance: Math.exp(-1 / (TIMER_MARGIN * passes)), entering: false };
    const again = withToken(
      last.map((end) => ({ ...end, answer: true })),
      fade,
    );
    this.lead(this.reenter(body, again, inside), this.anchors[known]);
    return last.map((end) => ({ ...end, answer: false }));
  }

  private block(block: readonly Statement[], entries: readonly Exit[], depth: number): readonly Exit[] {
    return block.reduce((exits, statement) => this.statement(statement, exits, depth), entries);
  }

  private statement(statement: Statement, exits: readonly Exit[], depth: number): readonly Exit[] {
    const slot = { label: statement.text, line: statement.line, rules: [], depth };
    switch (statement.kind) {
      case "assign":
        return this.assign(statement, exits, depth);
      case "execute":
        return [leave(this.follow(exits, { ...slot, rules: statement.rules }))];
      case "branch": {
        const test = this.follow(exits, { ...slot, question: { exists: statement.exists } });
        return [
          ...this.block(statement.yes, [leave(test, true)], depth),
          ...this.block(statement.no, [leave(test, false)], depth),
        ];
      }
      case "loop":
        return this.loop(statement, exits, depth);
    }
  }
}

export function slotGraph(thread: Thread): SlotGraph {
  const { slots, edges } = new Builder(thread);
  return { slots, edges };
}

/** The slots that each slot leads to. */
export function successors({ slots, edges }: SlotGraph): number[][] {
  const lists = slots.map((): number[] => []);
  for (const { from, to } of edges) lists[from].push(to);
  return lists;
}
