import { Block } from '../runtime/arena.js';
import type { Runtime, RuntimeExports } from '../runtime/runtime.js';
import type { Ordered } from './ranking.js';

/** What a write did, as in assembly/heap/indexed-heap.ts. A const enum, since engines do not fold imported constants. */
export const enum Outcome {
  NotReady = -1,
  Unchanged = 0,
  Moved = 1,
  Inserted = 2,
}

/** The exports that the slots and ids binaries have in common. `heap` is the address of a block. */
export interface HeapKernel extends RuntimeExports {
  bytesFor(capacity: number, slots: number): number;
  init(heap: number, flags: number): void;
  /** Needs the block to have its new size already. */
  grow(heap: number, capacity: number, slots: number): void;
  sizeOf(heap: number): number;
  put(heap: number, slot: number, priority: number, onlyIfBetter: number): Outcome;
  /** NaN for an absent id. */
  priorityOf(heap: number, id: number): number;
  remove(heap: number, id: number): number;
  /** Each needs an entry. `peek` gives an id, and `pop` a slot. */
  peek(heap: number): number;
  peekPriority(heap: number): number;
  pop(heap: number): number;
  /** `lift` orders the best entries, `readLifted` copies them to the window in turn, and `lower` must follow. */
  lift(heap: number, count: number): void;
  readLifted(heap: number, count: number, firstRank: number): void;
  lower(heap: number): void;
  stampsLeft(heap: number): number;
  /** `lower` must follow. */
  renewStamps(heap: number): void;
}

/**
 * The block of a kernel heap, and what JavaScript knows of that without asking. Arguments are not checked.
 * Calls that must be fast are in the subclasses, where the kernel is a constant.
 */
export abstract class HeapBlock extends Block implements Ordered {
  readonly flags: number;
  size = 0;
  capacity = 0;
  slots = 0;
  epoch: object | undefined = undefined;
  readonly #runtime: Runtime<HeapKernel>;

  constructor(runtime: Runtime<HeapKernel>, flags: number) {
    super();
    runtime.start();
    this.#runtime = runtime;
    this.flags = flags;
  }

  /** The address to call the kernel with, valid until any block of the runtime is next located or resized. */
  locate(): number {
    return this.address || this.#load();
  }

  #load(): number {
    const runtime = this.#runtime;
    if (this.bytes > 0) return runtime.locate(this, 'keyheap');
    runtime.kernel.init(runtime.resize(this, runtime.kernel.bytesFor(0, 0), 'keyheap'), this.flags);
    return this.address;
  }

  /** Takes note of what a write did. */
  record(outcome: Outcome): Outcome {
    if (outcome !== Outcome.Unchanged) {
      this.size += outcome >> 1;
      this.epoch = undefined;
    }
    return outcome;
  }

  /** Collects `count` entries that `fill` puts in the window a piece at a time. Returns their ids. */
  read(count: number, fill: (length: number, first: number) => void, priorities?: Float64Array): Float64Array {
    const runtime = this.#runtime;
    const [start, half] = [runtime.window, runtime.windowLength >> 1];
    const ids = new Float64Array(count);
    for (let first = 0; first < count; first += half) {
      const length = Math.min(half, count - first);
      fill(length, first);
      const { doubles } = runtime;
      for (let index = 0; index < length; index++) {
        ids[first + index] = doubles[start + index];
        if (priorities) priorities[first + index] = doubles[start + half + index];
      }
    }
    return ids;
  }

  /** Only an `IdHeap` fills `priorities`. */
  top(count: number, priorities?: Float64Array): Float64Array {
    const { kernel } = this.#runtime;
    const heap = this.locate();
    try {
      kernel.lift(heap, count);
      return this.read(count, (length, first) => kernel.readLifted(heap, length, first), priorities);
    } finally {
      kernel.lower(heap);
    }
  }

  grow(capacity: number, slots: number, method: string): void {
    if (capacity === this.capacity && slots === this.slots) return;
    const { kernel } = this.#runtime;
    this.locate();
    kernel.grow(this.#runtime.resize(this, kernel.bytesFor(capacity, slots), method), capacity, slots);
    this.capacity = capacity;
    this.slots = slots;
  }

  reserveStamps(count: number): void {
    const { kernel } = this.#runtime;
    const heap = this.locate();
    if (kernel.stampsLeft(heap) >= count) return;
    try {
      kernel.renewStamps(heap);
    } finally {
      kernel.lower(heap);
    }
  }

  copyFrom(source: this): void {
    this.#runtime.copy(source, this);
    this.size = source.size;
    this.capacity = source.capacity;
    this.slots = source.slots;
  }

  dispose(): void {
    if (this.size > 0) this.epoch = undefined;
    this.#runtime.release(this);
    this.size = this.capacity = this.slots = 0;
  }
}
