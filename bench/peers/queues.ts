// Each queue behind one interface. A process only ever uses one, so the engine inlines these wrappers away.

import FastPriorityQueue from 'fastpriorityqueue';
import FlatQueue from 'flatqueue';
import { Heap as HeapJs } from 'heap-js';
import { MinQueue } from 'heapify';
import { IndexedHeap } from 'keyheap';
import { Heap as MnemonistHeap } from 'mnemonist';
import TinyQueue from 'tinyqueue';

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

interface Item {
  id: number;
  priority: number;
}

export interface ObjectHeap<T> {
  push(item: T): unknown;
  peek(): T | undefined;
  pop(): T | undefined;
}

class OfObjects implements Queue {
  constructor(readonly heap: ObjectHeap<Item>) {}
  push(id: number, priority: number): void {
    this.heap.push({ id, priority });
  }
  peekPriority(): number {
    return this.heap.peek()!.priority;
  }
  pop(): number {
    return this.heap.pop()!.id;
  }
  isEmpty(): boolean {
    return this.heap.peek() === undefined;
  }
}

export function byPriority(a: { priority: number }, b: { priority: number }): number {
  return a.priority - b.priority;
}

function fastPriorityQueue(): ObjectHeap<Item> {
  const heap = new FastPriorityQueue<Item>((a, b) => a.priority < b.priority);
  return { push: (item) => heap.add(item), peek: () => heap.peek(), pop: () => heap.poll() };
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

export const TYPED_PEERS: Record<string, MakeQueue> = {
  flatqueue: (capacity) => new Flat(new FlatQueue(capacity, Float64Array, Uint32Array)),
  heapify: (capacity) => new Heapify(heapify(capacity)),
};

/** The same, for ids beyond 32 bits. */
export const WIDE_PEERS: Record<string, MakeQueue> = {
  flatqueue: (capacity) => new Flat(new FlatQueue(capacity, Float64Array, Float64Array)),
  heapify: (capacity) => new Heapify(heapify(capacity, [], [], Float64Array)),
};

export const PEERS: Record<string, MakeQueue> = {
  ...TYPED_PEERS,
  tinyqueue: () => new OfObjects(new TinyQueue<Item>([], byPriority)),
  'heap-js': () => new OfObjects(new HeapJs<Item>(byPriority)),
  fastpriorityqueue: () => new OfObjects(fastPriorityQueue()),
  mnemonist: () => new OfObjects(new MnemonistHeap<Item>(byPriority)),
};
