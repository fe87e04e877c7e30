// The invariants of a heap, as assertions. Only debug builds call these functions.

import { INDEXED } from '../features';
import { ENTRY_BYTES, Entry, LOWEST_KEY, NO_SLOT, Key } from './entry';
import { FRONT_ENTRIES } from './front';
import { Heap, maxStaleFor } from './heap';
import { IdHeap } from './id-heap';
import { CHUNK_BYTES, CHUNK_ENTRIES } from './pool';
import { NO_TAIL, RING_BUCKETS, Ring } from './ring';

function checkKey(heap: Heap, entry: Entry): void {
  if (!INDEXED) return;
  assert(
    entry.key == Key.of(heap.states.at(entry.slot).priority, heap.orderMask),
    'a live entry has the key of its state',
  );
}

function checkFront(heap: Heap): void {
  const front = heap.front;
  assert(front.count >= 0 && front.count <= min(heap.capacity, FRONT_ENTRIES), 'the front is within its room');
  for (let index = 0; index < front.count; index++) {
    const entry = front.at(index);
    assert(!INDEXED || heap.states.isLive(entry), 'no entry of the front is stale');
    assert(index == 0 || entry.precedes(entry.plus(-1)), 'the front is sorted');
    checkKey(heap, entry);
  }
}

/** Returns the number of live entries in the buckets. A ring may hold `lentChunks` of the pool. */
function checkBuckets(heap: Heap, lentChunks: i32): i32 {
  const buckets = heap.buckets;
  const pool = buckets.pool;
  assert(buckets.count <= buckets.limit, 'the buckets are within their limit');
  assert(buckets.floorKey(buckets.count) == LOWEST_KEY, 'an open floor ends the floors');
  assert(buckets.setAside.size == 0, 'nothing is left set aside');
  assert(!buckets.hasOpenFloor || heap.front.count == 0, 'the front is empty before an open floor');

  let live = 0;
  let stored = 0;
  let chunks = lentChunks;
  let worstNearer: Entry | null = heap.front.count > 0 ? heap.front.at(0) : null;
  for (let index = buckets.count - 1; index >= 0; index--) {
    const bucket = buckets.at(index);
    const floor = buckets.floorKey(index);
    if (floor == LOWEST_KEY) assert(index == buckets.count - 1, 'only the nearest floor is open');
    else assert(!worstNearer || worstNearer.key <= floor, 'nearer entries are before the floor');

    let worst = worstNearer;
    let size = 0;
    for (let place = bucket.head; place != bucket.tail; place = pool.advance(place), size++) {
      const entry = pool.entryAt(place);
      if (!INDEXED || heap.states.isLive(entry)) {
        checkKey(heap, entry);
        live++;
      }
      assert(entry.key >= floor, 'no entry is before its floor');
      assert(!worstNearer || worstNearer.precedes(entry), 'nearer entries leave first');
      if (!worst || worst.precedes(entry)) worst = entry;
    }
    assert(size == bucket.size, 'a bucket knows its size');
    worstNearer = worst;
    stored += size;
    chunks += size / CHUNK_ENTRIES + 1;
  }
  for (let chunk = pool.free; chunk < pool.firstUnused; chunk = pool.next(chunk)) chunks++;
  assert(<usize>chunks * CHUNK_BYTES == pool.firstUnused, 'each chunk is in a bucket or free');
  assert(heap.stale == stored - live, 'stale entries are counted');
  assert(heap.stale <= maxStaleFor(heap.capacity), 'stale entries are bounded');
  return live;
}

export function checkHeap(heap: Heap): void {
  checkLendingHeap(heap, 0);
}

function checkLendingHeap(heap: Heap, lentChunks: i32): void {
  assert(heap.size <= heap.capacity, 'the size is within the capacity');
  checkFront(heap);
  const live = heap.front.count + (heap.hasBuckets ? checkBuckets(heap, lentChunks) : 0);
  assert(live == (heap.isDeferred ? 0 : heap.size), 'live entries are counted, and a deferred heap has none');
  if (!INDEXED) return;
  let occupied = 0;
  for (let slot = 0; slot < heap.slots; slot++) occupied += <i32>heap.occupancy.has(slot);
  assert(occupied == heap.size, 'each occupied state has a live entry');
}

export function checkIdHeap(heap: IdHeap): void {
  checkHeap(heap);
  if (!heap.isHashed) return;
  let free = 0;
  for (let slot = heap.index.free; slot != NO_SLOT; slot = heap.index.record(slot).next) free++;
  assert(free == heap.slots - heap.size, 'each vacant slot is free');
  for (let slot = 0; slot < heap.slots; slot++) {
    assert(!heap.occupancy.has(slot) || heap.slotOf(heap.idOf(slot)) == slot, 'each id leads to its slot');
  }
}

/** Returns the number of chunks in the stack that ends at `tail`, whose entries must all belong to `bucket`. */
function checkRingBucket(ring: Ring, bucket: i64, tail: usize): i32 {
  let chunks = 0;
  for (; tail != NO_TAIL; tail = ring.pool.next(tail), chunks++) {
    assert(tail % CHUNK_BYTES != 0, 'no chunk of the ring is empty');
    for (let place = tail & ~(CHUNK_BYTES - 1); place < tail; place += ENTRY_BYTES) {
      assert(ring.bucketOf(reinterpret<f64>(ring.pool.entryAt(place).key)) == bucket, 'an entry is in its bucket');
    }
  }
  return chunks;
}

export function checkRing(ring: Ring): void {
  let chunks = checkRingBucket(ring, ring.current, ring.unread);
  for (let ahead = 0; ahead < RING_BUCKETS && ring.scale != 0; ahead++) {
    const bucket = ring.current + <i64>ahead;
    const tail = <usize>load<u32>(ring.tailOf(bucket));
    assert((((ring.occupied >> (<u64>bucket)) & 1) != 0) == (tail != NO_TAIL), 'the occupied buckets are marked');
    assert(ahead > 0 || tail == NO_TAIL, 'nothing is added to the current bucket');
    chunks += checkRingBucket(ring, bucket, tail);
  }
  assert(ring.borrowed == chunks * CHUNK_ENTRIES && ring.hasRoom(0), 'the chunks of the ring are counted, and fit');
  checkLendingHeap(ring.heap, chunks);
}

/** Uses up all but `left` of a heap's stamps, so that a test can reach their renewal without 2^31 writes. */
export function spendHeapStamps(heap: Heap, left: i32): void {
  if (left < heap.stampsLeft) heap.stamp = -heap.stampStep * left;
}
