const LONGEST_LINGERING_STRING = 1024;

/**
 * Slots by key. In V8, a key that is deleted from a Map and set again leaves a trail that each lookup of it has to pass
 * until the next rehash, so a recurring job in a large map would take linear time. The key that was removed last
 * therefore lingers until the next change, unless it is an object or a long string, which must not be kept alive.
 */
export class KeyIndex<K> {
  #slots = new Map<K, number>();
  #lingeringKey: K | undefined = undefined;
  #lingeringSlot = -1;

  find(key: K): number | undefined {
    const slot = this.#slots.get(key);
    return slot === this.#lingeringSlot ? undefined : slot;
  }

  /** Throws, with no effect, past the engine's limit. */
  add(key: K, slot: number): void {
    if (key === this.#lingeringKey) this.#lingeringSlot = -1;
    this.#settle();
    this.#slots.set(key, slot);
  }

  remove(key: K, slot: number): void {
    this.#settle();
    const mayLinger = typeof key === 'string' ? key.length <= LONGEST_LINGERING_STRING : typeof key === 'number';
    if (!mayLinger) return void this.#slots.delete(key);
    this.#lingeringKey = key;
    this.#lingeringSlot = slot;
  }

  #settle(): void {
    if (this.#lingeringSlot >= 0) this.#slots.delete(this.#lingeringKey!);
    this.#lingeringKey = undefined;
    this.#lingeringSlot = -1;
  }

  entries(): Iterable<[K, number]> {
    this.#settle();
    return this.#slots;
  }

  /** With no source, it empties the index. */
  copyFrom(source?: KeyIndex<K>): void {
    this.#settle();
    this.#slots = new Map(source?.entries());
  }
}
