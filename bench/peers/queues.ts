// Each queue behind one interface. A process only ever uses one, so the engine inlines these wrappers away.

import FlatQueue from 'flatqueue';
import { MinQueue } from 'heapify';
import { IndexedHeap } from 'keyheap';

export interface Queue {
  push(id: number, priority: number): void;
  /** Precondition of both: the queue is not empty. */
  peekPriority(): number;
  pop(): number;
  isEmpty(): boolean;
}

export type MakeQueue = (capacity: number) => Queue;

class Keyheap implements Queue {
  constructor(readonly heap: IndexedHeap) {}
  push(id: number, priority: number): void {
    this.heap.set(id, priority);
  }
  peekPriority(): number {
    return this.heap.peekPriority()!;
  }
  pop(): number {
    return this.heap.pop()!;
  }
  isEmpty(): boolean {
    return this.heap.isEmpty();
  }
}

class Flat implements Queue {
  constructor(readonly heap: FlatQueue<number>) {}
  push(id: number, priority: number): void {
    this.heap.push(id, priority);
  }
  peekPriority(): number {
    return this.heap.peekValue()!;
  }
  pop(): number {
    return this.heap.pop()!;
  }
  isEmpty(): boolean {
    return this.heap.length === 0;
  }
}

class Heapify implements Queue {
  constructor(readonly heap: MinQueue) {}
  push(id: number, priority: number): void {
    this.heap.push(id, priority);
  }
  peekPriority(): number {
    return this.heap.peekPriority();
  }
  pop(): number {
    return this.heap.pop()!;
  }
  isEmpty(): boolean {
    return this.heap.size === 0;
  }
}

export function byPriority(a: { priority: number }, b: { priority: number }): number {
  return a.priority - b.priority;
}

/** heapify's typings admit only Uint32Array, though it takes any typed array. */
export function heapify(
  capacity: number,
  ids: number[] = [],
  priorities: number[] = [],
  Ids: unknown = Uint32Array,
): MinQueue {
  return new MinQueue(
    capacity,
    ids,
    priorities,
    Ids as Uint32ArrayConstructor,
    Float64Array as unknown as Uint32ArrayConstructor,
  );
}

export const keyheap: MakeQueue = (initialCapacity) => new Keyheap(new IndexedHeap({ initialCapacity }));

/** The fastest heaps of ids. Heaps of objects, such as tinyqueue and heap-js, take several times as long. */
export const TYPED_PEERS: Record<string, MakeQueue> = {
  flatqueue: (capacity) => new Flat(new FlatQueue(capacity, Float64Array, Uint32Array)),
  heapify: (capacity) => new Heapify(heapify(capacity)),
};

/** The same, for ids beyond 32 bits. */
export const WIDE_PEERS: Record<string, MakeQueue> = {
  flatqueue: (capacity) => new Flat(new FlatQueue(capacity, Float64Array, Float64Array)),
  heapify: (capacity) => new Heapify(heapify(capacity, [], [], Float64Array)),
};
