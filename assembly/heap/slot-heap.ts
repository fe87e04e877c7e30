import { MAX_BUCKETS } from './buckets';
import { Key } from './entry';
import { FRONT_ENTRIES } from './front';
import { Heap, mostStaleFor } from './heap';

/** What a write did. */
export const enum Outcome {
  Unchanged,
  Moved,
  Inserted,
  /** Nothing has changed: the owner must grow the heap or renew its stamps, and try again. */
  NotReady,
}

/**
 * A heap with at most one live entry per slot, and a cell per slot that names it: the decrease-key index.
 * An entry in a bucket is not looked for. It goes stale when its cell changes, and is dropped when it is next met.
 * Every other routine that takes a slot requires slot < slots.
 */
@unmanaged
export class SlotHeap extends Heap {
  /** Takes any slot from 0 up. */
  has(slot: i32): bool {
    return slot < this.slots && this.occupancy.has(slot);
  }

  /** Inserts or moves an entry; with `onlyIfBetter`, only towards the front. Constant time, amortized. */
  @inline put(slot: i32, priority: f64, onlyIfBetter: bool): Outcome {
    const cell = this.cells.at(slot);
    const key = Key.of(priority, this.flip);
    let outcome = Outcome.Inserted;
    if (this.stamp == 0) return Outcome.NotReady;
    if (!this.occupancy.has(slot)) {
      if (this.size == this.capacity) return Outcome.NotReady;
      this.occupancy.toggle(slot);
    } else {
      const present = Key.of(cell.priority, this.flip);
      if (onlyIfBetter ? key >= present : key == present) {
        if (!onlyIfBetter) cell.priority = priority; // The sign of a zero may differ.
        return Outcome.Unchanged;
      }
      this.withdraw(slot, this.mayBeInFront(present) ? this.front.indexOf(slot) : -1);
      outcome = Outcome.Moved;
    }
    cell.priority = priority;
    cell.stamp = this.stamp;
    this.push(key, slot);
    return outcome;
  }

  /** Constant time, amortized. Precondition: the slot is not vacant. */
  remove(slot: i32): void {
    const mayBeInFront = this.mayBeInFront(Key.of(this.cells.at(slot).priority, this.flip));
    this.withdraw(slot, mayBeInFront ? this.front.indexOf(slot) : -1);
    this.occupancy.toggle(slot);
  }

  /** Precondition: size > 0. */
  @inline popSlot(): i32 {
    const slot = this.pop().slot;
    this.occupancy.toggle(slot);
    return slot;
  }

  /** How many entries leave before that of `slot`. It makes one pass over the cells. Precondition: the slot is not vacant. */
  rankOf(slot: i32): i32 {
    const key = Key.of(this.cells.at(slot).priority, this.flip);
    const stamp = this.cells.at(slot).stamp;
    let rank = 0;
    for (let other = -1, left = this.size; left > 0; left--) {
      other = this.occupancy.next(other + 1);
      const cell = this.cells.at(other);
      rank += <i32>(Key.of(cell.priority, this.flip) < key + <i64>(cell.stamp < stamp));
    }
    return rank;
  }

  @inline mayBeInFront(key: i64): bool {
    return this.front.count > 0 && key <= this.front.at(0).key;
  }

  /** Takes out the entry of a slot, which is at `frontIndex` in the front or, for -1, in a bucket. */
  @inline withdraw(slot: i32, frontIndex: i32): void {
    this.cells.at(slot).stamp = 0;
    const size = --this.size;
    if (frontIndex >= 0) this.front.remove(frontIndex, 1);
    else if (++this.stale > min(mostStaleFor(this.capacity) - MAX_BUCKETS, 2 * size + FRONT_ENTRIES)) {
      // Starting early leaves a call for each bucket.
      this.sweep(mostStaleFor(this.capacity));
    }
  }

  /** Makes the entries anew from the cells, after the owner has written to those. Linear. */
  rebuild(): void {
    const next = this.stamp;
    const front = this.front;
    this.reset();
    this.stamp = next;
    if (this.hasBuckets) this.unsortFront();
    for (let slot = 0; slot < this.slots; slot++) {
      if (!this.occupancy.has(slot)) continue;
      const cell = this.cells.at(slot);
      const key = Key.of(cell.priority, this.flip);
      if (this.hasBuckets) this.buckets.pool.append(this.buckets.nearest).write(key, cell.stamp, slot);
      else front.siftIn(front.count++, key, cell.stamp, slot);
      this.size++;
    }
  }
}
