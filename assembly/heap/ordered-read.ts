// Reads a heap in order without removing anything, and renews its stamps. An ordered read sorts entries and sets them
// aside in a bucket of their own, and puts them back when it ends.

import { INDEXED } from '../features';
import { Entry } from './entry';
import { Heap } from './heap';

function setAsideCount(heap: Heap): i32 {
  return heap.hasBuckets ? heap.buckets.setAside.size : 0;
}

/**
 * Sorts the first `count` entries for `nextInOrder` to read. It moves each front to the set-aside bucket and refills
 * it, until the two hold enough. `endOrderedRead` must follow before any other use. Precondition: count <= size.
 */
export function beginOrderedRead(heap: Heap, count: i32): void {
  const front = heap.front;
  if (INDEXED) heap.stampAtRead = heap.stamp;
  while (setAsideCount(heap) + front.count < count) {
    if (front.count > 0) {
      const setAside = heap.buckets.setAside;
      if (setAside.size == 0) heap.buckets.pool.initBucket(setAside);
      heap.readCursor = setAside.head;
      heap.copyFront(front.count, setAside);
      front.count = 0;
    }
    heap.refill();
  }
}

/** Returns the set-aside entry of this rank. Precondition: the ranks are asked for in order, from 0. */
export function nextInOrder(heap: Heap, rank: i32): Entry {
  if (rank >= setAsideCount(heap)) return heap.front.ranked(rank - setAsideCount(heap));
  const pool = heap.buckets.pool;
  const entry = pool.entryAt(heap.readCursor);
  heap.readCursor = pool.advance(heap.readCursor);
  return entry;
}

/** Puts the set-aside entries back, as the nearest bucket. */
export function endOrderedRead(heap: Heap): void {
  if (setAsideCount(heap) == 0) return;
  const buckets = heap.buckets;
  const setAside = buckets.setAside;
  if (heap.front.count > 0) heap.spill(heap.front.count);
  if (buckets.hasOpenFloor) buckets.pool.moveLiveEntries(setAside.head, setAside.size, buckets.nearest, heap.states);
  else heap.addBucket().bits = setAside.bits;
  setAside.size = 0;
}

/** Makes sure that a stamp is left for the next push. */
export function ensureStamp(heap: Heap): void {
  if (heap.stamp == 0) renewStamps(heap);
}

/** Renumbers the stamps of the entries by rank, which frees all other stamps and keeps the order of ties. */
export function renewStamps(heap: Heap): void {
  const size = heap.size;
  if (INDEXED && heap.stale > 0) heap.sweep(0);
  beginOrderedRead(heap, size);
  const first = heap.firstStamp - (heap.stampStep > 0 ? 0 : size - 1);
  for (let rank = 0; rank < size; rank++) {
    const entry = nextInOrder(heap, rank);
    entry.stamp = first + rank;
    if (INDEXED) heap.states.at(entry.slot).stamp = entry.stamp;
  }
  heap.stamp = heap.firstStamp + heap.stampStep * size;
  endOrderedRead(heap);
}
