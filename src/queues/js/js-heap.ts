// The heap in JavaScript: a quickheap whose nodes hold slots, and a table that finds the node of an id.

import { checkSize, grownCapacity } from '../../runtime/capacity.js';
import { NO_SLOT, OUTCOME_BITS, Outcome, type Heap, type Output, type Snapshot } from '../heap.js';
import { leavesBefore } from '../support/order.js';
import { Node } from './list.js';
import { NodeTable } from './node-table.js';
import { Quickheap } from './quickheap.js';

export class JsHeap<P> implements Heap<P> {
  /** The capacity that the same heap would have in Wasm. Nothing is allocated in advance here. */
  capacity = 0;
  private readonly nodes: Quickheap<number, P>;
  private table = new NodeTable<Node<number, P>>();
  /**
   * Nodes that are present, but that are kept out of the quickheap until the order is next needed. That is how a write
   * is undone without calling the comparator. It also serves a priority object that was set again, and so may have been
   * changed in place: other such objects may not have been set yet, so comparing at once could misplace the node.
   */
  private detached: Set<Node<number, P>> | undefined = undefined;

  /** Precondition: `nodes` is empty, or `adopt` follows. */
  constructor(nodes: Quickheap<number, P>) {
    this.nodes = nodes;
  }

  get size(): number {
    return this.table.size;
  }

  get isDirect(): boolean {
    return this.table.isDirect;
  }

  /** Takes in the nodes that the quickheap had already. They get the ids from 0 up, and `visit` gets their items. */
  adopt(visit: (item: unknown, priority: P) => void): void {
    this.reserve(this.nodes.size);
    this.nodes.forEach((node) => {
      visit(node.item, this.nodes.orient(node.priority));
      this.table.add((node.item = this.size), node);
    });
  }

  put(id: number, priority: P, onlyIfBetter: boolean): number {
    const node = this.table.find(id);
    if (node === undefined) return this.insert(id, priority);
    const outcome =
      this.nodes.comparator === undefined
        ? this.updateNumber(node, priority, onlyIfBetter)
        : this.updateCompared(node, priority, onlyIfBetter);
    return (node.item << OUTCOME_BITS) | outcome;
  }

  remove(id: number): number {
    const node = this.table.find(id);
    if (node === undefined) return NO_SLOT;
    if (this.detached === undefined || !this.detached.delete(node)) this.nodes.remove(node);
    this.table.delete(node.item);
    return node.item;
  }

  peek(): number {
    return this.idAt(this.ordered().peek().item);
  }

  peekPriority(): P {
    return this.nodes.orient(this.ordered().peek().priority);
  }

  pop(): number {
    const slot = this.ordered().pop().item;
    this.table.delete(slot);
    return slot;
  }

  slotOf(id: number): number {
    return this.table.find(id)?.item ?? NO_SLOT;
  }

  idAt(slot: number): number {
    return this.table.idAt(slot);
  }

  priorityOf(id: number): P | undefined {
    const node = this.table.find(id);
    return node && this.nodes.orient(node.priority);
  }

  stampOf(id: number): number {
    return this.table.find(id)?.stamp ?? 0;
  }

  rankOf(id: number): number {
    // The nodes hold oriented priorities, of which the lowest always leaves first, so no flags apply.
    const order = { flags: 0, comparator: this.nodes.comparator };
    const node = this.table.find(id)!;
    let rank = 0;
    this.forEachNode((other) => {
      if (other !== node && leavesBefore(order, other, node)) rank++;
    });
    return rank;
  }

  nextAbsent(id: number): number {
    if (this.table.isDirect && id >= 0) return this.table.nextAbsent(id);
    while (this.table.find(id) !== undefined) id++;
    return id;
  }

  top(count: number, ids: Output<number>, priorities?: Output<P>): void {
    this.ordered()
      .top(count)
      .forEach(({ item, priority }, rank) => {
        ids[rank] = this.idAt(item);
        if (priorities) priorities[rank] = this.nodes.orient(priority);
      });
  }

  forEach(visit: (id: number) => void): void {
    this.forEachNode(({ item }) => visit(this.idAt(item)));
  }

  replay(visit: (id: number, priority: P) => void): void {
    for (const { item, priority } of this.ordered().inOrderOfArrival()) {
      visit(this.idAt(item), this.nodes.orient(priority));
    }
  }

  /** There is nothing to do, because stamps are doubles here and never run out. */
  reserveStamps(): void {}

