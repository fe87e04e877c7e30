// Holds the groups of a `GroupedTopK`, and adds batches to them, all or nothing.

import type { NumberArray } from '../support/numbers.js';
import { GroupIds, NO_GROUP } from './group-ids.js';
import { PIECE_ROWS, kernel, runtime } from './kernel.js';
import { Lists, type WinnerArray } from './lists.js';
import { badScore, signOf, type Request } from './options.js';
import { copyToWindow } from './transfer.js';
import { Winners } from './winners.js';

/** The typed arrays whose elements the kernel can look up in the table of ids. */
const INTEGER_ARRAY = /^(Int|Uint)/;

function isIntegerArray(groups: ArrayLike<unknown>): groups is Int32Array {
  return ArrayBuffer.isView(groups) && INTEGER_ARRAY.test((groups as Int32Array)[Symbol.toStringTag]);
}

/** The rows of one call of `addMany`. */
export interface Rows<G> {
  groups: ArrayLike<G>;
  scores: NumberArray;
}

/**
 * A list of winners for each group, under the group's id. The list of `NO_GROUP` stays empty. Scores are multiplied by
 * their sign before they are kept. The methods do not validate their arguments, and one that throws has changed
 * nothing.
 */
export class Groups<G, T> {
  readonly ids = new GroupIds<G>();
  readonly winners: Winners<T>;

  constructor(k: number) {
    this.winners = new Winners(k);
  }

  /** The id that the next new group will get. */
  get end(): number {
    return this.ids.groups.length;
  }

  /** Returns the id of a group, and adds the group if it is new. */
  idOf(group: G): number {
    return this.ids.find(group) || this.addGroup(group);
  }

  /** Precondition: the score is not NaN. */
  add(group: G, item: T, score: number): void {
    const { end } = this;
    try {
      this.winners.add(this.idOf(group), item, score);
    } catch (error) {
      this.truncate(end);
      throw error;
    }
  }

  /** Adds the first `count` groups of `other`, which may be this object. Its further groups must be empty. */
  merge(other: Groups<G, T>, count: number): void {
    const { end } = this;
    try {
      const ids = other.ids.groups.slice(1, 1 + count).map((group) => this.idOf(group));
      this.winners.merge(other.winners, (id) => ids[id - 1]);
    } catch (error) {
      this.truncate(end);
      throw error;
    }
  }

  /** Finds the winners of the rows among themselves, and adds those once `itemAt` has given an item for each. */
  addBatch(request: Request, rows: Rows<G>, itemAt: (index: number) => T): void {
    const { end } = this;
    try {
      const winners = this.winnersOf(request, rows);
      const items = new Array<T>(winners.length);
      for (let index = 0; index < items.length; index++) items[index] = itemAt(winners.slotAt(index));
      this.winners.addAll(winners, items);
    } catch (error) {
      this.truncate(end);
      throw error;
    }
  }

  /** Frees the Wasm memory at once, which would otherwise happen later. No other call may follow. */
  release(): void {
    this.winners.release();
    runtime.release(this.ids.table);
  }

  private addGroup(group: G): number {
    const { lists } = this.winners;
    lists.reserveLists(this.end + 1);
    this.ids.add(group);
    return kernel.addList(lists.locate());
  }

  /** Removes the groups from the id `end` on. Precondition: they are empty. */
  private truncate(end: number): void {
    this.ids.truncate(end);
    kernel.truncate(this.winners.lists.locate(), end);
  }

  /** Returns the best k rows of each group that beat its cutoff, with the row as the slot. It adds the new groups. */
  private winnersOf(request: Request, rows: Rows<G>): WinnerArray {
    const { lists } = this.winners;
    const batch = new Lists(request.k);
    const ids = new Int32Array(Math.min(rows.scores.length, PIECE_ROWS));
    const areIntegers = isIntegerArray(rows.groups);
    try {
      let count: number;
      try {
        for (let first = 0; first < rows.scores.length; first += PIECE_ROWS) {
          const length = Math.min(rows.scores.length - first, PIECE_ROWS);
          this.writeIds(rows, areIntegers, first, length, ids);
          this.readPiece(request, rows.scores, first, length, batch);
        }
      } finally {
        runtime.locateAll([lists, batch]);
        count = kernel.endBatch(lists.address, batch.address);
      }
      return batch.copyAll(count, true);
    } finally {
      runtime.release(batch);
    }
  }

  /**
   * Writes the ids of the groups of `length` rows from `first` on to the kernel's window. A new group is added, unless
   * its score is NaN. `ids` is scratch space.
   */
  private writeIds(
    { groups, scores }: Rows<G>,
    areIntegers: boolean,
    first: number,
    length: number,
    ids: Int32Array,
  ): void {
    const at = kernel.pieceIds() >>> 2;
    const { table, tableLength } = this.ids;
    if (areIntegers && tableLength > 0) {
      const address = runtime.locate(table);
      runtime.words.set((groups as unknown as Int32Array).subarray(first, first + length), at);
      if (kernel.lookUpIds(address, tableLength, length)) return;
      ids.set(runtime.words.subarray(at, at + length));
    } else {
      ids.fill(NO_GROUP);
    }
    for (let position = 0; position < length; position++) {
      if (ids[position] !== NO_GROUP) continue;
      const group = groups[first + position];
      ids[position] =
        this.ids.find(group) || (Number.isNaN(scores[first + position]) ? NO_GROUP : this.addGroup(group));
    }
    runtime.words.set(ids, at);
  }

  /** Has the kernel add the candidates among `length` rows from `first` on to `batch`. Their ids are in the window. */
  private readPiece(request: Request, scores: NumberArray, first: number, length: number, batch: Lists): void {
    const { lists } = this.winners;
    const isFloat32 = scores instanceof Float32Array;
    copyToWindow(scores.subarray(first, first + length), isFloat32);
    batch.reserveLists(Math.min(kernel.countOf(batch.locate()) + length, this.end));
    const [sign, skipsNaN] = [signOf(request), +(request.nan === 'skip')];
    for (let done = 0; ; batch.growPool()) {
      runtime.locateAll([lists, batch]);
      done = kernel.readRows(+isFloat32, lists.address, batch.address, done, length, first, sign, skipsNaN);
      if (done === length) return;
      // The score is read from the window, since another thread may have changed the user's array.
      const score = isFloat32 ? runtime.floats[2 * runtime.window + done] : runtime.doubles[runtime.window + done];
      if (Number.isNaN(score)) throw badScore(request.method, `scores[${first + done}]`, NaN);
    }
  }
}
