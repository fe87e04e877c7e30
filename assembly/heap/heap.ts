// The heap on which every binary is built. SlotHeap adds updates and deletes to it, and IdHeap adds arbitrary ids.

import { DEBUG, INDEXED } from '../features';
import { Buckets, MAX_BUCKETS } from './buckets';
import { STATE_BYTES, SlotState, Occupancy } from './slot-state';
import { Entry, Key } from './entry';
import { FRONT_BYTES, FRONT_ENTRIES, Front } from './front';
import { partition } from './partition';
import { Pivot } from './pivot';
import { Bucket, CHUNK_ENTRIES } from './pool';
import { rankSort } from './rank-sort';

/**
 * The flags of `Heap.init`. With MAX_ORDER the highest priority leaves first, and with LIFO the newest of equal ones.
 */
export const MAX_ORDER: i32 = 1;
export const LIFO: i32 = 2;

/** A heap that is being filled from empty stops sorting above this size, until its front is first read. */
const EAGER_ENTRIES: i32 = 4;

/** The states of more slots than this are probably not in the cache. */
const CACHED_STATES: i32 = 65536;

const FRONT_AT: usize = (offsetof<Heap>() + 15) & ~15;
const BUCKETS_AT: usize = FRONT_AT + FRONT_BYTES;

/**
 * The most stale entries that a heap may hold, about three eighths of its capacity. A higher limit would mean fewer
 * sweeps, but more bytes per entry.
 */
export function maxStaleFor(capacity: i32): i32 {
  return (capacity >> 3) * 3 + MAX_BUCKETS;
}

/** How many entries, live and stale, the buckets need room for. */
function storedFor(capacity: i32): i32 {
  return INDEXED ? capacity + maxStaleFor(capacity) + 1 : capacity;
}

function statesAtFor(capacity: i32): usize {
  if (capacity <= FRONT_ENTRIES) return FRONT_AT + Front.bytesFor(capacity);
  return (BUCKETS_AT + Buckets.bytesFor(storedFor(capacity)) + 15) & ~15;
}

/**
 * A quickheap (Navarro and Paredes). Only the entries that leave next are kept sorted, in the front. The rest lie
 * unsorted in buckets between pivots. When the front is empty, the nearest bucket is split, as in quicksort, until a
 * piece is small enough to sort.
 *
 *     | header | front | buckets (if the front cannot hold the capacity) | states | occupancy |
 *
 * Invariant: every entry of the front precedes every entry of the nearest bucket, and so on to bucket 0. check.ts
 * states it in full.
 *
 * An entry is "stale" if its slot has since been updated or deleted, and "live" otherwise. Only an INDEXED binary has
 * states and stale entries. The heap holds offsets and no pointers, so it may be copied anywhere between calls.
 */
@unmanaged
export class Heap {
  /** The order, as `Key.of` takes it: 0 if the lowest priority leaves first, and -1 if the highest does. */
  orderMask: i64;
  /** The number of live entries. */
  size: i32;
  capacity: i32;
  /** The next stamp, or 0 when all are used up. Stamps rise to 0 for FIFO ties and fall to 0 for LIFO ties. */
  stamp: i32;
  /** What each write adds to `stamp`: 1 for FIFO ties, and -1 for LIFO ties. */
  stampStep: i32;
  /** The number of stale entries, all of which are in buckets. */
  stale: i32;
  /** The number of states. Every slot is below it. */
  slots: i32;
  /** This and `occupancyAt` are byte offsets from the start of the heap. */
  statesAt: usize;
  occupancyAt: usize;
  /** The size of the whole heap in bytes, without a hash index. */
  bytes: usize;
  /** The place in the pool that `nextInOrder` reads next. */
  readCursor: usize;
  /** The value of `stamp` at the last refill, which shows whether anything has been pushed since. */
  stampAtRefill: i32;
  /** The value of `stamp` when the front was last read or rebuilt. Only an INDEXED binary keeps it. */
  stampAtRead: i32;
  /** Whether the entries have been dropped, and the states alone hold the heap. The next read rebuilds the entries. */
  isDeferred: bool;
  /** Whether the front has not been read since the heap was last empty. */
  isFilling: bool;
  /** The index of the bucket whose stale entries were dropped last. */
  lastSweptBucket: u8;
  /** Whether a `HashIndex` follows the states. */
  isHashed: bool;

  static bytesFor(capacity: i32, slots: i32): usize {
    return (statesAtFor(capacity) + <usize>slots * STATE_BYTES + Occupancy.bytesFor(slots) + 15) & ~15;
  }

  @inline get front(): Front {
    return changetype<Front>(changetype<usize>(this) + FRONT_AT);
  }

  @inline get hasBuckets(): bool {
    return this.capacity > FRONT_ENTRIES;
  }

