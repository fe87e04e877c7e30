// The ring of buckets that stands in front of a heap in a search, and spares it the ordering that a search can do
// without.

import { Entry, ENTRY_BYTES } from './entry';
import { Heap } from './heap';
import { CHUNK_BYTES, CHUNK_ENTRIES, FULL_BYTES, Pool } from './pool';

/** One bit of `Ring.occupied` stands for each. */
export const RING_BUCKETS: i32 = 64;
/** The tail of a bucket that has no chunk. It looks like the end of a full chunk, so one test finds both. */
export const NO_TAIL: usize = ~(CHUNK_BYTES - 1) + FULL_BYTES;

const TAILS_AT: usize = (offsetof<Ring>() + 15) & ~15;
/** The size of a ring without its heap. */
export const RING_BYTES: usize = TAILS_AT + <usize>RING_BUCKETS * sizeof<u32>();

/** Adding this to a smaller number rounds it, and leaves the whole number in the low bits of the sum. */
const TWO_TO_THE_52: f64 = 4503599627370496.0;
/** The scale is capped, so that it is finite however narrow the buckets are asked to be. */
const MAX_SCALE: f64 = 1e300;

/**
 * A queue of ids by cost, which is ordered only from bucket to bucket. Each bucket takes a range of costs of one width.
 * If that is the cost of the cheapest step, no node of a bucket can improve another, so they may be expanded in any
 * order (Dinitz). A push is then a store, and a pop a load.
 *
 *     | header | the tail of each bucket | heap |
 *
 * The ring holds the 63 buckets that follow the "current" one. Any other entry goes into the heap, whether it lies
 * further ahead or falls into the current bucket. So the current bucket leaves first, in no order, and then whatever
 * the heap has up to the end of that bucket, in exact order. A search is therefore right with steps of any cost: at
 * worst it expands a node once from its bucket, and once more from the heap.
 *
 * Invariant: every entry of a bucket costs more than every entry of an earlier bucket. check.ts states it in full.
 *
 * A bucket is a stack of chunks, which it borrows from the pool of the heap. The link of a chunk is the tail of the
 * stack below it. The key of an entry is the bits of its cost, which sort as the costs do from +0 up.
 */
@unmanaged
export class Ring {
  /** The number of buckets per unit of cost. If it is 0, all entries go into the heap. */
  scale: f64;
  /** The number of the current bucket, as `bucketOf` gives it. */
  current: i64;
  /** A bit for each bucket of the ring that has entries. */
  occupied: u64;
  /** The tail of what is left of the current bucket. */
  unread: usize;
  /** How much of the heap's capacity the chunks of the ring take up. */
  borrowed: i32;
  /** Whether the entry that was popped last came from the heap, and so cost no more than any other. */
  wasCheapest: bool;

  @inline get heap(): Heap {
    return changetype<Heap>(changetype<usize>(this) + RING_BYTES);
  }

  @inline get pool(): Pool {
    return this.heap.buckets.pool;
  }

  @inline get isEmpty(): bool {
    return (this.borrowed | this.heap.size) == 0;
  }

  /** Whether the next pop takes an entry of the same bucket as the last one did, whatever is pushed meanwhile. */
  @inline get isInBucket(): bool {
    return this.unread != NO_TAIL;
  }

  /**
   * Returns the number of the bucket for a cost. It never falls as the cost rises, which is all that exactness needs.
   */
  @inline bucketOf(cost: f64): i64 {
    return reinterpret<i64>(cost * this.scale + TWO_TO_THE_52);
  }

  /** Returns the address of a bucket's tail, which is the place in the pool where its next entry goes. */
  @inline tailOf(bucket: i64): usize {
    return changetype<usize>(this) + TAILS_AT + <usize>((<i32>bucket) & (RING_BUCKETS - 1)) * sizeof<u32>();
  }