  restore(snapshots: Snapshot<P>[]): void {
    for (const { id, priority, stamp } of snapshots) {
      this.remove(id);
      if (priority !== undefined) (this.detached ??= new Set()).add(this.addNode(id, priority, stamp));
    }
  }

  reserve(capacity: number): void {
    checkSize(capacity);
    this.capacity = grownCapacity(this.capacity, capacity);
  }

  clear(): void {
    this.nodes.clear();
    this.table = new NodeTable();
    this.detached = undefined;
  }

  /** The quickheap may still belong to a PriorityQueue, so it has to let go of its nodes. */
  dispose(): void {
    this.nodes.clear();
  }

  /** Adds an entry of another heap with its stamp, without calling the comparator, and returns its slot. */
  addUnordered(id: number, priority: P, stamp: number): number {
    const { nodes } = this;
    const node = this.addNode(id, priority, stamp);
    nodes.insertUnordered(node);
    if (Math.abs(stamp) > Math.abs(nodes.stamp)) nodes.stamp = stamp;
    return node.item;
  }

  /** Does `put` for an absent id. */
  private insert(id: number, priority: P): number {
    const nodes = this.ordered();
    const slot = this.slotFor(id);
    const node = nodes.mayStayUnordered() ? nodes.pushUnordered(slot, priority) : nodes.push(slot, priority);
    this.table.add(slot, node);
    return (slot << OUTCOME_BITS) | Outcome.Inserted;
  }

  /** Makes room for an absent id, and returns a vacant slot for it. */
  private slotFor(id: number): number {
    const { table } = this;
    if (table.size === this.capacity) this.reserve(table.size + 1);
    return table.slotFor(id, this.capacity);
  }

  /** Adds a node to the table alone. */
  private addNode(id: number, priority: P, stamp: number): Node<number, P> {
    const node = new Node(this.slotFor(id), this.nodes.orient(priority), stamp);
    this.table.add(node.item, node);
    return node;
  }

  private updateNumber(node: Node<number, P>, given: P, onlyIfBetter: boolean): Outcome {
    const nodes = this.ordered();
    const priority = nodes.orient(given);
    const isChange = onlyIfBetter ? priority < node.priority : priority !== node.priority;
    // An equal priority is stored too, because 0 and -0 are equal but can be told apart.
    if (isChange || !onlyIfBetter) node.priority = priority;
    if (!isChange) return Outcome.Unchanged;
    node.stamp = nodes.nextStamp();
    if (!nodes.isUnordered()) {
      nodes.remove(node);
      nodes.insert(node);
    }
    return Outcome.Updated;
  }

  /** If the comparator throws, the node keeps its priority and its stamp. */
  private updateCompared(node: Node<number, P>, priority: P, onlyIfBetter: boolean): Outcome {
    const comparator = this.nodes.comparator!;
    const { priority: oldPriority, stamp: oldStamp } = node;
    if (typeof priority === 'object' && priority === oldPriority) {
      // If the comparator cannot handle the changed object, this call should throw, and not a later one.
      if (!onlyIfBetter) comparator.beatsUnderGuard(priority, priority);
      if (!this.detached?.has(node)) this.nodes.remove(node);
      (this.detached ??= new Set()).add(node);
      return Outcome.Unchanged;
    }
    const nodes = this.ordered();
    const isImproved = comparator.beatsUnderGuard(priority, oldPriority);
    if (onlyIfBetter && !isImproved) return Outcome.Unchanged;
    const ties = !isImproved && !comparator.beatsUnderGuard(oldPriority, priority);
    node.priority = priority;
    // An old priority that is an object may have been changed in place, and then only seems to tie.
    if (ties && typeof priority !== 'object') return Outcome.Unchanged;

    nodes.remove(node);
    if (!ties) node.stamp = nodes.nextStamp();
    try {
      nodes.insert(node);
    } catch (error) {
      node.priority = oldPriority;
      node.stamp = oldStamp;
      this.detached = new Set([node]);
      throw error;
    }
    return ties ? Outcome.Unchanged : Outcome.Updated;
  }

  private forEachNode(visit: (node: Node<number, P>) => void): void {
    this.nodes.forEach(visit);
    this.detached?.forEach((node) => visit(node));
  }

  /** Reinserts any detached nodes, and returns the quickheap. Whatever depends on the order goes through this. */
  private ordered(): Quickheap<number, P> {
    if (this.detached !== undefined) this.reinsert(this.detached);
    return this.nodes;
  }

  private reinsert(detached: Set<Node<number, P>>): void {
    for (const node of detached) {
      this.nodes.insert(node);
      detached.delete(node);
    }
    this.detached = undefined;
  }
}
