// Sorts one chunk of entries into the front of a heap, by counting with SIMD.
//
// A comparison sort of a few dozen entries spends its time on mispredicted branches. This sort gives each entry a
// 31-bit code: the top bits of its key's distance from the lowest key, followed by its position in the chunk. The
// number of larger codes, counted for sixteen entries at a time, is the entry's index in the front. The codes only
// approximate the order, so a final insertion pass fixes the few misplaced entries.

import { INDEXED } from '../features';
import { Scratch } from '../memory';
import { SlotState } from './slot-state';
import { countLarger } from './count-larger';
import { Entry } from './entry';
import { FRONT_ENTRIES, Front } from './front';

const POSITION_BITS: i32 = 6;
const KEY_BITS: i32 = 31 - POSITION_BITS;

/** The byte offsets of two arrays of i32 in the scratch space: the code of each entry, and its index in the front. */
const CODES: usize = 0;
const INDICES: usize = <usize>FRONT_ENTRIES * sizeof<i32>();

class Lane {
  @inline static at(array: usize, index: i32): usize {
    return Scratch.start + array + <usize>index * sizeof<i32>();
  }
}

/**
 * Sorts the live ones among `size` entries into the empty `front`. If `states` is null, all are live. Buckets mostly
 * keep the order of arrival, so an entry's position is a good guess at the order of ties; `newestFirst` reverses that
 * guess. Precondition: size < FRONT_ENTRIES.
 */
export function rankSort(front: Front, entries: Entry, size: i32, states: SlotState | null, newestFirst: bool): void {
  let lowest = i64.MAX_VALUE;
  let highest = i64.MIN_VALUE;
  for (let index = 0; index < size; index++) {
    const key = entries.plus(index).key;
    lowest = min(lowest, key);
    highest = max(highest, key);
  }
  const shift = <u64>max(0, 64 - KEY_BITS - <i32>clz(highest - lowest));
  const reversal = newestFirst ? FRONT_ENTRIES - 1 : 0;
  for (let index = 0; index < size; index++) {
    const distance = <i32>((<u64>(entries.plus(index).key - lowest)) >> shift);
    store<i32>(Lane.at(CODES, index), (distance << POSITION_BITS) | (index ^ reversal));
  }

  // The mask is -1 for a stale entry and 0 for a live one. So a stale entry gets the code -1, which puts it just past
  // the end of the front, and is taken off the count.
  let count = size;
  if (INDEXED && states) {
    for (let index = 0; index < size; index++) {
      const staleMask = <i32>states.isLive(entries.plus(index)) - 1;
      store<i32>(Lane.at(CODES, index), load<i32>(Lane.at(CODES, index)) | staleMask);
      count += staleMask;
    }
  }

  countLarger<i32>(Lane.at(CODES, 0), size, Lane.at(INDICES, 0));
  for (let index = 0; index < size; index++) {
    front.at(load<i32>(Lane.at(INDICES, index))).bits = entries.plus(index).bits;
  }
  for (let index = 1; index < count; index++) {
    const entry = front.at(index);
    if (entry.plus(-1).key > entry.key) continue;
    if (entry.plus(-1).precedes(entry)) front.siftIn(index, entry.key, entry.stamp, entry.slot);
  }
  front.count = count;
}
