import { LIFO } from '../common/options.js';
import type { NumberArray } from '../common/numbers.js';
import { MAX_SIZE, checkSize, grownCapacity } from '../runtime/capacity.js';
import { HeapBlock, Outcome } from './heap-block.js';
import { kernel, runtime } from './id-kernel.js';

/** Ids index the cells directly as long as that takes at most this many cells per entry of capacity. */
const CELLS_PER_ENTRY = 4;

/** Popping an entry costs about as much as zeroing this many cells. */
const CELLS_PER_POP = 64;

/** Unused capacity up to this is not worth a `trim`. */
const SLACK = 16384;

function bytesFor(capacity: number, slots: number, isHashed: boolean): number {
  return kernel.bytesFor(capacity, slots) + (isHashed ? kernel.indexBytesFor(slots) : 0);
}

function fitsDirectly(span: number, capacity: number): boolean {
  return span <= Math.min(CELLS_PER_ENTRY * capacity, MAX_SIZE);
}

/** A heap of any safe integers. It changes between direct and hashed ids as they come. Arguments are not checked. */
export class IdHeap extends HeapBlock {
  /** The fast paths compare this with `true`, which is cheaper in V8 than asking whether it is truthy. */
  isHashed = false;

  constructor(flags: number) {
    super(runtime, flags);
  }

  putId(id: number, priority: number, onlyIfBetter: number, method: string): number {
    const outcome =
      this.isHashed === true || (id | 0) !== id
        ? kernel.putId(this.locate(), id, priority, onlyIfBetter)
        : kernel.put(this.locate(), id, priority, onlyIfBetter);
    return outcome === Outcome.NotReady ? this.#retry(id, priority, onlyIfBetter, method) : this.record(outcome);
  }

  #retry(id: number, priority: number, onlyIfBetter: number, method: string): number {
    this.reserve(this.size + +!this.has(id), id < 0 ? Infinity : id + 1, method);
    this.reserveStamps(1);
    return this.putId(id, priority, onlyIfBetter, method);
  }

  has(id: number): boolean {
    return !Number.isNaN(this.priorityOf(id));
  }

  /** NaN if absent. */
  priorityOf(id: number): number {
    return kernel.priorityOf(this.locate(), id);
  }

  remove(id: number): boolean {
    if (!kernel.remove(this.locate(), id)) return false;
    this.size--;
    this.epoch = undefined;
    return true;
  }

  /** Precondition of these three: size > 0. */
  peek(): number {
    return kernel.peek(this.locate());
  }

  peekPriority(): number {
    return kernel.peekPriority(this.locate());
  }

  popId(): number {
    const id = this.isHashed === true ? kernel.popId(this.locate()) : kernel.pop(this.locate());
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
    if (this.capacity > capacity && this.capacity > 16 * this.size + SLACK) this.trim(method, capacity);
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
    const { doubles } = runtime;
    const [start, half] = [runtime.window, runtime.windowLength >> 1];
    for (let first = 0; first < priorities.length; first += half) {
      const length = Math.min(half, priorities.length - first);
      if (ids) doubles.set(ids.subarray(first, first + length), start);
      else for (let index = 0; index < length; index++) doubles[start + index] = first + index;
      doubles.set(priorities.subarray(first, first + length), start + half);
      if (kernel.putWindow(heap, length)) this.epoch = undefined;
    }
    this.size = kernel.sizeOf(heap);
  }

  /** Pops an entry for each of `priorities`, which it fills, and returns their ids. Precondition: there are so many. */
  popMany(priorities: Float64Array): Float64Array {
    const heap = this.locate();
    const ids = this.read(priorities.length, (length) => kernel.popWindow(heap, length), priorities);
    this.size -= ids.length;
    if (ids.length > 0) this.epoch = undefined;
    return ids;
  }

  /** Makes room for `entries` entries, and for more ids below `span`. */
  reserve(entries: number, span: number, method: string): void {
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
    const heap = runtime.resize(this, bytesFor(capacity, slots, true), method);
    kernel.growHashed(heap, capacity, slots, Math.random() * 2 ** 32);
    this.capacity = capacity;
    this.slots = slots;
    this.isHashed = true;
  }

  /** Lays the heap out anew. The entries wait in JavaScript meanwhile, so it needs no second block. */
  #relay(capacity: number, span: number, method: string): void {
    const { epoch } = this;
    const priorities = new Float64Array(this.size);
    const ids = this.top(this.size, priorities);
    const isHashed = !fitsDirectly(span, capacity);
    const slots = isHashed ? capacity : Math.max(capacity, span);
    runtime.resize(this, bytesFor(capacity, slots, isHashed), method);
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
