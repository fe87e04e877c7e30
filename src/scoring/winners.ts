// Keeps the best k items of each of many streams, for `GroupedTopK`, `TopK` and `topKBy`.

import { MAX_SIZE, checkSize } from '../runtime/capacity.js';
import { runtime } from './kernel.js';
import { LongList } from './long-list.js';

/** Up to about this length, shifting a sorted list was measured to be as fast as the kernel's heap. */
const MAX_SHORT_LENGTH = 64;
/** A short list that is full moves to this many times its room. */
const GROWTH = 4;

/** The fields of a list's header. A long list has the complement of its index in `longLists` as its start. */
const START = 0;
const SIZE = 1;
const ROOM = 2;
const HEADER_LENGTH = 3;

/** Some lists end to end, each with its best item first. */
export interface Lists<T> {
  sizes: number[];
  items: T[];
  scores: number[];
}

/**
 * Lists of the k items with the highest scores so far. Of equal scores the earlier item wins. A list is known by its
 * id, which counts from 0. The methods do not validate their arguments.
 *
 * A list's **cutoff** is the score that another must beat to get in: its k-th best. While it has fewer than k items the
 * cutoff is NaN, so that `score <= cutoff` is false.
 *
 * The short lists lie side by side in two shared arrays, each sorted best first, and so need no object of their own. A
 * list that outgrows its room moves to the end of those arrays, and past `MAX_SHORT_LENGTH` it becomes a `LongList`.
 */
export class Winners<T> {
  private readonly k: number;
  private readonly headers: number[] = [];
  // The first element of each is unused. It tells the engine what kind of elements the array will hold.
  private readonly scores: number[] = [NaN];
  private readonly items: (T | undefined)[] = [undefined];
  private readonly longLists: LongList<T>[] = [];

  constructor(k: number) {
    // No list can reach a larger k, and this keeps it a small integer.
    this.k = Math.min(k, MAX_SIZE + 1) | 0;
  }

  /** Adds an empty list, and returns its id. */
  addList(): number {
    return this.headers.push(0, 0, 0) / HEADER_LENGTH - 1;
  }

  /** Removes all but the first `count` lists. Precondition: the others are empty. */
  truncate(count: number): void {
    this.headers.length = HEADER_LENGTH * count;
  }

  sizeOf(id: number): number {
    return this.headers[HEADER_LENGTH * id + SIZE];
  }

  cutoffOf(id: number): number {
    const { k } = this;
    if (k === 0) return Infinity;
    if (this.sizeOf(id) < k) return NaN;
    const start = this.startOf(id);
    return start < 0 ? this.longLists[~start].cutoff : this.scores[start + k - 1];
  }

  /** Returns the item that the next winner will evict. Precondition: the list has k items, and k is at least 1. */
  worstOf(id: number): T {
    const start = this.startOf(id);
    if (start >= 0) return this.items[start + this.k - 1] as T;
    const { items, worst } = this.longLists[~start];
    return items[worst];
  }

  /** Precondition: the list is not empty. */
  bestScoreOf(id: number): number {
    const start = this.startOf(id);
    if (start >= 0) return this.scores[start];
    const { scores } = this.longLists[~start];
    const best = scores.reduce((highest, score) => Math.max(highest, score));
    // 0 and -0 are equal, and only the ranking knows which came first.
    return best === 0 ? this.read(id, 1)[0][1] : best;
  }

  /** Returns the items of a list, best first, each with its score times `sign`. */
  read(id: number, sign: number): [item: T, score: number][] {
    const start = this.startOf(id);
    if (start < 0) {
      const { items, scores, selection } = this.longLists[~start];
      return Array.from(selection.ranked(), (slot) => [items[slot], sign * scores[slot]]);
    }
    const entries = new Array<[T, number]>(this.sizeOf(id));
    for (let rank = 0; rank < entries.length; rank++) {
      entries[rank] = [this.items[start + rank] as T, sign * this.scores[start + rank]];
    }
    return entries;
  }

