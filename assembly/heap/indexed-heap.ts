import { MAX_BUCKETS } from './buckets';
import { locateBucket, locateInFront } from './comparator';
import { Key } from './entry';
import { FRONT_ENTRIES } from './front';
import { Heap, mostStaleFor } from './heap';

/** What a write did. NOT_READY changes nothing: the owner must grow the heap, renew its stamps or peek, and try again. */
export const NOT_READY: i32 = -1;
export const UNCHANGED: i32 = 0;
export const MOVED: i32 = 1;
export const INSERTED: i32 = 2;

/**
 * A heap with at most one live entry per slot, and a cell per slot that names it: the decrease-key index.
 * An entry in a bucket is not looked for. It goes stale when its cell changes, and is dropped when it is next met.
 * Every other routine that takes a slot requires slot < slots.
 */
@unmanaged
export class IndexedHeap extends Heap {
  /** Takes any slot from 0 up. */
  has(slot: i32): bool {
    return slot < this.slots && this.occupancy.has(slot);
  }

  /** Inserts or moves an entry; with `onlyIfBetter`, only towards the front. Constant time, amortized. */
  @inline put(slot: i32, priority: f64, onlyIfBetter: bool): i32 {
    const cell = this.cells.at(slot);
    const key = Key.of(priority, this.flip);
    let outcome = INSERTED;
    if (this.stamp == 0) return NOT_READY;
    if (!this.occupancy.has(slot)) {
      if (this.size == this.capacity) return NOT_READY;
      this.occupancy.toggle(slot);
    } else {
      const present = Key.of(cell.priority, this.flip);
      if (onlyIfBetter ? key >= present : key == present) {
        if (!onlyIfBetter) cell.priority = priority; // The sign of a zero may differ.
        return UNCHANGED;
      }
      this.withdraw(slot, this.mayBeInFront(present) ? this.front.indexOf(slot) : -1);
      outcome = MOVED;
    }
    cell.priority = priority;
    cell.stamp = this.stamp;
    this.push(key, slot);
    return outcome;
  }

  /**
   * As `put`, by the comparator, with `tieBreak` for the cell's priority. It makes every comparison before it moves
   * anything. If one throws, the owner has only the cell's priority to put back.
   */
  putCompared(slot: i32, tieBreak: f64): i32 {
    const cells = this.cells;
    const cell = cells.at(slot);
    const front = this.front;
    const isNew = !this.occupancy.has(slot);
    if (this.stamp == 0 || (isNew && this.size == this.capacity)) return NOT_READY;
    // A newcomer must meet the comparator at least once, so that this call fails for a bad one and no later call does.
    if (isNew && this.size > 0 && this.hasBuckets && this.buckets.count == 1 && this.buckets.hasOpenFloor) {
      return NOT_READY;
    }
    if (!isNew) this.dissolveFloors(slot);
    cell.priority = tieBreak;

    const frontIndex = isNew ? -1 : front.indexOf(slot);
    const bucket = this.hasBuckets ? locateBucket(this.buckets, cells, slot) : 0;
    const isForFront = !this.hasBuckets || bucket == this.buckets.count;
    const index = isForFront ? locateInFront(front, front.count - <i32>(frontIndex >= 0), frontIndex, cells, slot) : 0;

    if (isNew) this.occupancy.toggle(slot);
    else this.withdraw(slot, frontIndex);
    const entry = isForFront ? front.openAt(index, front.count++) : this.buckets.pool.append(this.buckets.at(bucket));
    entry.write(0, (cell.stamp = this.takeStamp()), slot);
    this.size++;
    this.relieveFront();
    return isNew ? INSERTED : MOVED;
  }

  /** Compares nothing. Constant time, amortized. Precondition: the slot is not vacant. */
  remove(slot: i32): void {
    if (this.isCompared) this.dissolveFloors(slot);
    const mayBeInFront = this.isCompared || this.mayBeInFront(Key.of(this.cells.at(slot).priority, this.flip));
    this.withdraw(slot, mayBeInFront ? this.front.indexOf(slot) : -1);
    this.occupancy.toggle(slot);
  }

  /** Precondition: size > 0. */
  @inline popSlot(): i32 {
    const slot = this.pop().slot;
    this.occupancy.toggle(slot);
    return slot;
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

  /** A comparator can only be asked about live entries, so a floor goes before its entry changes. */
  dissolveFloors(slot: i32): void {
    if (!this.hasBuckets) return;
    const buckets = this.buckets;
    for (let index = buckets.count - 1; index >= 0; index--) {
      if (buckets.at(index).floorSlot != slot) continue;
      if (index == buckets.count - 1) this.unsortFront();
      else this.mergeBuckets(index);
    }
  }

  /** Makes the entries anew from the cells, after the owner has written to those. Linear; compares nothing. */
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
