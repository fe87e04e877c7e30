import { slotPrecedes } from './comparator';
import { Entry } from './entry';
import { Heap } from './heap';
import { Bucket } from './pool';

/** From this size on a pivot is the median of nine samples, not three. Measured. */
const NINTHER_ENTRIES: i32 = 512;

/** Picks the entry to split a bucket around. It always has at least one entry on either side. */
export class Pivot {
  @inline static of(heap: Heap, bucket: Bucket): Entry {
    return Pivot.median(heap, bucket, 0, bucket.size, bucket.size >= NINTHER_ENTRIES);
  }

  /** The median of one sample from each third of a range, so that sorted runs split well. */
  private static median(heap: Heap, bucket: Bucket, start: i32, count: i32, ofMedians: bool): Entry {
    const third = count / 3;
    const a = Pivot.sample(heap, bucket, start, third, ofMedians);
    const b = Pivot.sample(heap, bucket, start + third, third, ofMedians);
    const c = Pivot.sample(heap, bucket, start + 2 * third, third, ofMedians);
    const rising = Pivot.precedes(heap, a, b);
    return select(b, select(c, a, rising == Pivot.precedes(heap, a, c)), rising == Pivot.precedes(heap, b, c));
  }

  @inline private static sample(heap: Heap, bucket: Bucket, start: i32, count: i32, isMedian: bool): Entry {
    if (isMedian) return Pivot.median(heap, bucket, start, count, false);
    const random = (heap.random = heap.random * 1664525 + 1013904223);
    return heap.buckets.pool.find(bucket, start + <i32>((<u64>random * <u64>count) >> 32));
  }

  @inline private static precedes(heap: Heap, entry: Entry, other: Entry): bool {
    return heap.isCompared ? slotPrecedes(heap.cells, entry.slot, other.slot) : entry.precedes(other);
  }
}
