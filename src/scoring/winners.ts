// Keeps the best k items of each of many streams, for `GroupedTopK`, `TopK` and `topKBy`.

import { MAX_SIZE, checkSize } from '../runtime/capacity.js';
import { NO_ROOM, REJECTED, kernel, runtime } from './kernel.js';
import { Lists, type WinnerArray } from './lists.js';
import { transfer } from './transfer.js';

/**
 * Lists of the k items with the highest scores so far. The kernel ranks the scores, each with a slot, which is the
 * index of its item in `items`. A new item takes the slot of the one that it evicts.
 *
 * It starts with one list, whose id is 0. A list's cutoff is the score that another must beat to get in, and NaN while
 * it has fewer than k items. The methods do not validate their arguments, and one that throws has changed nothing.
 */
export class Winners<T> {
  readonly lists: Lists;
  readonly items: T[] = [];

  constructor(k: number) {
    this.lists = new Lists(k);
  }

  clear(): void {
    this.lists.clear();
    this.items.length = 0;
  }

  sizeOf(id: number): number {
    return kernel.sizeOfList(this.lists.locate(), id);
  }

  cutoffOf(id: number): number {
    return kernel.cutoffOf(this.lists.locate(), id);
  }

  /** Returns the item that the next winner will evict. Precondition: the list has k items, and k is at least 1. */
  worstOf(id: number): T {
    return this.items[kernel.worstSlotOf(this.lists.locate(), id)];
  }

  /** Returns the items of a list, best first, each with its score times `sign`. */
  read(id: number, sign: number): [item: T, score: number][] {
    const entries = new Array<[T, number]>(this.sizeOf(id));
    this.lists.locateWithTransfer(entries.length);
    kernel.copyList(this.lists.address, id, transfer.address);
    const { doubles, words } = runtime;
    for (let rank = 0, at = transfer.offset >>> 3; rank < entries.length; rank++, at += 2) {
      entries[rank] = [this.items[words[2 * at + 2]], sign * doubles[at]];
    }
    return entries;
  }

  /** Keeps an item if its score beats the list's cutoff. Precondition: the score is not NaN. */
  add(id: number, item: T, score: number): void {
    const { lists, items } = this;
    if (items.length === MAX_SIZE && Number.isNaN(this.cutoffOf(id))) checkSize(MAX_SIZE + 1);
    let slot: number;
    while ((slot = kernel.add(lists.locate(), id, score)) === NO_ROOM) lists.growPool();
    if (slot !== REJECTED) items[slot] = item;
  }

  /** Adds each of `winners` to its list, with the item at the same index. The winners of a list must lie together. */
  addAll(winners: WinnerArray, items: T[]): void {
    const { lists } = this;
    for (;;) {
      lists.locateWithTransfer(winners.length);
      runtime.doubles.set(winners.doubles, transfer.offset / 8);
      const newSlots = kernel.reserveAll(lists.address, transfer.address, winners.length);
      if (newSlots !== NO_ROOM) {
        checkSize(this.items.length + newSlots);
        break;
      }
      lists.growPool();
    }
    kernel.addAll(lists.address, transfer.address, winners.length);
    const { words } = runtime;
    for (let index = 0, at = (transfer.offset >>> 2) + 2; index < items.length; index++, at += 4) {
      const slot = words[at] | 0;
      if (slot !== REJECTED) this.items[slot] = items[index];
    }
  }

  /** Adds the winners of `other`, which may be this object. `idFor` gives the list here for each list there. */
  merge(other: Winners<T>, idFor: (id: number) => number): void {
    const winners = other.lists.copyAll(other.items.length, false);
    const items = other.items.map((_, index) => other.items[winners.slotAt(index)]);
    for (let index = 0; index < winners.length; index++) winners.setList(index, idFor(winners.listAt(index)));
    this.addAll(winners, items);
  }

  /** Frees the Wasm memory at once, which would otherwise happen later. No other call may follow. */
  release(): void {
    runtime.release(this.lists);
  }
}