  /**
   * Makes the ring empty, with buckets of this width. A width of Infinity leaves all the work to the heap.
   * Precondition: the heap has just been set up, with a capacity that gives it a pool.
   */
  init(width: f64): void {
    this.scale = min(1 / width, MAX_SCALE);
    this.current = this.bucketOf(0);
    this.occupied = 0;
    this.unread = NO_TAIL;
    this.borrowed = 0;
    this.wasCheapest = true;
    if (this.scale == 0) return;
    for (let bucket = 0; bucket < RING_BUCKETS; bucket++) store<u32>(this.tailOf(bucket), NO_TAIL);
  }

  /** Returns how much capacity this many pushes may take. Each bucket that they meet may need a new chunk. */
  @inline roomFor(pushes: i32): i32 {
    return this.scale == 0 ? pushes : pushes + min(pushes, RING_BUCKETS) * CHUNK_ENTRIES;
  }

  /** `room` is a result of `roomFor`. */
  @inline hasRoom(room: i32): bool {
    return this.heap.size + this.borrowed + room <= this.heap.capacity;
  }

  /** Adds an entry. Constant time, amortized. Precondition: the cost is finite and from +0 up, and there is room. */
  @inline push(cost: f64, id: i32): void {
    const bucket = this.bucketOf(cost);
    if (<u64>(bucket - this.current - 1) >= <u64>(RING_BUCKETS - 1)) {
      this.heap.push(reinterpret<i64>(cost), id);
      return;
    }
    let tail = <usize>load<u32>(this.tailOf(bucket));
    if (tail % CHUNK_BYTES == FULL_BYTES) tail = this.addChunk(bucket, tail);
    store<u32>(this.tailOf(bucket), tail + ENTRY_BYTES);
    const entry = this.pool.entryAt(tail);
    entry.key = reinterpret<i64>(cost);
    entry.slot = id;
  }

  /** Adds an entry to the heap, whatever its cost, so that it leaves in exact order. It takes the room of one entry. */
  pushToHeap(cost: f64, id: i32): void {
    assert(cost >= 0 && this.hasRoom(1), 'the cost is valid, and the heap has room');
    this.heap.push(reinterpret<i64>(cost), id);
  }

  /** Removes and returns an entry of the earliest bucket. It is valid until the next push. Precondition: !isEmpty. */
  @inline pop(): Entry {
    if (this.unread == NO_TAIL && (this.scale == 0 || !this.advance())) return this.heap.pop();
    const place = this.unread - ENTRY_BYTES;
    this.unread = place % CHUNK_BYTES == 0 ? this.releaseChunk(place) : place;
    return this.pool.entryAt(place);
  }

  /**
   * Makes the earliest bucket that has an entry the current one. Returns true if its entries in the ring are next, and
   * false if the best of the heap is. Precondition: nothing is unread, and the ring or the heap has an entry.
   */
  private advance(): bool {
    const first = this.current + 1;
    const next = this.occupied == 0 ? i64.MAX_VALUE : first + <i64>ctz(rotr<u64>(this.occupied, <u64>first));
    const inHeap = this.heap.size == 0 ? i64.MAX_VALUE : this.bucketOf(reinterpret<f64>(this.heap.peek().key));
    this.current = max(this.current, min(next, inHeap));
    this.wasCheapest = inHeap < next;
    if (inHeap < next) return false;
    this.unread = <usize>load<u32>(this.tailOf(next));
    store<u32>(this.tailOf(next), NO_TAIL);
    this.occupied ^= (<u64>1) << (<u64>next);
    return true;
  }

  /** Puts a new chunk on top of a bucket that has this tail, and returns it. */
  private addChunk(bucket: i64, tail: usize): usize {
    const chunk = this.pool.allocate();
    store<u32>(this.pool.linkOf(chunk), tail);
    this.occupied |= (<u64>1) << (<u64>bucket);
    this.borrowed += CHUNK_ENTRIES;
    return chunk;
  }

  /** Gives a chunk back to the pool, and returns the tail of the stack below it. */
  @inline private releaseChunk(chunk: usize): usize {
    this.borrowed -= CHUNK_ENTRIES;
    return this.pool.release(chunk);
  }
}
