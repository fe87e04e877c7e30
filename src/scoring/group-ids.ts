// Numbers the groups of a `GroupedTopK` in the order in which they come.

import { canonicalKey } from '../support/keys.js';

/** The id that `find` gives for a group that has none. The ids of groups count from 1. */
export const NO_GROUP = 0;

/** The table grows to take in an integer that is below this many times the number of groups, plus a few. */
const MAX_SPREAD = 8;
const MIN_TABLE_LENGTH = 256;

const NO_TABLE = /* @__PURE__ */ new Int32Array(0);

/** Groups are compared as a Map's keys. Small whole numbers are looked up in a table, which is several times faster. */
export class GroupIds<G> {
  /** The group of each id. The first element stands for `NO_GROUP`. */
  readonly groups: G[] = [undefined as G];
  private table = NO_TABLE;
  /** The id of each group that is not an index of `table`. */
  private others = new Map<G, number>();

  find(group: G): number {
    const { table } = this;
    return isIndex(group, table.length) ? table[group] : (this.others.get(group) ?? NO_GROUP);
  }

  /** Gives a group the next id, and returns that. Precondition: it has none. */
  add(group: G): number {
    const id = this.groups.length;
    if (isIndex(group, MIN_TABLE_LENGTH + MAX_SPREAD * id) && group >= this.table.length) this.growTable(group);
    this.set(group, id);
    this.groups.push(canonicalKey(group));
    return id;
  }

  /** Forgets the groups from the id `end` on. */
  truncate(end: number): void {
    for (const group of this.groups.splice(end)) {
      if (isIndex(group, this.table.length)) this.table[group] = NO_GROUP;
      else this.others.delete(group);
    }
  }

  private set(group: G, id: number): void {
    if (isIndex(group, this.table.length)) this.table[group] = id;
    else this.others.set(group, id);
  }

  private growTable(index: number): void {
    const { table, others } = this;
    this.table = new Int32Array(Math.max(2 * index, 16));
    this.table.set(table);
    this.others = new Map();
    others.forEach((id, group) => this.set(group, id));
  }
}

function isIndex(group: unknown, length: number): group is number {
  return typeof group === 'number' && (group | 0) === group && group >= 0 && group < length;
}
