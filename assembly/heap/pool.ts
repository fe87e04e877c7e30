// The storage of a heap's buckets: chains of fixed-size chunks from a pool.

import { DEBUG, INDEXED } from '../features';
import { SlotState } from './slot-state';
import { ENTRY_BYTES, Entry } from './entry';

/**
 * How many entries a partition moves at a time. A chunk has this many spare places, so that a partition can write a
 * whole stride before it checks for the chunk's end.
 */
export const STRIDE: i32 = 4;
/**
 * How many entries a chunk holds. A bucket of one chunk is sorted rather than split; in benchmarks, splitting it
 * further was slower at every heap size.
 */
export const CHUNK_ENTRIES: i32 = 64 - STRIDE;
export const CHUNK_BYTES: usize = <usize>(CHUNK_ENTRIES + STRIDE) * ENTRY_BYTES;
export const FULL_BYTES: usize = <usize>CHUNK_ENTRIES * ENTRY_BYTES;
const LINK_BYTES: usize = sizeof<u32>();
const HEADER_BYTES: usize = 16;
const NO_CHUNK: usize = usize.MAX_VALUE;

/** An unsorted list of entries in a chain of chunks. Every chunk but the last is full, and the last never is. */
@unmanaged
export class Bucket {
  /**
   * The first chunk. A chunk, like the "place" of an entry, is a byte offset into the pool, so that a heap can move.
   */
  head: usize;
  /** The place where the next entry goes. */
  tail: usize;
  size: i32;
  /** Pads a bucket to 16 bytes, so that it can be copied as one vector. */
  private padding: i32;

  @inline get bits(): v128 {
    return v128.load(changetype<usize>(this));
  }

  @inline set bits(bits: v128) {
    v128.store(changetype<usize>(this), bits);
  }
}

/**
 * The chunks that buckets are made of.
 *
 *     | header | chunk 0 | chunk 1 | … | link 0 | link 1 | … |
 *
 * A link names the next chunk of a bucket or of the free list. Links lie apart from their chunks
 * so that walking a chain does not miss the cache at each step.
 */
@unmanaged
export class Pool {
  /** The total size of all chunks, in bytes. */
  chunkBytes: usize;
  /** The chunks from this offset on have never been used, so their pages are still untouched. */
  firstUnused: usize;
  /** The first chunk of the free list, or NO_CHUNK. */
  free: usize;

  @inline static bytesFor(chunks: i32): usize {
    return HEADER_BYTES + <usize>chunks * (CHUNK_BYTES + LINK_BYTES);
  }

  @inline entryAt(place: usize): Entry {
    return changetype<Entry>(changetype<usize>(this) + HEADER_BYTES + place);
  }

  @inline placeOf(entry: Entry): usize {
    return changetype<usize>(entry) - changetype<usize>(this) - HEADER_BYTES;
  }

  /** The end of the chunk in which `place` lies. */
  @inline endOf(place: usize): Entry {
    return this.entryAt((place & ~(CHUNK_BYTES - 1)) + FULL_BYTES);
  }

  /** The address of the link of the chunk in which `place` lies. */
  @inline linkOf(place: usize): usize {
    return changetype<usize>(this.entryAt(this.chunkBytes)) + (place / CHUNK_BYTES) * LINK_BYTES;
  }

  /** The chunk after the one in which `place` lies. */
  @inline next(place: usize): usize {
    return load<u32>(this.linkOf(place));
  }

  /** The place after `place` in its bucket. */
  @inline advance(place: usize): usize {
    const after = place + ENTRY_BYTES;
    return after % CHUNK_BYTES == FULL_BYTES ? this.next(place) : after;
  }

  @inline reset(): void {
    this.firstUnused = 0;
    this.free = NO_CHUNK;
  }

  /**
   * Raises the number of chunks, and moves the links behind them. Precondition: the memory after the pool is free, up
   * to its new size.
   */
  @inline grow(chunks: i32): void {
    const links = this.linkOf(0);
    this.chunkBytes = <usize>chunks * CHUNK_BYTES;
    if (this.firstUnused > 0) memory.copy(this.linkOf(0), links, (this.firstUnused / CHUNK_BYTES) * LINK_BYTES);
  }

  @inline allocate(): usize {
    let chunk = this.free;
    if (chunk != NO_CHUNK) {
      this.free = this.next(chunk);
    } else {
      chunk = this.firstUnused;
      this.firstUnused = chunk + CHUNK_BYTES;
      if (DEBUG) assert(this.firstUnused <= this.chunkBytes, 'the pool has a chunk left');
    }
    return chunk;
  }

  /** Frees a chunk, and returns the one that followed it. */
  @inline release(chunk: usize): usize {
    const next = this.next(chunk);
    store<u32>(this.linkOf(chunk), this.free);
    this.free = chunk;
    return next;
  }

  /** Links a new chunk behind the one that ends at `end`. */
  @inline extend(end: Entry): usize {
    const chunk = this.allocate();
    store<u32>(this.linkOf(this.placeOf(end)), chunk);
    return chunk;
  }

  /** Makes `bucket` an empty bucket with one new chunk. It does not free any chunks that the bucket had. */
  initBucket(bucket: Bucket): void {
    bucket.head = bucket.tail = this.allocate();
    bucket.size = 0;
  }

  /** Adds a place to `bucket` for the caller to fill. */
  @inline append(bucket: Bucket): Entry {
    const place = bucket.tail;
    const entry = this.entryAt(place);
    const tail = place + ENTRY_BYTES;
    bucket.tail = tail % CHUNK_BYTES == FULL_BYTES ? this.extend(entry.plus(1)) : tail;
    bucket.size++;
    return entry;
  }

  /** The entry at `index` in `bucket`. Costs one step per chunk before it. */
  @inline find(bucket: Bucket, index: i32): Entry {
    let chunk = bucket.head;
    for (; index >= CHUNK_ENTRIES; index -= CHUNK_ENTRIES) chunk = this.next(chunk);
    return this.entryAt(chunk).plus(index);
  }

  /**
   * Reads the `count` entries that start at `chunk`, appends the live ones to `target`, and frees their chunks. Returns
   * how many were stale.
   */
  moveLiveEntries(chunk: usize, count: i32, target: Bucket, states: SlotState): i32 {
    let to = this.entryAt(target.tail);
    let end = this.endOf(target.tail);
    let kept = 0;
    for (let left = count; left >= 0; left -= CHUNK_ENTRIES) {
      let from = this.entryAt(chunk);
      for (const last = from.plus(min(left, CHUNK_ENTRIES)); from != last; from = from.plus(1)) {
        // Every entry is copied, but the cursor advances only past a live one. That avoids a branch.
        const live = INDEXED ? <i32>states.isLive(from) : 1;
        to.bits = from.bits;
        to = to.plus(live);
        kept += live;
        if (to == end) {
          to = this.entryAt(this.extend(end));
          end = to.plus(CHUNK_ENTRIES);
        }
      }
      chunk = this.release(chunk);
    }
    target.tail = this.placeOf(to);
    target.size += kept;
    return count - kept;
  }

  /** Drops the stale entries of `bucket`, and returns their number. */
  sweep(bucket: Bucket, states: SlotState): i32 {
    const head = bucket.head;
    const size = bucket.size;
    this.initBucket(bucket);
    return this.moveLiveEntries(head, size, bucket, states);
  }
}
