import { COMPARED, LIFO, MAX_ORDER } from '../common/options.js';
import { Outcome } from './heap-block.js';
import type { Ranking } from './ranking.js';
import { SlotHeap } from './slot-heap.js';
import { kernel, swapComparator, type Overtakes } from './slot-kernel.js';

/** The least capacity at which a heap has buckets: one more than FRONT_ENTRIES in assembly/heap/front.ts. */
const BUCKETED_CAPACITY = 65;

/**
 * A kernel heap that orders by a comparator. The priorities stay here, out of the runtime's reach. In their place the
 * kernel gets a ticket per entry, which breaks ties.
 */
export class ComparedHeap<P> implements Ranking<P> {
  readonly compare: (a: P, b: P) => number;
  readonly #heap = new SlotHeap(COMPARED);
  readonly #direction: number;
  readonly #ticketStep: number;
  #ticket = 0;
  /** By slot; `undefined`, which is never a priority, where it is vacant. */
  #priorities: (P | undefined)[] = [];
  readonly #overtakes: Overtakes = (later, earlier) =>
    this.#direction * this.compare(this.#priorities[later]!, this.#priorities[earlier]!) < 0;

  constructor(flags: number, compare: (a: P, b: P) => number) {
    this.compare = compare;
    this.#direction = flags & MAX_ORDER ? -1 : 1;
    this.#ticketStep = flags & LIFO ? -1 : 1;
  }

  get size(): number {
    return this.#heap.size;
  }

  get epoch(): object | undefined {
    return this.#heap.epoch;
  }

  set epoch(epoch: object | undefined) {
    this.#heap.epoch = epoch;
  }

  /** Runs kernel code that may call the comparator, which may use other queues: the block must not move meanwhile. */
  #comparing<T>(work: (heap: SlotHeap) => T): T {
    const heap = this.#heap;
    heap.locate();
    heap.pins++;
    const outer = swapComparator(this.#overtakes);
    try {
      return work(heap);
    } finally {
      swapComparator(outer);
      heap.pins--;
    }
  }

  put(slot: number, priority: P, method: string): void {
    const heap = this.#heap;
    const present = this.#priorities[slot];
    if (present === undefined || this.compare(priority, present) !== 0) {
      heap.record(this.#place(slot, priority, (this.#ticket += this.#ticketStep), method));
    } else if (typeof present === 'object') {
      // It may have been changed in place, and then only seems equal. It keeps its ticket either way.
      this.#place(slot, priority, heap.priorityOf(slot), method);
    } else {
      this.#priorities[slot] = priority;
    }
  }

  #place(slot: number, priority: P, ticket: number, method: string): number {
    const heap = this.#heap;
    const present = this.#priorities[slot];
    const presentTicket = present === undefined ? 0 : heap.priorityOf(slot);
    let outcome = Outcome.NotReady;
    this.#priorities[slot] = priority;
    try {
      outcome = this.#comparing(({ address }) => kernel.putCompared(address, slot, ticket));
    } finally {
      if (outcome === Outcome.NotReady) {
        this.#priorities[slot] = present;
        kernel.writeCell(heap.locate(), slot, presentTicket, kernel.stampOf(heap.address, slot));
      }
    }
    if (outcome !== Outcome.NotReady) return outcome;
    // The heap lacks room, stamps, or a sorted front for a newcomer to be compared with.
    heap.reserve(heap.size + +(present === undefined), slot + 1, method);
    this.reserveStamps(1);
    if (heap.size > 0) this.peek();
    return this.#place(slot, priority, ticket, method);
  }

  has(slot: number): boolean {
    return this.#priorities[slot] !== undefined;
  }

  priorityOf(slot: number): P {
    return this.#priorities[slot]!;
  }

  remove(slot: number): void {
    this.#heap.remove(slot);
    this.#priorities[slot] = undefined;
  }

  peek(): number {
    return this.#comparing((heap) => heap.peek());
  }

  peekPriority(): P {
    return this.priorityOf(this.peek());
  }

  pop(): number {
    const slot = this.#comparing((heap) => heap.pop());
    this.#priorities[slot] = undefined;
    return slot;
  }

  top(count: number): Float64Array {
    return this.#comparing((heap) => heap.top(count));
  }

  inOrderOfTies(): Float64Array {
    const tickets = this.#priorities.map((_, slot) => this.#heap.priorityOf(slot));
    return Float64Array.from(tickets.keys())
      .filter((slot) => this.has(slot))
      .sort((a, b) => tickets[a] - tickets[b]);
  }

  reserveStamps(count: number): void {
    this.#comparing((heap) => heap.reserveStamps(count));
  }

  save(slot: number): () => void {
    const priority = this.#priorities[slot];
    const restore = this.#heap.save(slot);
    return () => {
      this.#priorities[slot] = priority;
      restore();
    };
  }

  rollBack(method: string): void {
    // Rebuilding compares nothing, so it needs a bucket to leave the entries in.
    this.#heap.reserve(BUCKETED_CAPACITY, 0, method);
    this.#heap.rollBack();
  }

  copyFrom(source: this): void {
    this.#heap.copyFrom(source.#heap);
    this.#priorities = source.#priorities.slice();
    this.#ticket = source.#ticket;
  }

  dispose(): void {
    this.#heap.dispose();
    this.#priorities = [];
  }
}
