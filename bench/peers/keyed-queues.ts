// Gives one interface to PriorityMap and to its usual substitutes, each of which is a Map beside a heap.

import FlatQueue from 'flatqueue';
import type { PriorityMap } from 'keyheap';
import TinyQueue from 'tinyqueue';
import { MapAndBinaryHeap } from './indexed-binary-heap.js';
import { byPriority } from './queues.js';

export type Key = string | number | object;

export interface KeyedQueue {
  set(key: Key, priority: number): unknown;
  delete(key: Key): unknown;
  /** The queue must not be empty for this or `pop`. */
  peekPriority(): number;
  pop(): Key;
  /** Pops every entry, and returns a checksum that depends on their order. */
  drain(): number;
}

export class KeyheapMap implements KeyedQueue {
  constructor(readonly map: PriorityMap<Key>) {}
  set(key: Key, priority: number): void {
    this.map.set(key, priority);
  }
  delete(key: Key): void {
    this.map.delete(key);
  }
  peekPriority(): number {
    return this.map.peekPriority()!;
  }
  pop(): Key {
    return this.map.pop()![0];
  }
  drain(): number {
    let checksum = 0;
    for (let rank = 1, entry; (entry = this.map.pop());) checksum += entry[1] * rank++;
    return checksum;
  }
}

export class MapAndIndexedHeap extends MapAndBinaryHeap<Key> implements KeyedQueue {
  drain(): number {
    let checksum = 0;
    for (let rank = 1; this.size > 0; this.pop()) checksum += this.peekPriority() * rank++;
    return checksum;
  }
}

/**
 * The Map holds the current priority of each key. An update pushes the key again, and an entry of the heap whose
 * priority differs from the Map's is outdated and is skipped (lazy deletion).
 */
export class MapAndFlatQueue implements KeyedQueue {
  readonly map = new Map<Key, number>();
  readonly queue = new FlatQueue<Key>();
  set(key: Key, priority: number): void {
    this.map.set(key, priority);
    this.queue.push(key, priority);
  }
  peekPriority(): number {
    while (this.map.get(this.queue.peek()!) !== this.queue.peekValue()) this.queue.pop();
    return this.queue.peekValue()!;
  }
  delete(key: Key): void {
    this.map.delete(key);
  }
  /** `peekPriority` must come first, since that skips the outdated entries. */
  pop(): Key {
    const key = this.queue.pop()!;
    this.map.delete(key);
    return key;
  }
  drain(): number {
    let checksum = 0;
    for (let rank = 1; this.queue.length > 0;) {
      const priority = this.queue.peekValue()!;
      const key = this.queue.pop()!;
      if (this.map.get(key) !== priority) continue;
      this.map.delete(key);
      checksum += priority * rank++;
    }
    return checksum;
  }
}

/** It works as `MapAndFlatQueue` does, but on tinyqueue, which orders its entries with a comparator. */
export class MapAndTinyQueue {
  readonly map = new Map<Key, number>();
  readonly queue = new TinyQueue<{ key: Key; priority: number }>([], byPriority);
  set(key: Key, priority: number): void {
    this.map.set(key, priority);
    this.queue.push({ key, priority });
  }
  drain(): number {
    let checksum = 0;
    for (let rank = 1, item; (item = this.queue.pop());) {
      if (this.map.get(item.key) !== item.priority) continue;
      this.map.delete(item.key);
      checksum += item.priority * rank++;
    }
    return checksum;
  }
}

export const stringKey = (index: number): Key => `key:${index}`;
export const objectKey = (index: number): Key => ({ index });
export const denseKey = (index: number): Key => index;
/**
 * Returns a distinct integer for each index, spread over the signed 31-bit range, which every engine stores unboxed.
 */
export const scatteredKey = (index: number): Key => (Math.imul(index, 0x2c1b3c6d) << 1) >> 1;