  /** Precondition: hasBuckets. */
  @inline get buckets(): Buckets {
    return changetype<Buckets>(changetype<usize>(this) + BUCKETS_AT);
  }

  @inline get states(): SlotState {
    return changetype<SlotState>(changetype<usize>(this) + this.statesAt);
  }

  @inline get occupancy(): Occupancy {
    return changetype<Occupancy>(changetype<usize>(this) + this.occupancyAt);
  }

  @inline get stampsLeft(): i32 {
    return abs(this.stamp);
  }

  @inline get firstStamp(): i32 {
    return -this.stampStep * i32.MAX_VALUE;
  }

  /** Makes an empty heap with no capacity. */
  init(flags: i32): void {
    memory.fill(changetype<usize>(this), 0, statesAtFor(0));
    this.front.sentinel = i64.MAX_VALUE;
    this.orderMask = flags & MAX_ORDER ? -1 : 0;
    this.stampStep = flags & LIFO ? -1 : 1;
    this.stamp = this.stampAtRead = this.firstStamp;
  }

  @inline layOutStates(capacity: i32, slots: i32): void {
    this.statesAt = statesAtFor(capacity);
    this.occupancyAt = this.statesAt + <usize>slots * STATE_BYTES;
    this.bytes = Heap.bytesFor(capacity, slots);
  }

  /**
   * Raises the capacity and the number of slots. Precondition: neither shrinks, and the heap owns
   * `bytesFor(capacity, slots)` bytes.
   */
  grow(capacity: i32, slots: i32): void {
    const hadBuckets = this.hasBuckets;
    if (INDEXED) {
      const states = changetype<usize>(this.states);
      const occupancy = changetype<usize>(this.occupancy);
      const known = Occupancy.bytesFor(this.slots);
      this.layOutStates(capacity, slots);
      memory.copy(changetype<usize>(this.occupancy), occupancy, known);
      memory.fill(changetype<usize>(this.occupancy) + known, 0, Occupancy.bytesFor(slots) - known);
      memory.copy(changetype<usize>(this.states), states, <usize>this.slots * STATE_BYTES);
      this.slots = slots;
    }
    this.capacity = capacity;
    if (!this.hasBuckets) return;
    if (!hadBuckets) this.buckets.reset();
    this.buckets.grow(storedFor(capacity));
    this.spillIfFrontIsFull();
  }

  /** Forgets every entry. It leaves the states alone. */
  reset(): void {
    this.size = this.stale = this.front.count = 0;
    this.stamp = this.firstStamp;
    this.isDeferred = false;
    if (this.hasBuckets) this.buckets.reset();
  }

  /** Drops the entries, and keeps the states. Precondition: INDEXED. */
  defer(): void {
    this.stale = this.front.count = 0;
    this.isDeferred = true;
    if (this.hasBuckets) this.buckets.reset();
  }

  /** Makes an entry for each occupied state. Linear time. Precondition: isDeferred. */
  rebuild(): void {
    const front = this.front;
    this.isDeferred = false;
    this.stampAtRead = this.stamp;
    if (this.hasBuckets) this.unsortFront();
    for (let slot = -1, left = this.size; left > 0; left--) {
      slot = this.occupancy.next(slot + 1);
      const state = this.states.at(slot);
      const key = Key.of(state.priority, this.orderMask);
      if (this.hasBuckets) this.buckets.pool.append(this.buckets.nearest).write(key, state.stamp, slot);
      else front.siftIn(front.count++, key, state.stamp, slot);
    }
  }

  /** Precondition: a stamp is left. */
  @inline takeStamp(): i32 {
    const stamp = this.stamp;
    if (DEBUG) assert(stamp != 0, 'a stamp is left');
    this.stamp = stamp + this.stampStep;
    return stamp;
  }

  /** Adds an entry with the next stamp. Constant time, amortized. Precondition: size < capacity, a stamp is left. */
  @inline push(key: i64, slot: i32): void {
    const stamp = this.takeStamp();
    this.size++;
    if (this.hasBuckets) {
      const buckets = this.buckets;
      const index = buckets.locate(this.lastKeyAhead(key));
      if (index < buckets.count) {
        const bucket = buckets.at(index);
        buckets.pool.append(bucket).write(key, stamp, slot);
        if (INDEXED && bucket.size > buckets.maxBucketSize && buckets.count < buckets.limit) this.split(index);
        return;
      }
    }
    this.pushFront(key, stamp, slot);
  }

  /**
   * Returns the highest key whose entries leave before a new entry with `key`. A new entry loses every tie under FIFO
   * and wins every tie under LIFO, so that is `key` or `key - 1`, and no stamps have to be compared. The shift turns a
   * `stampStep` of 1 into 0, and leaves -1 as it is.
   */
  @inline lastKeyAhead(key: i64): i64 {
    return key + <i64>(this.stampStep >> 1);
  }

