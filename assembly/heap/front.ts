// The front of a heap: the short sorted array from which entries are popped.

import { ENTRY_BYTES, Entry } from './entry';

/**
 * The capacity of the front. It exceeds that of a chunk, since a refill moves a whole one-chunk bucket into the front.
 */
export const FRONT_ENTRIES: i32 = 64;
const HEADER_BYTES: usize = ENTRY_BYTES;
export const FRONT_BYTES: usize = HEADER_BYTES + <usize>FRONT_ENTRIES * ENTRY_BYTES;

/** The entries that leave next, sorted with the best last, so that a pop moves nothing. None is stale. */
@unmanaged
export class Front {
  /** Holds i64.MAX_VALUE where the key of entry -1 would be, so that a sift needs no bounds check. */
  sentinel: i64;
  count: i32;

  @inline static bytesFor(entries: i32): usize {
    return HEADER_BYTES + <usize>min(entries, FRONT_ENTRIES) * ENTRY_BYTES;
  }

  @inline at(index: i32): Entry {
    return changetype<Entry>(changetype<usize>(this) + HEADER_BYTES).plus(index);
  }

  /** The entry of this rank, where rank 0 leaves next. */
  @inline ranked(rank: i32): Entry {
    return this.at(this.count - 1 - rank);
  }

  /**
   * Inserts an entry in order among the first `count`, searching from the best end. It does not change `this.count`.
   * Precondition: there is room.
   */
  @inline siftIn(count: i32, key: i64, stamp: i32, slot: i32): void {
    let ahead = this.at(count - 1);
    for (; ahead.key < key || (ahead.key == key && ahead.stamp < stamp); ahead = ahead.plus(-1)) {
      ahead.plus(1).bits = ahead.bits;
    }
    ahead.plus(1).write(key, stamp, slot);
  }

  /**
   * Adds one to the count, and shifts up the entries whose keys are at most `key`. Returns the gap, for the caller to
   * fill.
   */
  @inline siftPast(key: i64): Entry {
    let ahead = this.at(this.count++ - 1);
    for (; ahead.key <= key; ahead = ahead.plus(-1)) ahead.plus(1).bits = ahead.bits;
    return ahead.plus(1);
  }

  /** Returns the index of the entry of `slot`, or -1 if it is not in the front. */
  indexOf(slot: i32): i32 {
    let index = this.count - 1;
    while (index >= 0 && this.at(index).slot != slot) index--;
    return index;
  }

  /** Removes `count` entries from `index` on. */
  remove(index: i32, count: i32): void {
    const left = (this.count -= count);
    for (; index < left; index++) this.at(index).bits = this.at(index + count).bits;
  }
}
