// The entry point of the debug build also exports an invariant checker and a test hook.

import { checkHeap, spendHeapStamps } from '../heap/check';
import { Lists } from './lists';

export * from './index';

export function check(lists: Lists): void {
  for (let id = 0; id < lists.count && lists.k > 0; id++) {
    const list = lists.list(id);
    assert(list.size <= list.room && list.room <= lists.k && list.partner == 0, 'a list fits its room');
    const cutoff = lists.cutoffOf(list);
    assert(isNaN(cutoff) ? isNaN(lists.cutoffs[id]) : lists.cutoffs[id] == cutoff, 'the cutoff is the k-th score');
    if (list.isLong) {
      checkHeap(lists.heapOf(list));
      assert(lists.heapOf(list).size == list.size, 'a long list knows its size');
    } else {
      const first = lists.first(list);
      for (let rank = 1; rank < list.size; rank++) {
        assert(first.plus(rank - 1).score >= first.plus(rank).score, 'a short list is sorted');
      }
    }
  }
}

/** Leaves each long list only `left` stamps, so that a test can reach the code that renews them. */
export function spendStamps(lists: Lists, left: i32): void {
  for (let id = 0; id < lists.count; id++) {
    if (lists.list(id).isLong) spendHeapStamps(lists.heapOf(lists.list(id)), left);
  }
}
