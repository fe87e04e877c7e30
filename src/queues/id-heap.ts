import { LIFO } from '../common/options.js';
import type { NumberArray } from '../common/numbers.js';
import { MAX_SIZE, checkSize, grownCapacity } from '../runtime/capacity.js';
import { Outcome, arena, kernel, windowEntries, windowIds, windowPriorities } from './kernel.js';
import type { Ranked } from './ranking.js';
import { SlotHeap, readRanked } from './slot-heap.js';

/** Ids index the cells directly as long as that takes at most this many cells per entry of capacity. */
const CELLS_PER_ENTRY = 4;

/** Popping an entry costs about as much as zeroing this many cells. */
const CELLS_PER_POP = 64;

function fitsDirectly(span: number, capacity: number): boolean {
  return span <= Math.min(CELLS_PER_ENTRY * capacity, MAX_SIZE);
}

/** A heap of any safe integers. It changes between direct and hashed ids as they come. Arguments are not checked. */
export class IdHeap extends SlotHeap {
  isHashed = false;

  putId(id: number, priority: number, onlyIfBetter: number, method: string): number {
    const outcome =
      this.isHashed === true || (id | 0) !== id
        ? kernel.putId(this.locate(), id, priority, onlyIfBetter)
        : kernel.put(this.locate(), id, priority, onlyIfBetter);
    return outcome === Outcome.NotReady ? this.#retry(id, priority, onlyIfBetter, method) : this.record(outcome);
  }

  #retry(id: number, priority: number, onlyIfBetter: number, method: string): number {
    this.prepare(id, method);
    return this.putId(id, priority, onlyIfBetter, method);
  }

  popId(): number {
    if (this.isHashed === false) return this.pop();
    const id = kernel.popId(this.locate());
    this.size--;
    this.epoch = undefined;
    return id;
  }

  /** `span` is the highest id + 1, or Infinity if one is negative. Without `ids`, each id is its index. */
  putMany(ids: NumberArray | undefined, priorities: NumberArray, span: number, method: string): void {
    const count = priorities.length;
    const capacity = this.capacity;
    let entries = this.size + count;
    if (ids && entries > capacity) entries = this.size + this.#countAbsent(ids, span, entries > MAX_SIZE);
    this.reserve(entries, span, method);
    this.reserveStamps(count);
    this.#write(ids, priorities);
    // Repeated ids were counted as many entries, and memory should follow the true number.
    if (this.capacity > capacity && this.capacity > 16 * (this.size + windowEntries)) this.trim(method, capacity);
  }

  /** How many entries `ids` would add. Unless `exactly`, it may count a repeated id each time. */
  #countAbsent(ids: NumberArray, span: number, exactly: boolean): number {
    if (this.size === 0 && !exactly) return Math.min(ids.length, span);
    const sorted = exactly ? Float64Array.from(ids).sort() : ids;
    let absent = 0;
    for (let index = 0; index < sorted.length; index++) {
      if ((index === 0 || sorted[index] !== sorted[index - 1]) && !this.has(sorted[index])) absent++;
    }
    return Math.min(absent, span);
  }

  /** Precondition: there are room and stamps for all. */
  #write(ids: NumberArray | undefined, priorities: NumberArray): void {
    const heap = this.locate();
    const { doubles } = arena;
    for (let first = 0; first < priorities.length; first += windowEntries) {
      const length = Math.min(windowEntries, priorities.length - first);
      if (ids) doubles.set(ids.subarray(first, first + length), windowIds);
      else for (let index = 0; index < length; index++) doubles[windowIds + index] = first + index;
      doubles.set(priorities.subarray(first, first + length), windowPriorities);
      if (kernel.putWindow(heap, length)) this.epoch = undefined;
    }
    this.size = kernel.sizeOf(heap);
  }

  /** Precondition: count <= size. */
  popMany(count: number): Ranked {
    const heap = this.locate();
    const ranked = readRanked(count, (length) => kernel.popWindow(heap, length));
    this.size -= count;
    if (count > 0) this.epoch = undefined;
    return ranked;
  }

  override reserve(entries: number, span: number, method: string): void {
    checkSize(method, entries);
    const capacity = grownCapacity(this.capacity, entries);
    if (this.isHashed) {
      if (capacity === this.capacity) return;
      span = Math.max(span, kernel.idSpan(this.locate()));
    }
    const isDirect = fitsDirectly(span, capacity) || (!this.isHashed && span <= this.slots);
    if (!isDirect) this.#growHashed(capacity, Math.max(capacity, this.slots), method);
    else if (this.isHashed) this.#relay(capacity, span, method);
    else this.grow(capacity, Math.max(capacity, grownCapacity(this.slots, span)), method);
  }

  #growHashed(capacity: number, slots: number, method: string): void {
    this.locate();
    const heap = arena.resize(this, kernel.bytesFor(capacity, slots, 1), method);
    kernel.growHashed(heap, capacity, slots, Math.random() * 2 ** 32);
    this.capacity = capacity;
    this.slots = slots;
    this.isHashed = true;
  }

  /** Lays the heap out anew. The entries wait in JavaScript meanwhile, so it needs no second block. */
  #relay(capacity: number, span: number, method: string): void {
    const { epoch } = this;
    const { ids, priorities } = this.top(this.size);
    const isHashed = !fitsDirectly(span, capacity);
    const slots = isHashed ? capacity : Math.max(capacity, span);
    arena.resize(this, kernel.bytesFor(capacity, slots, +isHashed), method);
    this.#format(capacity, slots, isHashed, method);
    if (this.flags & LIFO) this.#write(ids.reverse(), priorities.reverse());
    else this.#write(ids, priorities);
    this.epoch = epoch;
  }

  /** Makes the block an empty heap. Precondition: it is large enough. */
  #format(capacity: number, slots: number, isHashed: boolean, method: string): void {
    kernel.init(this.locate(), this.flags);
    this.size = this.capacity = this.slots = 0;
    this.isHashed = false;
    if (isHashed) this.#growHashed(capacity, slots, method);
    else this.grow(capacity, slots, method);
  }

  trim(method: string, leastCapacity = 0): void {
    this.#relay(Math.max(this.size, leastCapacity), kernel.idSpan(this.locate()), method);
  }

  /** Keeps the capacity, and costs the lesser of popping the entries and zeroing the cells. */
  clear(method: string): void {
    if (this.size * CELLS_PER_POP > this.slots) {
      this.#format(this.capacity, this.slots, this.isHashed, method);
      this.epoch = undefined;
    }
    while (this.size > 0) this.popId();
  }

  override copyFrom(source: this): void {
    super.copyFrom(source);
    this.isHashed = source.isHashed;
  }

  override dispose(): void {
    super.dispose();
    this.isHashed = false;
  }
}
