// The JavaScript side of a heap in Wasm. It owns one block of the kernel's memory, which holds an `IdHeap`.

import { Block } from '../../runtime/arena.js';
import { MAX_SIZE, checkSize, grownCapacity } from '../../runtime/capacity.js';
import { LIFO } from '../../support/options.js';
import { NO_SLOT, Outcome, type Heap, type Output, type Snapshot } from '../heap.js';
import { kernel, runtime, type IdHeapAddress } from './kernel.js';

/**
 * The kernel keeps a state, with a priority and a stamp, for each slot. Ids serve as slots as long as that takes at
 * most this many states per entry of capacity.
 */
const STATES_PER_ENTRY = 4;

/** Popping an entry costs about as much as zeroing this many states. */
const STATES_PER_POP = 64;

/** If less than this share of a heap's slots is in use, reading its entries in order beats going over the slots. */
export const SPARSE_SHARE = 1 / 8;

/** Whether ids below `span` can serve as slots, with no hash index, in a heap of this capacity. */
function fitsDirectly(span: number, capacity: number): boolean {
  return span <= Math.min(STATES_PER_ENTRY * capacity, MAX_SIZE);
}

/**
 * Reads `count` entries through the window, the kernel's buffer for bulk data. `fill` puts `length` entries there, from
 * rank `first` on.
 */
export function readWindows(
  count: number,
  fill: (length: number, first: number) => void,
  ids: Output<number>,
  priorities?: Output<number>,
): void {
  const [start, half] = [runtime.window, runtime.windowLength >> 1];
  for (let first = 0; first < count; first += half) {
    const length = Math.min(half, count - first);
    fill(length, first);
    const { doubles } = runtime;
    for (let index = 0; index < length; index++) {
      ids[first + index] = doubles[start + index];
      if (priorities) priorities[first + index] = doubles[start + half + index];
    }
  }
}

/**
 * The kernel never allocates, so this class grows the block. While the ids are dense, each id is its own slot.
 * Otherwise the kernel's hash index assigns the slots. A `span` is the highest id + 1, or Infinity if an id is
 * negative. Precondition: the runtime has started.
 */
export class WasmHeap extends Block<IdHeapAddress> implements Heap<number> {
  readonly flags: number;
  /** Whether the heap may drop its hash index once its ids are dense again. That changes its slots and its stamps. */
  readonly mayMoveSlots: boolean;
  capacity = 0;
  /** The number of slots, used or not. It is at least the capacity. */
  slots = 0;
  /** Whether ids go through the hash index. */
  isHashed = false;

  constructor(flags: number, mayMoveSlots = false) {
    super();
    this.flags = flags;
    this.mayMoveSlots = mayMoveSlots;
  }

  get size(): number {
    return kernel.sizeOf(this.locate());
  }

  /** How many entries `top` can give without sorting more than a `peek` would. Precondition: size > 0. */
  get frontSize(): number {
    return kernel.frontSize(this.locate());
  }

  get isSparse(): boolean {
    return this.size < SPARSE_SHARE * this.slots;
  }

  /**
   * Returns the address to call the kernel with. It is valid until any block of the runtime is next located or resized.
   */
  locate(): IdHeapAddress {
    return this.address || this.load();
  }

  /** Brings the block into Wasm memory, and formats it if it is new or was parked while empty. */
  private load(): IdHeapAddress {
    const isBlank = this.bytes === 0 || this.parked?.length === 0;
    runtime.resize(this, this.bytes || kernel.bytesFor(0, 0, 0));
    if (isBlank) this.format(this.capacity, this.slots, this.isHashed);
    return this.address;
  }

  /**
   * An empty heap is parked without a copy. Most abandoned heaps are empty, and copying them would take a fifth of
   * their running time.
   */
  override isBlank(): boolean {
    return kernel.sizeOf(this.offset as IdHeapAddress) === 0;
  }

  put(id: number, priority: number, onlyIfBetter: boolean): number {
    const heap = this.locate();
    const mode = onlyIfBetter ? 1 : 0;
    // `putSlot` is the faster call, but takes only a 32-bit id in a heap that is not hashed.
    const result =
      this.isHashed === true || (id | 0) !== id
        ? kernel.putId(heap, id, priority, mode)
        : kernel.putSlot(heap, id, priority, mode);
    return result === Outcome.NotReady ? this.putWithRoom(id, priority, onlyIfBetter) : result;
  }

  /** Grows the heap and renews its stamps as needed, and then repeats a put that was not ready. */
  private putWithRoom(id: number, priority: number, onlyIfBetter: boolean): number {
    this.reserve(this.size + (this.slotOf(id) === NO_SLOT ? 1 : 0), id < 0 ? Infinity : id + 1);
    this.reserveStamps(1);
    return kernel.putId(this.address, id, priority, +onlyIfBetter);
  }

  remove(id: number): number {
    return kernel.remove(this.locate(), id);
  }

  peek(): number {
    return kernel.peek(this.locate());
  }

  peekPriority(): number {
    return kernel.peekPriority(this.locate());
  }

  pop(): number {
    return kernel.pop(this.locate());
  }

  slotOf(id: number): number {
    return kernel.slotOf(this.locate(), id);
  }

  idAt(slot: number): number {
    return this.isHashed === true ? kernel.idAt(this.locate(), slot) : slot;
  }

