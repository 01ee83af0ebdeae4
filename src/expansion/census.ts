import type { Pool } from "../model/pool.js";

/** One state of one pool that can be produced. */
export interface State {
  readonly index: number;
  readonly pool: Pool;
  readonly values: readonly number[];
}

/** The states found so far, in order of discovery. */
export class Census {
  readonly states: State[] = [];
  private readonly byKey = new Map<string, State>();

  /** The state with these values, which is entered if it is new. */
  find(pool: Pool, values: readonly number[]): State {
    const key = `${pool.name} ${values.join()}`;
    let state = this.byKey.get(key);
    if (!state) {
      state = { index: this.states.length, pool, values };
      this.states.push(state);
      this.byKey.set(key, state);
    }
    return state;
  }
}
