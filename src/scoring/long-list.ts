// Keeps the best k items of a stream once they are too many to keep sorted.

import { kernel } from './kernel.js';
import { Selection } from './selection.js';

/**
 * A long list of `Winners`. The items stay in JavaScript, and a selection in the kernel ranks their slots, which are
 * their indexes in `items` and `scores`. A new item takes the slot of the one that it evicts.
 */
export class LongList<T> {
  readonly items: T[] = [];
  readonly scores: number[] = [];
  /** The slot of the worst item once there are k, and -1 until then. */
  worst = -1;
  readonly selection = new Selection();

  /** Makes an empty list with room for `room` items. Precondition: k is at least 1. */
  constructor(k: number, room: number) {
    this.selection.reset(k, NaN, room);
  }

  get cutoff(): number {
    return this.worst < 0 ? NaN : this.scores[this.worst];
  }

  /** Keeps an item if its score beats the cutoff. Precondition: the selection has room. */
  add(item: T, score: number): void {
    if (score <= this.cutoff) return;
    const slot = this.worst < 0 ? this.items.length : this.worst;
    this.worst = kernel.keep(this.selection.locate(), score, slot);
    this.items[slot] = item;
    this.scores[slot] = score;
  }
}