  priorityOf(id: number): number | undefined {
    const priority = kernel.priorityOf(this.locate(), id);
    return priority === priority ? priority : undefined;
  }

  stampOf(id: number): number {
    return kernel.stampOf(this.locate(), id);
  }

  rankOf(id: number): number {
    return kernel.rankOf(this.locate(), id);
  }

  nextAbsent(id: number): number {
    return kernel.nextAbsent(this.locate(), id);
  }

  top(count: number, ids: Output<number>, priorities?: Output<number>): void {
    const heap = this.locate();
    try {
      kernel.beginOrderedRead(heap, count);
      const withPriorities = +(priorities !== undefined);
      readWindows(count, (length, first) => kernel.readInOrder(heap, length, first, withPriorities), ids, priorities);
    } finally {
      kernel.endOrderedRead(heap);
    }
  }

  forEach(visit: (id: number) => void): void {
    if (this.isSparse) return this.replay(visit);
    for (let slot = -1, left = this.size; left > 0; left--) {
      slot = kernel.nextSlot(this.locate(), slot + 1);
      visit(this.idAt(slot));
    }
  }

  replay(visit: (id: number, priority: number) => void): void {
    const [ids, priorities] = this.inOrderOfTies();
    ids.forEach((id, index) => visit(id, priorities[index]));
  }

  private inOrderOfTies(): [ids: Float64Array, priorities: Float64Array] {
    const [ids, priorities] = [new Float64Array(this.size), new Float64Array(this.size)];
    this.top(this.size, ids, priorities);
    return this.flags & LIFO ? [ids.reverse(), priorities.reverse()] : [ids, priorities];
  }

  /** Brings the states of the first `count` ids into the cache. Precondition: they fit in the window. */
  prefetch(ids: Float64Array, count: number): void {
    const heap = this.locate();
    runtime.doubles.set(ids, runtime.window);
    kernel.prefetch(heap, count);
  }

  /** The kernel renumbers its stamps when they run out. If they would run out too soon, it does so now. */
  reserveStamps(count: number): void {
    kernel.reserveStamps(this.locate(), count);
  }

  restore(snapshots: Snapshot<number>[]): void {
    for (const { id, priority } of snapshots) {
      if (priority === undefined) this.remove(id);
      else this.put(id, priority, false);
    }
    const heap = this.locate();
    for (const { id, stamp } of snapshots) kernel.restoreStamp(heap, id, stamp);
  }

  /** Makes room for `entries` entries in all, and for new ids below `span`. The capacity grows geometrically. */
  reserve(entries: number, span = 0): void {
    checkSize(entries);
    const capacity = grownCapacity(this.capacity, entries);
    if (!this.isHashed && (span <= this.slots || fitsDirectly(span, capacity))) {
      return this.grow(capacity, Math.max(capacity, grownCapacity(this.slots, span)), false);
    }
    const mayDropIndex = this.isHashed && this.mayMoveSlots && capacity > this.capacity;
    if (mayDropIndex && fitsDirectly(Math.max(span, kernel.idSpan(this.locate())), capacity)) {
      this.rebuild(capacity, span);
    } else {
      this.grow(capacity, Math.max(capacity, this.slots), true);
    }
  }

  /**
   * Builds the heap anew with exactly this capacity, and room for new ids below `leastSpan`. The entries are kept in
   * JavaScript meanwhile, so it needs no second block. Precondition: slots may move.
   */
  rebuild(capacity: number, leastSpan = 0): void {
    const span = Math.max(leastSpan, kernel.idSpan(this.locate()));
    const [ids, priorities] = this.inOrderOfTies();
    const isHashed = !fitsDirectly(span, capacity);
    const slots = isHashed ? capacity : Math.max(capacity, span);
    runtime.resize(this, kernel.bytesFor(capacity, slots, +isHashed));
    this.format(capacity, slots, isHashed);
    ids.forEach((id, index) => this.put(id, priorities[index], false));
  }

  private grow(capacity: number, slots: number, isHashed: boolean): void {
    this.locate();
    if (capacity === this.capacity && slots === this.slots && isHashed === this.isHashed) return;
    const heap = runtime.resize(this, kernel.bytesFor(capacity, slots, +isHashed));
    if (isHashed) kernel.growHashed(heap, capacity, slots, Math.random() * 2 ** 32);
    else kernel.grow(heap, capacity, slots);
    this.capacity = capacity;
    this.slots = slots;
    this.isHashed = isHashed;
  }

  /** Makes the block an empty heap. Precondition: it is large enough. */
  private format(capacity: number, slots: number, isHashed: boolean): void {
    kernel.init(this.locate(), this.flags);
    this.capacity = this.slots = 0;
    this.isHashed = false;
    this.grow(capacity, slots, isHashed);
  }

  /** It either pops the entries or formats the block, whichever is cheaper. */
  clear(): void {
    if (this.size * STATES_PER_POP > this.slots) this.format(this.capacity, this.slots, this.isHashed);
    else while (this.size > 0) this.pop();
  }

  clone(): WasmHeap {
    const { capacity, slots, isHashed } = this;
    const clone = Object.assign(new WasmHeap(this.flags, this.mayMoveSlots), { capacity, slots, isHashed });
    runtime.copy(this, clone);
    return clone;
  }

  dispose(): void {
    runtime.release(this);
  }
}
