// PriorityMap, and what people build in its place, behind one interface.

import FlatQueue from 'flatqueue';
import type { PriorityMap } from 'keyheap';
import TinyQueue from 'tinyqueue';
import { byPriority } from './queues.js';

export type Key = string | number | object;

export interface KeyedQueue {
  set(key: Key, priority: number): unknown;
  /** Precondition: the queue is not empty. */
  peekPriority(): number;
  /** Empties the queue, and returns a checksum of the order. */
  drain(): number;
}

export class Ours implements KeyedQueue {
  constructor(readonly map: PriorityMap<Key>) {}
  set(key: Key, priority: number): void {
    this.map.set(key, priority);
  }
  peekPriority(): number {
    return this.map.peekPriority()!;
  }
  drain(): number {
    let checksum = 0;
    for (let place = 1, entry; (entry = this.map.pop());) checksum += entry[1] * place++;
    return checksum;
  }
}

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
  drain(): number {
    let checksum = 0;
    for (let place = 1; this.queue.length > 0;) {
      const priority = this.queue.peekValue()!;
      const key = this.queue.pop()!;
      if (this.map.get(key) !== priority) continue;
      this.map.delete(key);
      checksum += priority * place++;
    }
    return checksum;
  }
}

export class MapAndTinyQueue {
  readonly map = new Map<Key, number>();
  readonly queue = new TinyQueue<{ key: Key; priority: number }>([], byPriority);
  set(key: Key, priority: number): void {
    this.map.set(key, priority);
    this.queue.push({ key, priority });
  }
  drain(): number {
    let checksum = 0;
    for (let place = 1, item; (item = this.queue.pop());) {
      if (this.map.get(item.key) !== item.priority) continue;
      this.map.delete(item.key);
      checksum += item.priority * place++;
    }
    return checksum;
  }
}

export const stringKey = (index: number): Key => `key:${index}`;
export const objectKey = (index: number): Key => ({ index });
export const denseKey = (index: number): Key => index;
/** Distinct integers, spread over the 31 bits that every engine stores unboxed. */
export const scatteredKey = (index: number): Key => (Math.imul(index, 0x2c1b3c6d) << 1) >> 1;