  pushFront(key: i64, stamp: i32, slot: i32): void {
    const front = this.front;
    if (this.size == 1) this.isFilling = true;
    front.siftPast(this.lastKeyAhead(key)).write(key, stamp, slot);
    if (this.isFilling && front.count > EAGER_ENTRIES && this.hasBuckets) this.unsortFront();
    else this.spillIfFrontIsFull();
  }

  /**
   * Returns the entry that leaves next, which is valid until the next change. Logarithmic time, amortized and expected.
   * Precondition: size > 0.
   */
  @inline peek(): Entry {
    if (INDEXED) this.stampAtRead = this.stamp;
    if (this.front.count == 0) this.refill();
    return this.front.ranked(0);
  }

  /** Like `peek`, but it also removes the entry. */
  @inline pop(): Entry {
    const entry = this.peek();
    this.front.count--;
    this.size--;
    return entry;
  }

  /**
   * Keeps a place free in the front for the next push. A heap without buckets needs none, since its front is full only
   * when the heap is.
   */
  @inline spillIfFrontIsFull(): void {
    if (this.front.count >= FRONT_ENTRIES && this.hasBuckets) this.spill(FRONT_ENTRIES / 2);
  }

  /** Merges two buckets if their number is at its limit, so that one can be added. */
  makeRoomForBucket(): void {
    const buckets = this.buckets;
    if (buckets.count == buckets.limit) this.mergeBuckets(buckets.cheapestMerge());
  }

  @inline addBucket(): Bucket {
    this.makeRoomForBucket();
    return this.buckets.add();
  }

  mergeBuckets(index: i32): void {
    this.stale -= this.buckets.merge(index, this.states);
  }

  /** Moves the worst `count` entries of the front to a new bucket. Precondition: count > 0. */
  spill(count: i32): void {
    const buckets = this.buckets;
    const bucket = this.addBucket();
    const floor = this.front.at(count - 1);
    buckets.setFloor(buckets.count - 1, floor.key);
    buckets.pool.initBucket(bucket);
    this.copyFront(count, bucket);
    this.front.remove(0, count);
  }

  /** Appends the worst `count` entries of the front to `bucket`, best first. */
  copyFront(count: i32, bucket: Bucket): void {
    while (count > 0) this.buckets.pool.append(bucket).bits = this.front.at(--count).bits;
  }

  /** Empties the front into the nearest bucket, and opens that bucket's floor. */
  unsortFront(): void {
    const buckets = this.buckets;
    if (buckets.count == 0) {
      buckets.pool.initBucket(buckets.add());
    } else {
      buckets.drop();
      buckets.add();
    }
    this.copyFront(this.front.count, buckets.nearest);
    this.front.count = 0;
  }

  /**
   * Splits the nearest bucket until it is one chunk, called the leaf, and sorts that into the front. Precondition: the
   * front is empty, and the heap is not.
   */
  refill(): void {
    const buckets = this.buckets;
    const pool = buckets.pool;
    const front = this.front;
    if (INDEXED && this.isDeferred) this.rebuild();
    if (front.count > 0) return;
    // The leaf's states must be read if any entry may be stale. Reading them in one loop also overlaps their cache
    // misses. In a large heap that pays even with nothing stale if pushes come between the pops, because those tend to
    // reuse the popped slots.
    const readsStates = this.stale > 0 || (this.slots > CACHED_STATES && this.stamp != this.stampAtRefill);
    this.stampAtRefill = this.stamp;
    this.isFilling = false;
    do {
      while (buckets.nearest.size >= CHUNK_ENTRIES) this.splitNearest();
      const leaf = buckets.nearest;
      const entries = pool.entryAt(leaf.head);
      rankSort(front, entries, leaf.size, readsStates ? this.states : null, this.stampStep < 0);
      this.stale -= leaf.size - front.count;
      pool.release(leaf.head);
      buckets.drop();
    } while (front.count == 0);
  }

  @inline splitNearest(): void {
    this.makeRoomForBucket();
    this.split(this.buckets.count - 1);
  }

  /** Divides a bucket around a sampled pivot. Precondition: buckets.count < buckets.limit. */
  split(index: i32): void {
    const buckets = this.buckets;
    const far = buckets.at(index);
    const pivot = Pivot.of(buckets, far);
    partition(buckets.pool, far, buckets.divide(index, pivot.key), pivot);
  }

  /**
   * Drops the stale entries of the next bucket in rotation, and of further buckets while more than `maxLeft` remain.
   */
  sweep(maxLeft: i32): void {
    const buckets = this.buckets;
    do {
      this.lastSweptBucket = <u8>((this.lastSweptBucket + 1) % buckets.count);
      this.stale -= buckets.pool.sweep(buckets.at(this.lastSweptBucket), this.states);
    } while (this.stale > maxLeft);
  }
}
