// A cache that drops the least recently used entry. The priority is the time of last use.

import { PriorityMap } from 'keyheap';

class LruCache<K, V> {
  readonly #entries: PriorityMap<K, V>;
  #clock = 0;

  constructor(maxSize: number, onEvict: (value: V, key: K) => void) {
    this.#entries = new PriorityMap<K, V>({ order: 'max', priority: () => ++this.#clock, maxSize, onEvict });
  }

  get(key: K): V | undefined {
    this.#entries.setPriority(key, ++this.#clock);
    return this.#entries.get(key);
  }

  set(key: K, value: V): void {
    this.#entries.set(key, value);
  }
}

const cache = new LruCache<string, string>(2, (_, path) => console.log(`Dropped ${path}.`));
cache.set('/home', 'Welcome');
cache.set('/about', 'About us');
cache.get('/home');
cache.set('/shop', 'Buy now');
console.log(`/home is ${cache.get('/home')}, /about is ${cache.get('/about')}.`);
