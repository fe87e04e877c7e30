// Finds the node of an id.

/** An id indexes the array if it is below this many times the capacity, plus the slack. */
const PLACES_PER_ENTRY = 4;
const SLACK = 64;

/**
 * Dense ids index an array, and all others go through a Map. A removed id stays in that Map as a tombstone, for the
 * reason that `KeyIndex` gives.
 */
export class NodeTable<Node> {
  private dense: (Node | undefined)[] = [];
  private scattered: Map<number, Node | undefined> | undefined = undefined;
  private tombstones = 0;

  get(id: number): Node | undefined {
    return (id >= 0 && id < this.dense.length ? this.dense[id] : undefined) ?? this.scattered?.get(id);
  }

  /** Returns whether the id is a dense one. */
  set(id: number, node: Node, capacity: number): boolean {
    const { length } = this.dense;
    if (
      id < 0 ||
      (id >= length && id >= Math.min(PLACES_PER_ENTRY * capacity, length) + SLACK) ||
      this.scattered?.has(id)
    ) {
      (this.scattered ??= new Map()).set(id, node);
      return false;
    }
    this.dense[id] = node;
    return true;
  }

  /** Precondition: the id is present. */
  delete(id: number): void {
    if (id >= 0 && id < this.dense.length && this.dense[id] !== undefined) this.dense[id] = undefined;
    else this.bury(this.scattered!, id);
  }

  private bury(scattered: Map<number, Node | undefined>, id: number): void {
    scattered.set(id, undefined);
    if (++this.tombstones < scattered.size / 2 + SLACK) return;
    this.scattered = new Map([...scattered].filter(([, node]) => node !== undefined));
    this.tombstones = 0;
  }

  clear(): void {
    this.dense = [];
    this.scattered = undefined;
    this.tombstones = 0;
  }
}
