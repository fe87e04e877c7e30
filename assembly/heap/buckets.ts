// The unsorted part of a heap: its buckets, and the keys that separate them.

import { SlotState } from './slot-state';
import { LOWEST_KEY } from './entry';
import { Bucket, CHUNK_ENTRIES, Pool } from './pool';

export const MAX_BUCKETS: i32 = 31;
/**
 * `locate` compares floors in groups of this many. There is one floor more than `MAX_BUCKETS`, so that it always meets
 * an unused one.
 */
const FLOOR_GROUP: i32 = 8;
/**
 * The chunks needed beyond the full ones and the last one of each bucket: one for the set-aside entries, and three
 * while entries are being moved between buckets.
 */
const SPARE_CHUNKS: i32 = 4;
/** Splitting a bucket of this many entries takes well under a millisecond. */
const QUICKLY_SPLIT_ENTRIES: i32 = 131072;

const FLOORS_AT: usize = 16;
const LIFTED_AT: usize = FLOORS_AT + <usize>(MAX_BUCKETS + 1) * sizeof<i64>();
const BUCKETS_AT: usize = LIFTED_AT + offsetof<Bucket>();
const POOL_AT: usize = BUCKETS_AT + <usize>MAX_BUCKETS * offsetof<Bucket>();

/**
 * The most buckets that a heap of `entries` may have. It is twice the number of halvings from `entries` down to one
 * chunk, so that buckets rarely have to be merged.
 */
function limitFor(entries: i32): i32 {
  return min(MAX_BUCKETS, 2 * max(2, clz(CHUNK_ENTRIES) - clz(entries)));
}

function chunksFor(entries: i32): i32 {
  return entries / CHUNK_ENTRIES + limitFor(entries) + SPARE_CHUNKS;
}

/**
 * A stack of buckets. The farthest from the front is at index 0, and the nearest is on top.
 *
 *     | header | floor keys | setAside | buckets | pool |
 *
 * The floor of a bucket is a lower bound on its keys, and an upper bound on the keys of all nearer buckets. The floor
 * of the nearest bucket may be "open" (LOWEST_KEY), so that the bucket also takes what would go to the front. Unused
 * floors are open too.
 */
@unmanaged
export class Buckets {
  count: i32;
  /** The most buckets that there may be at the present capacity. */
  limit: i32;
  /** A push splits a bucket that outgrows this size, so that no later call has to go over most of the heap. */
  maxBucketSize: i32;
  /** The state of the random number generator that samples pivots. */
  random: u32;

  /** The bytes needed for `entries` entries, stale ones included, however they are spread over the buckets. */
  @inline static bytesFor(entries: i32): usize {
    return POOL_AT + Pool.bytesFor(chunksFor(entries));
  }

  @inline get pool(): Pool {
    return changetype<Pool>(changetype<usize>(this) + POOL_AT);
  }

  /** The bucket in which `beginOrderedRead` keeps entries in order. It is not part of the stack. */
  @inline get setAside(): Bucket {
    return changetype<Bucket>(changetype<usize>(this) + LIFTED_AT);
  }

  @inline at(index: i32): Bucket {
    return changetype<Bucket>(changetype<usize>(this) + BUCKETS_AT + <usize>index * offsetof<Bucket>());
  }

  @inline get nearest(): Bucket {
    return this.at(this.count - 1);
  }

  @inline get hasOpenFloor(): bool {
    return this.count > 0 && this.floorKey(this.count - 1) == LOWEST_KEY;
  }

  @inline floorKey(index: i32): i64 {
    return load<i64>(changetype<usize>(this) + <usize>index * sizeof<i64>(), FLOORS_AT);
  }

  @inline setFloor(index: i32, key: i64): void {
    store<i64>(changetype<usize>(this) + <usize>index * sizeof<i64>(), key, FLOORS_AT);
  }

  /** Empties the stack. On new memory, `grow` must follow. */
  reset(): void {
    this.count = this.random = 0;
    this.setAside.size = 0;
    this.pool.reset();
    for (let index = 0; index <= MAX_BUCKETS; index++) this.setFloor(index, LOWEST_KEY);
  }

