// Keeps the nodes of a JsHeap by slot, and finds the slot of an id.

import { NO_SLOT } from '../heap.js';
import { KeyTable, type IdSet } from '../support/key-table.js';

/** The slots grow for an id that is less than `SLACK` past both the slots so far and this many times the capacity. */
const SLOTS_PER_ENTRY = 4;
const SLACK = 64;

/**
 * Small ids are their own slots. The first id that is not small fixes the end of that range, and the slots past it are
 * given out by a `KeyTable`. To that table, this is the set of the slots in use.
 */
export class NodeTable<Node> implements IdSet {
  size = 0;
  private readonly nodes: (Node | undefined)[] = [];
  private scattered: KeyTable<number> | undefined = undefined;

  has(slot: number): boolean {
    return this.nodes[slot] !== undefined;
  }

  nextAbsent(slot: number): number {
    const { nodes } = this;
    while (slot < nodes.length && nodes[slot] !== undefined) slot++;
    return slot;
  }

  /** Whether every id that is present is its own slot. */
  get isDirect(): boolean {
    return this.scattered === undefined;
  }

  /** Returns the node of an id, or `undefined` if it is absent. */
  find(id: number): Node | undefined {
    const { nodes, scattered } = this;
    const slot = scattered === undefined || (id >= 0 && id < scattered.base) ? id : (scattered.find(id) ?? NO_SLOT);
    return slot >= 0 && slot < nodes.length ? nodes[slot] : undefined;
  }

  idAt(slot: number): number {
    const { scattered } = this;
    return scattered === undefined || slot < scattered.base ? slot : scattered.keyOf(slot);
  }

  /** Returns a vacant slot for an absent id. `capacity` is that of the heap. */
  slotFor(id: number, capacity: number): number {
    const { length } = this.nodes;
    if (this.size === 0) this.scattered = undefined;
    const isSmall =
      this.scattered === undefined
        ? id < length || id < Math.min(SLOTS_PER_ENTRY * capacity, length) + SLACK
        : id < this.scattered.base;
    return id >= 0 && isSmall ? id | 0 : this.scatter(id);
  }

  private scatter(id: number): number {
    const scattered = (this.scattered ??= new KeyTable(this, this.size === 0 ? 0 : this.nodes.length));
    // Adding 0 turns the id -0 into 0.
    return scattered.find(id) ?? scattered.add(id + 0);
  }

  add(slot: number, node: Node): void {
    const { nodes } = this;
    nodes[slot] = node;
    this.size++;
  }

  /** The slot keeps its id until the next `slotFor`. Ids take little room, so none has to be forgotten sooner. */
  delete(slot: number): void {
    this.nodes[slot] = undefined;
    this.size--;
  }
}
