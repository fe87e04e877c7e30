import { COMPARATORS } from '../features';
import { Buckets } from './buckets';
import { Cell } from './cell';
import { Entry, NO_SLOT } from './entry';
import { Front } from './front';
import { Bucket, Pool } from './pool';

// Ordering by a JavaScript comparator. A cell's priority then only breaks ties, and an entry's key is scratch space.
// The comparator may throw or use other heaps, so these routines leave the heap valid at every call of it, and use no
// static memory. They never show it a stale entry, whose priority JavaScript has forgotten.

/** Whether the comparator puts `later` strictly ahead of `earlier`, which would win a tie. */
declare function overtakes(later: i32, earlier: i32): bool;

/**
 * A pair is always put to the comparator the same way round. So one that never says "equal", or always
 * says the same, still gives an order, and splits stay balanced.
 */
export function slotPrecedes(cells: Cell, slot: i32, other: i32): bool {
  // Keeps the import out of debug builds that have no use for it.
  if (!COMPARATORS) return unreachable();
  return cells.at(slot).priority < cells.at(other).priority ? !overtakes(other, slot) : overtakes(slot, other);
}

/** The index of the bucket for `slot`, or the number of buckets if it belongs in the front. */
export function locateBucket(buckets: Buckets, cells: Cell, slot: i32): i32 {
  let low = 0;
  for (let high = buckets.count; low < high;) {
    const middle = (low + high - 1) >> 1;
    const floor = buckets.at(middle).floorSlot;
    if (floor != NO_SLOT && slotPrecedes(cells, slot, floor)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index for `slot` among `count` entries of the front, were the one at `skipped` not there. */
export function locateInFront(front: Front, count: i32, skipped: i32, cells: Cell, slot: i32): i32 {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    if (slotPrecedes(cells, slot, front.at(middle + <i32>(<u32>middle >= <u32>skipped)).slot)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Fills the empty `front` with `count` entries. It stays empty if the comparator throws. */
export function siftAllIn(front: Front, entries: Entry, count: i32, cells: Cell): void {
  for (let index = 0; index < count; index++) {
    const entry = entries.plus(index);
    front.openAt(locateInFront(front, index, -1, cells, entry.slot), index).bits = entry.bits;
  }
  front.count = count;
}

/** Sets the keys in `bucket` so that a partition around the key of `pivot` follows the comparator. */
export function label(pool: Pool, bucket: Bucket, pivot: Entry, cells: Cell): void {
  let nearer = 0;
  for (let place = bucket.head; place != bucket.tail; place = pool.advance(place)) {
    const entry = pool.entryAt(place);
    const isNear = entry != pivot && slotPrecedes(cells, entry.slot, pivot.slot);
    entry.key = isNear ? -1 : 1;
    nearer += <i32>isNear;
  }
  pivot.key = 0;
  // Only a comparator that contradicts itself puts nothing before a median. Splitting must end all the same.
  const first = pool.entryAt(bucket.head);
  if (nearer == 0) first.plus(<i32>(first == pivot)).key = -1;
}
