import { Block } from '../runtime/arena.js';
import { checkSize, grownCapacity } from '../runtime/capacity.js';
import { Outcome, arena, kernel, start, windowEntries, windowIds, windowPriorities } from './kernel.js';
import type { Ranked, Ranking } from './ranking.js';

/** The least capacity at which a heap has buckets, as in assembly/heap/front.ts. */
const BUCKETED_CAPACITY = 65;

/** Collects `count` entries that `fill` puts in the window a piece at a time. */
export function readRanked(count: number, fill: (length: number, first: number) => void): Ranked {
  const ids = new Float64Array(count);
  const priorities = new Float64Array(count);
  for (let first = 0; first < count; first += windowEntries) {
    const length = Math.min(windowEntries, count - first);
    fill(length, first);
    const { doubles } = arena;
    for (let index = 0; index < length; index++) {
      ids[first + index] = doubles[windowIds + index];
      priorities[first + index] = doubles[windowPriorities + index];
    }
  }
  return { ids, priorities };
}

/** A kernel heap with numeric priorities: it owns the block, and grows it. Arguments are not checked. */
export class SlotHeap extends Block implements Ranking<number> {
  readonly flags: number;
  size = 0;
  capacity = 0;
  slots = 0;
  epoch: object | undefined = undefined;

  constructor(flags: number) {
    super();
    start();
    this.flags = flags;
  }

  /** The address to call the kernel with, valid until any block of the arena is next located or resized. */
  locate(): number {
    return this.address || this.load();
  }

  load(): number {
    if (this.bytes > 0) return arena.locate(this, 'keyheap');
    kernel.init(arena.resize(this, kernel.bytesFor(0, 0, 0), 'keyheap'), this.flags);
    return this.address;
  }

  put(slot: number, priority: number, method: string): void {
    const outcome = kernel.put(this.locate(), slot, priority, 0);
    if (outcome === Outcome.NotReady) this.#retry(slot, priority, method);
    else this.record(outcome);
  }

  #retry(slot: number, priority: number, method: string): void {
    this.prepare(slot, method);
    this.put(slot, priority, method);
  }

  /** Takes note of what a write did. */
  record(outcome: number): number {
    if (outcome !== Outcome.Unchanged) {
      this.size += outcome >> 1;
      this.epoch = undefined;
    }
    return outcome;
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

  peek(): number {
    return kernel.peek(this.locate());
  }

  peekPriority(): number {
    return kernel.peekPriority(this.locate());
  }

  pop(): number {
    const slot = kernel.pop(this.locate());
    this.size--;
    this.epoch = undefined;
    return slot;
  }

  top(count: number): Ranked {
    const heap = this.locate();
    try {
      kernel.lift(heap, count);
      return readRanked(count, (length, first) => kernel.readLifted(heap, length, first));
    } finally {
      kernel.lower(heap);
    }
  }

  compare(a: number, b: number): number {
    return +(a > b) - +(a < b);
  }

  /** Makes sure that one write of `id` will go through. */
  prepare(id: number, method: string): void {
    this.reserve(this.size + +!this.has(id), id < 0 ? Infinity : id + 1, method);
    this.reserveStamps(1);
  }

  /** Makes room for `entries` entries with ids below `span`. */
  reserve(entries: number, span: number, method: string): void {
    checkSize(method, entries);
    this.grow(grownCapacity(this.capacity, entries), grownCapacity(this.slots, span), method);
  }

  grow(capacity: number, slots: number, method: string): void {
    if (capacity === this.capacity && slots === this.slots) return;
    this.locate();
    kernel.grow(arena.resize(this, kernel.bytesFor(capacity, slots, 0), method), capacity, slots);
    this.capacity = capacity;
    this.slots = slots;
  }

  reserveStamps(count: number): void {
    const heap = this.locate();
    if (kernel.stampsLeft(heap) >= count) return;
    try {
      kernel.renewStamps(heap);
    } finally {
      kernel.lower(heap);
    }
  }

  save(slot: number): () => void {
    const priority = this.priorityOf(slot);
    const stamp = kernel.stampOf(this.address, slot);
    return () => kernel.writeCell(this.locate(), slot, priority, stamp);
  }

  rollBack(): void {
    kernel.rebuild(this.locate());
    this.size = kernel.sizeOf(this.address);
  }

  /** Lets the heap hold entries in no order, which takes a bucket. */
  allowDisorder(method: string): void {
    this.reserve(BUCKETED_CAPACITY, 0, method);
  }

  copyFrom(source: this): void {
    arena.copy(source, this);
    this.size = source.size;
    this.capacity = source.capacity;
    this.slots = source.slots;
  }

  dispose(): void {
    if (this.size > 0) this.epoch = undefined;
    arena.release(this);
    this.size = this.capacity = this.slots = 0;
  }
}