  @inline grow(entries: i32): void {
    this.limit = limitFor(entries);
    this.maxBucketSize = max(entries / 6, QUICKLY_SPLIT_ENTRIES);
    this.pool.grow(chunksFor(entries));
  }

  /**
   * Returns the number of floors above `key`, which is the index of its bucket, or `count` if it belongs in the front.
   */
  @inline locate(key: i64): i32 {
    const keys = i64x2.splat(key);
    let index = this.countAbove(keys, 0);
    if (index == FLOOR_GROUP) {
      index += this.countAbove(keys, FLOOR_GROUP);
      if (index == 2 * FLOOR_GROUP) {
        index += this.countAbove(keys, 2 * FLOOR_GROUP) + this.countAbove(keys, 3 * FLOOR_GROUP);
      }
    }
    return index;
  }

  /** Counts the floors above a key, which is in both lanes of `keys`, among the eight floors from `first` on. */
  @inline private countAbove(keys: v128, first: i32): i32 {
    const floors = changetype<usize>(this) + <usize>first * sizeof<i64>();
    const low = i16x8.narrow_i32x4_s(
      i64x2.gt_s(v128.load(floors, FLOORS_AT), keys),
      i64x2.gt_s(v128.load(floors, FLOORS_AT + 16), keys),
    );
    const high = i16x8.narrow_i32x4_s(
      i64x2.gt_s(v128.load(floors, FLOORS_AT + 32), keys),
      i64x2.gt_s(v128.load(floors, FLOORS_AT + 48), keys),
    );
    // After narrowing, each comparison fills two bytes, and so sets two bits of the mask.
    return popcnt(i8x16.bitmask(i8x16.narrow_i16x8_s(low, high))) >> 1;
  }

  /** Takes the nearest bucket off the stack. The caller must free its chunks. */
  @inline drop(): void {
    this.setFloor(--this.count, LOWEST_KEY);
  }

  /** Adds a nearest bucket with an open floor, for the caller to fill in. Precondition: count < limit. */
  @inline add(): Bucket {
    this.setFloor(this.count++, LOWEST_KEY);
    return this.nearest;
  }

  /**
   * Makes `pivot` the floor of bucket `index`, and inserts a nearer bucket with the old floor. Returns that bucket, for
   * the caller to fill in. Precondition: count < limit.
   */
  @inline divide(index: i32, pivot: i64): Bucket {
    for (let from = this.count++ - 1; from >= index; from--) this.copy(from, from + 1);
    this.setFloor(index, pivot);
    return this.at(index + 1);
  }

  @inline private copy(from: i32, to: i32): void {
    this.at(to).bits = this.at(from).bits;
    this.setFloor(to, this.floorKey(from));
  }

  /** Joins bucket `index` with the next nearer one. Returns how many stale entries that dropped. */
  merge(index: i32, states: SlotState): i32 {
    const far = this.at(index);
    const near = this.at(index + 1);
    // Swap the two if need be, so that the smaller one is copied into the larger.
    if (far.size > near.size) {
      const larger = far.bits;
      far.bits = near.bits;
      near.bits = larger;
    }
    const dropped = this.pool.moveLiveEntries(far.head, far.size, near, states);
    for (; index < this.count - 1; index++) this.copy(index + 1, index);
    this.drop();
    return dropped;
  }

  /**
   * Returns the index for the `merge` that wastes the least work: that of the two neighbours which are smallest
   * relative to all entries that leave before them. This keeps the sizes growing geometrically from the front. The
   * nearest bucket is never chosen, so that splitting it still makes progress.
   */
  cheapestMerge(): i32 {
    let cheapest = 0;
    let lowest = f32.MAX_VALUE;
    let ahead = CHUNK_ENTRIES;
    for (let index = this.count - 3; index >= 0; index--) {
      ahead += this.at(index + 2).size;
      const loss = <f32>(this.at(index).size + this.at(index + 1).size) / <f32>ahead;
      if (loss < lowest) {
        lowest = loss;
        cheapest = index;
      }
    }
    return cheapest;
  }
}
