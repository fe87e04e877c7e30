// Numbers the groups of a `GroupedTopK` in the order in which they come.

import { Block } from '../runtime/arena.js';
import { canonicalKey } from '../support/keys.js';
import { runtime } from './kernel.js';

/** The id that `find` gives for a group that has none. The ids of groups count from 1. */
export const NO_GROUP = 0;

/** The table grows to take in an integer that is below this many times the number of groups, plus a few. */
const MAX_SPREAD = 16;
const MIN_SPREAD_LENGTH = 256;

function isIndex(group: unknown, length: number): group is number {
  return typeof group === 'number' && (group | 0) === group && group >= 0 && group < length;
}

/** Groups are compared as a Map's keys. Small whole numbers are looked up in a table, which is several times faster. */
export class GroupIds<G> {
  /** The group of each id. The first element stands for `NO_GROUP`. */
  readonly groups: G[] = [undefined as G];
  /** The 32-bit id of each integer below `tableLength`, and then `NO_GROUP`. It is in Wasm for the kernel to read. */
  readonly table: Block = new Block();
  tableLength = 0;
  /** The id of each group that is not an index of the table. */
  private others = new Map<G, number>();

  find(group: G): number {
    if (!isIndex(group, this.tableLength)) return this.others.get(group) ?? NO_GROUP;
    const at = this.wordOf(group);
    return runtime.words[at];
  }

  /** Gives a group the next id, and returns that. Precondition: it has none. */
  add(group: G): number {
    const id = this.groups.length;
    if (isIndex(group, MIN_SPREAD_LENGTH + MAX_SPREAD * id) && group >= this.tableLength) this.growTable(group);
    this.set(group, id);
    this.groups.push(canonicalKey(group));
    return id;
  }

  /** Forgets the groups from the id `end` on. */
  truncate(end: number): void {
    for (const group of this.groups.splice(end)) {
      if (isIndex(group, this.tableLength)) this.set(group, NO_GROUP);
      else this.others.delete(group);
    }
  }

  /** Returns the index of an integer's id in `runtime.words`, which must be read after this call. */
  private wordOf(index: number): number {
    return (runtime.locate(this.table) >>> 2) + index;
  }

  private set(group: G, id: number): void {
    if (isIndex(group, this.tableLength)) {
      const at = this.wordOf(group);
      runtime.words[at] = id;
    } else {
      this.others.set(group, id);
    }
  }

  private growTable(index: number): void {
    const words = 4 * Math.ceil(index / 2 + 1);
    const start = runtime.resize(this.table, 4 * words) >>> 2;
    runtime.words.fill(NO_GROUP, start + this.tableLength, start + words);
    this.tableLength = words - 1;
    const { others } = this;
    this.others = new Map();
    others.forEach((id, group) => this.set(group, id));
  }
}
