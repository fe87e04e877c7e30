import { HashIndex } from '../heap/hash-index';
import { IdHeap } from '../heap/id-heap';
import { Span } from '../span';
import { Blobs, NO_BLOB } from './blobs';

const PAGE_BITS: u64 = 16;
const FIRST_CAPACITY: i32 = 16;
const HEAP_AT: usize = (offsetof<Table>() + 15) & ~15;

/**
 * All the entries, and the memory that they lie in.
 *
 *     | header | heap and hash index | a number by slot | a key's and a value's blob by slot | blobs |
 */
@unmanaged
export class Table {
  /** The address that nothing may pass. */
  limit: u32;
  /** The size of memory. An instance learns late that another has grown it, so this is the one to go by. */
  pages: u32;
  flags: i32;
  seed: u32;
  numbersAt: usize;
  referencesAt: usize;
  blobsAt: usize;

  @inline static keyOf(slot: i32): i32 {
    return 2 * slot;
  }

  @inline static valueOf(slot: i32): i32 {
    return 2 * slot + 1;
  }

  @inline get heap(): IdHeap {
    return changetype<IdHeap>(changetype<usize>(this) + HEAP_AT);
  }

  /** A value that is a number; or, beside a blob, 1 if that is text. */
  @inline get numbers(): Span<f64> {
    return changetype<Span<f64>>(changetype<usize>(this) + this.numbersAt);
  }

  /** By `keyOf` and `valueOf` a slot. */
  @inline get references(): Span<u32> {
    return changetype<Span<u32>>(changetype<usize>(this) + this.referencesAt);
  }

  @inline get blobs(): Blobs {
    return changetype<Blobs>(changetype<usize>(this) + this.blobsAt);
  }

  @inline private get end(): u32 {
    return min(this.limit, this.pages << (<u32>PAGE_BITS));
  }

  @inline private static numbersAtFor(capacity: i32): usize {
    return HEAP_AT + IdHeap.bytesFor(capacity, capacity) + HashIndex.bytesFor(capacity);
  }

  @inline static blobsAtFor(capacity: i32): usize {
    return Table.numbersAtFor(capacity) + 2 * Span.bytesFor<f64>(capacity);
  }

  private layOut(capacity: i32): void {
    this.numbersAt = Table.numbersAtFor(capacity);
    this.referencesAt = this.numbersAt + Span.bytesFor<f64>(capacity);
    this.blobsAt = Table.blobsAtFor(capacity);
  }

  /** Forgets every entry, and gives the room for them back to the blobs. */
  clear(): void {
    this.layOut(0);
    this.heap.init(this.flags);
    this.heap.growHashed(0, 0, this.seed);
    this.blobs.init();
  }

  /** Grows memory to hold `capacity` entries and `blobBytes` of blobs, with a quarter to spare if that is allowed. */
  private secure(capacity: i32, blobBytes: f64): bool {
    // A first test that cannot overflow: an entry takes more than this many bytes.
    if (<f64>capacity * 64 + blobBytes > <f64>this.limit) return false;
    const needed = <u64>changetype<usize>(this) + <u64>Table.blobsAtFor(capacity) + <u64>blobBytes;
    if (needed > <u64>this.limit) return false;
    const comfortable = min(needed + <u64>blobBytes / 4, <u64>this.limit);
    if (comfortable > <u64>this.end) {
      const pages = <u32>((min(comfortable + comfortable / 8, <u64>this.limit) + (1 << PAGE_BITS) - 1) >> PAGE_BITS);
      if (memory.grow(pages - this.pages) >= 0) this.pages = pages;
    }
    return needed <= <u64>this.end;
  }

  /** Makes sure that `entries` more entries and `bytes` more bytes of blobs will fit, or returns false. */
  reserve(entries: i32, bytes: f64): bool {
    const heap = this.heap;
    const needed = heap.size + entries;
    if (needed <= heap.capacity && bytes <= 0) return true;
    const blobBytes = <f64>this.blobs.used + max(bytes, 0);
    if (needed <= heap.capacity && this.secure(heap.capacity, blobBytes)) return true;
    if (needed > heap.capacity) {
      // Near the limit, entries leave as much room for blobs as they take of it.
      for (let more = max(heap.capacity / 2, FIRST_CAPACITY); ; more /= 2) {
        const capacity = max(needed, heap.capacity + more);
        const share = capacity == needed ? 1 : <f64>capacity / <f64>max(needed, FIRST_CAPACITY);
        if (this.secure(capacity, blobBytes * max(share, 1))) return this.grow(capacity);
        if (capacity == needed) break;
      }
    }
    if (heap.size > 0 || heap.capacity == 0) return false;
    this.clear();
    return this.reserve(entries, bytes);
  }

  private grow(capacity: i32): bool {
    const known = <usize>this.heap.capacity * sizeof<f64>();
    const numbers = changetype<usize>(this.numbers);
    const references = changetype<usize>(this.references);
    const blobs = this.blobs;
    if (blobs.end > blobs.used) blobs.slide(this.references);
    this.layOut(capacity);
    memory.copy(changetype<usize>(this.blobs), changetype<usize>(blobs), blobs.end);
    memory.copy(changetype<usize>(this.references), references, known);
    memory.copy(changetype<usize>(this.numbers), numbers, known);
    this.heap.growHashed(capacity, capacity, this.seed);
    return true;
  }

  /** Gives a reference a blob of `length` bytes, or none for -1. Precondition: it has none, and room is reserved. */
  @inline attach(owner: i32, length: i32): void {
    if (length < 0) this.references[owner] = NO_BLOB;
    else this.blobs.allocate(this.references, owner, length, this.end - <u32>changetype<usize>(this.blobs));
  }

  /** Frees what a slot that has just left the heap still holds. */
  vacate(slot: i32): void {
    this.heap.releaseId(slot);
    this.blobs.free(this.references, Table.keyOf(slot));
    this.blobs.free(this.references, Table.valueOf(slot));
  }
}