  /** Returns the lists from the id `first` to before `end`. Unlike `read`, it makes no object for each item. */
  copyOut(first: number, end: number): Lists<T> {
    const lists: Lists<T> = { sizes: [], items: [], scores: [] };
    for (let id = first; id < end; id++) {
      const start = this.startOf(id);
      const size = this.sizeOf(id);
      const long = start < 0 ? this.longLists[~start] : undefined;
      const slots = long?.selection.ranked();
      const { items, scores } = long ?? { items: this.items, scores: this.scores };
      lists.sizes.push(size);
      for (let rank = 0; rank < size; rank++) {
        const slot = slots ? slots[rank] : start + rank;
        lists.items.push(items[slot] as T);
        lists.scores.push(scores[slot]);
      }
    }
    return lists;
  }

  /**
   * Keeps an item if its score beats the list's cutoff, and returns the new cutoff. If it throws for lack of memory,
   * nothing has changed. Precondition: the score is not NaN, and k is at least 1.
   */
  add(id: number, item: T, score: number): number {
    const { k, headers, scores, items } = this;
    const header = HEADER_LENGTH * id;
    const size = headers[header + SIZE];
    if (size < k) {
      if (size === headers[header + ROOM]) this.grow(id, size + 1);
      headers[header + SIZE] = size + 1;
    }
    const start = headers[header + START];
    if (start < 0) {
      const list = this.longLists[~start];
      list.add(item, score);
      return list.cutoff;
    }
    let place = start + size;
    if (size === k && score <= scores[--place]) return scores[place];
    for (; place > start && scores[place - 1] < score; place--) {
      scores[place] = scores[place - 1];
      items[place] = items[place - 1];
    }
    scores[place] = score;
    items[place] = item;
    return size + 1 < k ? NaN : scores[start + k - 1];
  }

  /** Allocates ahead, so that the next `count` calls of `add` for this list cannot run out of memory. */
  reserve(id: number, count: number): void {
    const needed = Math.min(this.sizeOf(id) + count, this.k);
    if (needed > this.headers[HEADER_LENGTH * id + ROOM]) this.grow(id, needed);
  }

  /** Frees the Wasm memory of the long lists at once, which would otherwise happen later. No other call may follow. */
  release(): void {
    for (const list of this.longLists) runtime.release(list.selection);
  }

  private startOf(id: number): number {
    return this.headers[HEADER_LENGTH * id + START];
  }

  /** Gives a list room for at least `needed` items. */
  private grow(id: number, needed: number): void {
    const { headers, scores, items } = this;
    const header = HEADER_LENGTH * id;
    if (needed > MAX_SHORT_LENGTH) return this.growLong(id, needed);
    const room = Math.min(Math.max(needed, GROWTH * headers[header + ROOM]), this.k, MAX_SHORT_LENGTH);
    const [start, size, end] = [headers[header + START], headers[header + SIZE], scores.length];
    checkSize(end + room);
    for (let rank = 0; rank < size; rank++) {
      scores.push(scores[start + rank]);
      items.push(items[start + rank]);
      items[start + rank] = undefined;
    }
    for (let rank = size; rank < room; rank++) {
      scores.push(NaN);
      items.push(undefined);
    }
    headers[header + START] = end;
    headers[header + ROOM] = room;
  }

  private growLong(id: number, needed: number): void {
    const header = HEADER_LENGTH * id;
    const start = this.startOf(id);
    const list = start < 0 ? this.longLists[~start] : new LongList<T>(this.k, needed);
    list.selection.reserve(needed);
    if (start >= 0) {
      for (const [item, score] of this.read(id, 1)) list.add(item, score);
      this.items.fill(undefined, start, start + this.sizeOf(id));
      this.headers[header + START] = ~(this.longLists.push(list) - 1);
    }
    this.headers[header + ROOM] = list.selection.capacity;
  }
}
