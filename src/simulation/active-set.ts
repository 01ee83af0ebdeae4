import type { Channels } from "./channels.js";

/** A count that has been 0 at this many sweeps in a row is dropped. Dropping at once would make flickering ones costly. */
const PATIENCE = 12;

/** The counts that are, or lately were, above 0, and the channels that read only those. Few are, even in a large network. */
export class ActiveSet {
  readonly members: Int32Array;
  memberCount = 0;
  enabledCount = 0;

  /** Sweeps left before a count is dropped; 0 for one that is not a member. */
  private readonly grace: Uint8Array;

  constructor(
    private readonly channels: Channels,
    private readonly counts: Float64Array,
    readonly enabled: Int32Array = new Int32Array(channels.rate.length),
  ) {
    this.members = new Int32Array(channels.unit + 1);
    this.grace = new Uint8Array(channels.unit + 1);
    for (let count = 0; count <= channels.unit; count++) if (counts[count] > 0) this.admit(count);
  }

  /** Makes `count` a member. Returns whether it is a new one. */
  admit(count: number): boolean {
    const { grace, enabled } = this;
    if (grace[count] > 0) return false;
    grace[count] = PATIENCE;
    this.members[this.memberCount++] = count;
    const { first, second, users, usersFrom } = this.channels;
    for (let at = usersFrom[count]; at < usersFrom[count + 1]; at++) {
      const channel = users[at];
      if (grace[first[channel]] > 0 && grace[second[channel]] > 0) enabled[this.enabledCount++] = channel;
    }
    return true;
  }

  /** Drops the members that have been 0 for long, and their channels. */
  sweep(): void {
    const { grace, members, enabled, counts } = this;
    let kept = 0;
    for (let at = 0; at < this.memberCount; at++) {
      const count = members[at];
      grace[count] = counts[count] > 0 ? PATIENCE : grace[count] - 1;
      if (grace[count] > 0) members[kept++] = count;
    }
    if (kept === this.memberCount) return;
    this.memberCount = kept;
    const { first, second } = this.channels;
    kept = 0;
    for (let at = 0; at < this.enabledCount; at++) {
      const channel = enabled[at];
      if (grace[first[channel]] > 0 && grace[second[channel]] > 0) enabled[kept++] = channel;
    }
    this.enabledCount = kept;
  }
}
