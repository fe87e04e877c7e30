import { checkSize, grownCapacity } from '../runtime/capacity.js';
import { HeapBlock, Outcome } from './heap-block.js';
import type { Ranking } from './ranking.js';
import { kernel, runtime } from './slot-kernel.js';

/** Slots ranked by numbers. */
export class SlotHeap extends HeapBlock implements Ranking<number> {
  constructor(flags: number) {
    super(runtime, flags);
  }

  put(slot: number, priority: number, method: string): void {
    const outcome = kernel.put(this.locate(), slot, priority, 0);
    if (outcome === Outcome.NotReady) this.#retry(slot, priority, method);
    else this.record(outcome);
  }

  #retry(slot: number, priority: number, method: string): void {
    this.reserve(this.size + +!this.has(slot), slot + 1, method);
    this.reserveStamps(1);
    this.put(slot, priority, method);
  }

  reserve(entries: number, slots: number, method: string): void {
    checkSize(method, entries);
    this.grow(grownCapacity(this.capacity, entries), grownCapacity(this.slots, slots), method);
  }

  has(slot: number): boolean {
    return kernel.stampOf(this.locate(), slot) !== 0;
  }

  priorityOf(slot: number): number {
    return kernel.priorityOf(this.locate(), slot);
  }

  remove(slot: number): void {
    if (!kernel.remove(this.locate(), slot)) return;
    this.size--;
    this.epoch = undefined;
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

  inOrderOfTies(): Float64Array {
    return this.top(this.size);
  }

  compare(a: number, b: number): number {
    return +(a > b) - +(a < b);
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
}
