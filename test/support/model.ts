/** What a keyed queue must do, the plain way: a Map, and a stable sort. */
export class Model<K, V = undefined, P = number> {
  /** In the order in which the entries got their priorities. */
  entries = new Map<K, { key: K; value: V; priority: P }>();
  /** Counts the changes that must disturb an iterator. */
  changes = 0;
  #sorted;

  constructor(readonly options: { order?: string; ties?: string; compare?: (a: P, b: P) => number } = {}) {}

  get size() {
    return this.entries.size;
  }

  /** Negative if `a` is the better priority. */
  rank(a: P, b: P) {
    const { order, compare = (x, y) => (x < y ? -1 : x > y ? 1 : 0) } = this.options;
    return order === 'max' ? compare(b, a) : compare(a, b);
  }

  set(key: K, priority: P, value?: V) {
    const present = this.entries.get(key);
    if (present && this.rank(priority, present.priority) === 0) return void Object.assign(present, { value, priority });
    this.entries.delete(key);
    this.entries.set(key, { key, value, priority });
    this.changes++;
    this.#sorted = undefined;
  }

  improve(key: K, priority: P, value?: V) {
    const present = this.entries.get(key);
    if (present && this.rank(priority, present.priority) >= 0) return false;
    this.set(key, priority, value);
    return true;
  }

  delete(key: K) {
    if (this.entries.has(key)) this.changes++;
    this.#sorted = undefined;
    return this.entries.delete(key);
  }

  sorted(): { key: K; value: V; priority: P }[] {
    if (!this.#sorted) {
      const entries = [...this.entries.values()];
      if (this.options.ties === 'lifo') entries.reverse();
      this.#sorted = entries.sort((a, b) => this.rank(a.priority, b.priority));
    }
    return this.#sorted;
  }

  popMany(count: number) {
    const best = this.sorted().slice(0, count);
    for (const { key } of best) this.delete(key);
    return best;
  }
}
