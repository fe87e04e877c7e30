// SlotHeap, a heap whose entries are updated and deleted by slot.

import { MAX_BUCKETS } from './buckets';
import { Key } from './entry';
import { FRONT_ENTRIES } from './front';
import { Heap, maxStaleFor } from './heap';

/** Fewer writes in a row than this never defer the ordering. The number was chosen by benchmark. */
const MIN_DEFERRING_WRITES: i32 = 16;
/** A larger heap does not defer its ordering, since the next read would take more than a few milliseconds. */
const MAX_DEFERRED_SIZE: i32 = 1 << 18;

/** What a write did. */
export const enum Outcome {
  Unchanged,
  /** The slot had an entry, whose priority has changed. */
  Updated,
  Inserted,
  /** Nothing has changed: the owner must grow the heap or renew its stamps, and try again. */
  NotReady,
}

/** An `Outcome` fits in this many bits, so one integer can hold it below a slot. */
export const OUTCOME_BITS: i32 = 2;
export const OUTCOME_MASK: i32 = 3;

/**
 * Each slot has at most one live entry, and a state that holds that entry's priority and stamp. An update or a delete
 * does not search the buckets for the old entry. Changing the state makes that entry stale, and it is dropped when it
 * is next met. A long run of updates with no read between them changes only the states; see `Heap.isDeferred`.
 *
 * Precondition of every method but `has` that takes a slot: slot < slots.
 */
@unmanaged
export class SlotHeap extends Heap {
  /** Whether `slot` has an entry. It may be any number from 0 up. */
  has(slot: i32): bool {
    return slot < this.slots && this.occupancy.has(slot);
  }

  /**
   * Inserts an entry or changes its priority. With `onlyIfBetter`, a priority that is not strictly better is ignored.
   * Constant time, amortized.
   */
  @inline put(slot: i32, priority: f64, onlyIfBetter: bool): Outcome {
    const state = this.states.at(slot);
    const key = Key.of(priority, this.orderMask);
    let outcome = Outcome.Inserted;
    if (this.stamp == 0) return Outcome.NotReady;
    if (!this.occupancy.has(slot)) {
      if (this.size == this.capacity) return Outcome.NotReady;
      this.occupancy.toggle(slot);
    } else {
      const present = Key.of(state.priority, this.orderMask);
      if (onlyIfBetter ? key >= present : key == present) {
        if (!onlyIfBetter) state.priority = priority; // 0 and -0 have the same key, but can be told apart.
        return Outcome.Unchanged;
      }
      this.removeEntry(slot, present);
      outcome = Outcome.Updated;
    }
    state.priority = priority;
    state.stamp = this.stamp;
    if (this.isDeferred) {
      this.takeStamp();
      if (++this.size > MAX_DEFERRED_SIZE) this.rebuild();
    } else {
      this.push(key, slot);
    }
    return outcome;
  }

  /** Removes the entry of a slot. Constant time, amortized. Precondition: the slot is occupied. */
  remove(slot: i32): void {
    this.removeEntry(slot, Key.of(this.states.at(slot).priority, this.orderMask));
    this.occupancy.toggle(slot);
  }

  /** Precondition: size > 0. */
  @inline popSlot(): i32 {
    const slot = this.pop().slot;
    this.occupancy.toggle(slot);
    return slot;
  }

  /**
   * Returns how many entries leave before that of `slot`, in one pass over the states. Precondition: the slot is
   * occupied.
   */
  rankOf(slot: i32): i32 {
    const key = Key.of(this.states.at(slot).priority, this.orderMask);
    const stamp = this.states.at(slot).stamp;
    let rank = 0;
    for (let other = -1, left = this.size; left > 0; left--) {
      other = this.occupancy.next(other + 1);
      const state = this.states.at(other);
      // This is the comparison of `Entry.isBefore`, which has no branch.
      rank += <i32>(Key.of(state.priority, this.orderMask) < key + <i64>(state.stamp < stamp));
    }
    return rank;
  }

  /**
   * Removes the entry of a slot, which has this key. An entry in the front is taken out, and one in a bucket becomes
   * stale. The slot stays marked as occupied.
   */
  @inline removeEntry(slot: i32, key: i64): void {
    const size = --this.size;
    if (this.isDeferred) return;
    if (this.isWorthDeferring) return this.defer();
    this.states.at(slot).stamp = 0;
    const front = this.front;
    const frontIndex = front.count > 0 && key <= front.at(0).key ? front.indexOf(slot) : -1;
    if (frontIndex >= 0) {
      front.remove(frontIndex, 1);
    } else if (++this.stale > min(maxStaleFor(this.capacity) - MAX_BUCKETS, 2 * size + FRONT_ENTRIES)) {
      // Sweeping starts MAX_BUCKETS entries before the hard limit, so that each call has to sweep only one bucket.
      this.sweep(maxStaleFor(this.capacity));
    }
  }

  /** Whether the writes since the last read are so many that they have paid for a `rebuild`. */
  @inline get isWorthDeferring(): bool {
    const writes = abs(this.stamp - this.stampAtRead);
    return writes > (this.size >> 1) + (this.slots >> 5) + MIN_DEFERRING_WRITES && this.size < MAX_DEFERRED_SIZE;
  }
}
