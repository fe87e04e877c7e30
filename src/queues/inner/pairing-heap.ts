import { LIFO, MAX_ORDER } from '../../common/options.js';
import { MAX_SIZE, checkSize } from '../../runtime/capacity.js';
import type { Comparator } from './comparator.js';

/** Of a pop, an update or a delete, where a push is 1. */
const POP_WORK = 8;
/** Up to this size a push is no work, and only one pop in so many is 1: it takes a hot loop to pay for a move. */
const TINY_SIZE = 24;
const TINY_POPS = 8;
/** So many stale nodes are never worth a sweep. */
const SLACK = 32;
const STALE = 0;
/** Of the newcomers that share a root. */
const GROUP = 32;

interface Parent<T, P> {
  /** The first of a list, in no order. */
  child: Node<T, P> | null;
}

export interface Node<T, P> extends Parent<T, P> {
  item: T;
  priority: P;
  /** Of two nodes that tie, the one with the lower stamp leaves first. */
  stamp: number;
  next: Node<T, P> | null;
}

/**
 * The heap of a queue that is small, has a comparator, or can get no Wasm: a pairing heap (Fredman, Sedgewick, Sleator
 * and Tarjan). It has no array to grow, and measured faster than a binary heap in programs that make a queue per query.
 *
 * Invariant: no live node precedes a live node above it. The heap itself is the parent of the roots.
 * As in the kernel, an update or delete only makes a node stale, and most of the ordering is done when the front is asked for.
 * The invariant holds at every comparison, so a call whose comparator throws has no effect.
 */
export class PairingHeap<T, P> implements Parent<T, P> {
  child: Node<T, P> | null = null;
  size = 0;
  /** What it has done that the kernel would have done faster. See move.ts. */
  work = 0;
  readonly flags: number;
  readonly comparator: Comparator<P> | undefined;
  /** The last that was given out. */
  private stamp = 0;
  private stale = 0;
  /** The newcomers since the last pop. */
  private introduced = 0;

  constructor(flags: number, comparator: Comparator<P> | undefined) {
    this.flags = flags;
    this.comparator = comparator;
  }

  /** Negative if `priority` leaves before `other`, positive if after, and 0 if they tie. */
  lead(priority: P, other: P): number {
    const { comparator } = this;
    const order = comparator ? comparator.compareOnce(priority, other) : +(priority > other) - +(priority < other);
    return this.flags & MAX_ORDER ? -order : order;
  }

  /** Whether a newcomer with `priority` would leave before an entry with `other`. */
  overtakes(priority: P, other: P): boolean {
    const lead = this.lead(priority, other);
    return this.flags & LIFO ? lead <= 0 : lead < 0;
  }

  push(item: T, priority: P): Node<T, P> {
    const { size } = this;
    if (size >= TINY_SIZE) {
      if (size >= MAX_SIZE) checkSize(size + 1);
      this.work++;
    }
    const node = { item, priority, stamp: this.nextStamp(), child: null, next: this.child };
    // A newcomer must meet the comparator, so that this call fails for a bad one and no later call does.
    this.child = this.comparator === undefined || size === 0 ? node : this.introduce(node, this.comparator);
    this.size = size + 1;
    return node;
  }

  /** Precondition, as of `pop`: size > 0. */
  peek(): Node<T, P> {
    const root = this.child!;
    return root.next === null && root.stamp !== STALE ? root : this.pairUp(this);
  }

  pop(): Node<T, P> {
    const root = this.peek();
    this.child = this.size > 1 ? this.pairUp(root) : root.child;
    this.introduced = 0;
    this.countOut(root);
    return root;
  }

  /** Pops and then pushes, or if that throws, does neither. Precondition: size > 0. */
  replace(item: T, priority: P): Node<T, P> {
    const front = this.pop();
    try {
      this.push(item, priority);
    } catch (error) {
      this.restore(front.item, front.priority, front.stamp);
      throw error;
    }
    return front;
  }

  /** Returns the node that has the item now. One whose priority ties with the new one keeps its stamp. */
  update(node: Node<T, P>, priority: P, onlyIfBetter: boolean): Node<T, P> {
    // An object is no better than itself, but it may have been changed in place, and then only seems equal.
    const isSameObject = typeof priority === 'object' && priority === node.priority;
    const lead = onlyIfBetter && isSameObject ? 0 : this.lead(priority, node.priority);
    if (onlyIfBetter && lead >= 0 && !isSameObject) return node;
    if (lead === 0 && typeof priority !== 'object') {
      node.priority = priority;
      return node;
    }
    const stamp = lead === 0 ? node.stamp : this.nextStamp();
    this.remove(node);
    return this.restore(node.item, priority, stamp);
  }

  /** Compares nothing. */
  remove(node: Node<T, P>): void {
    this.countOut(node);
    node.stamp = STALE;
    if (this.comparator !== undefined) node.priority = undefined as P;
    if (++this.stale > this.size + SLACK) this.sweep();
  }

  /** Adds a node with a stamp that has been given out. Compares nothing. */
  restore(item: T, priority: P, stamp: number): Node<T, P> {
    this.size++;
    return (this.child = { item, priority, stamp, child: null, next: this.child });
  }

  /** The best `count` nodes. It leaves them in a chain, which is quick to read again. Precondition: count <= size. */
  top(count: number): Node<T, P>[] {
    const best: Node<T, P>[] = [];
    while (best.length < count) best.push(this.pairUp(best.length > 0 ? best[best.length - 1] : this));
    if (this.size > TINY_SIZE) this.work += count;
    return best;
  }

  /** Visits each live node, in no order. A move often runs this before V8 has compiled it, so it uses no iterator. */
  forEach(visit: (node: Node<T, P>) => unknown): void {
    if (this.stale > this.size + SLACK) this.sweep();
    for (const lists = [this.child]; lists.length > 0;) {
      for (let node = lists.pop()!; node !== null; node = node.next!) {
        if (node.child !== null) lists.push(node.child);
        if (node.stamp !== STALE) visit(node);
      }
    }
  }

  private nodes(): Node<T, P>[] {
    const live: Node<T, P>[] = [];
    this.forEach((node) => live.push(node));
    return live;
  }

  /** The nodes in the order in which they got their priorities. */
  inOrderOfArrival(): Node<T, P>[] {
    const stamps = Math.abs(this.stamp);
    if (stamps > 8 * this.size) return this.nodes().sort((a, b) => Math.abs(a.stamp) - Math.abs(b.stamp));
    const byStamp = new Array<Node<T, P>>(stamps);
    const sign = Math.sign(this.stamp);
    this.forEach((node) => (byStamp[sign * node.stamp - 1] = node));
    return stamps === this.size ? byStamp : byStamp.filter(Boolean);
  }

  /** Takes on the nodes of a heap with the same order, and the items that `itemOf` makes. Precondition: this one is new. */
  copyFrom<Source>(source: PairingHeap<Source, P>, itemOf: (item: Source) => T): void {
    source.forEach(({ item, priority, stamp }) => this.restore(itemOf(item), priority, stamp));
    this.stamp = source.stamp;
  }

  clear(): void {
    this.child = null;
    this.size = this.work = this.stamp = this.stale = 0;
  }

  private countOut({ stamp }: Node<T, P>): void {
    this.work += this.size-- > TINY_SIZE ? POP_WORK : +((stamp & (TINY_POPS - 1)) === 0);
  }

  private nextStamp(): number {
    return (this.stamp += this.flags & LIFO ? -1 : 1);
  }

  /** Makes each live node a root. */
  private sweep(): void {
    this.stale = 0;
    const live = this.nodes();
    this.child = null;
    for (const node of live) {
      node.child = null;
      node.next = this.child;
      this.child = node;
    }
  }

  /** Returns the rest of a list that starts with a stale node, with the children of that in its place. */
  private drop({ child, next }: Node<T, P>): Node<T, P> | null {
    this.stale--;
    return child === null ? next : join(child, next);
  }

  /**
   * Links a newcomer with the first root, and returns the new first root. A root takes only so many, so that no later
   * call has to pair up most of the heap: then the groups are linked as a binary counter carries, and a new one starts.
   */
  private introduce(node: Node<T, P>, comparator: Comparator<P>): Node<T, P> {
    let root = this.child!;
    while (root.stamp === STALE) this.child = root = this.drop(root)!;
    const { next } = root;
    comparator.isRunning = true;
    try {
      if (++this.introduced % GROUP === 0) return this.startGroup(node, comparator);
      const winner = link(node, root, this.flags, comparator);
      winner.next = next;
      return winner;
    } finally {
      comparator.isRunning = false;
    }
  }

  private startGroup(node: Node<T, P>, comparator: Comparator<P>): Node<T, P> {
    let root = this.child!;
    for (
      let groups = this.introduced / GROUP;
      groups % 2 === 0 && root.next && root.next.stamp !== STALE;
      groups /= 2
    ) {
      const { next } = root.next;
      this.child = root = link(root, root.next, this.flags, comparator);
      root.next = next;
    }
    comparator.order(node, root);
    node.next = root;
    return node;
  }

  /**
   * Leaves `parent` one child, which is live, and returns that. It links the children in pairs, and then the pairs from
   * last to first. Precondition: there is a live node below it.
   */
  private pairUp(parent: Parent<T, P>): Node<T, P> {
    const { flags, comparator } = this;
    // Every tree is in one of these two lists. While they are folded, `pairs` is a single tree.
    let rest = parent.child;
    let pairs: Node<T, P> | null = null;
    let isFolding = false;
    if (comparator !== undefined) comparator.isRunning = true;
    try {
      while (rest !== null) {
        const second: Node<T, P> | null = rest.next;
        if (rest.stamp === STALE) {
          rest = this.drop(rest);
        } else if (second !== null && second.stamp === STALE) {
          rest.next = this.drop(second);
        } else {
          const next: Node<T, P> | null = second === null ? null : second.next;
          const winner: Node<T, P> = second === null ? rest : link(rest, second, flags, comparator);
          winner.next = pairs;
          pairs = winner;
          rest = next;
        }
      }
      rest = pairs!.next;
      for (isFolding = true; rest !== null;) {
        const next: Node<T, P> | null = rest.next;
        pairs = link(pairs!, rest, flags, comparator);
        rest = next;
      }
      return pairs!;
    } finally {
      if (isFolding) pairs!.next = rest;
      parent.child = isFolding ? pairs : pairs === null ? rest : join(pairs, rest);
      if (comparator !== undefined) comparator.isRunning = false;
    }
  }
}

function join<T, P>(first: Node<T, P>, rest: Node<T, P> | null): Node<T, P> {
  let last = first;
  while (last.next !== null) last = last.next;
  last.next = rest;
  return first;
}

/** Makes one of two roots a child of the other, and returns that other. Equal infinities differ by NaN, and so tie. */
function link<T, P>(a: Node<T, P>, b: Node<T, P>, flags: number, comparator: Comparator<P> | undefined): Node<T, P> {
  const order = comparator === undefined ? (a.priority as number) - (b.priority as number) : comparator.order(a, b);
  const lead = flags & MAX_ORDER ? -order : order;
  if (lead < 0 || (!(lead > 0) && a.stamp < b.stamp)) {
    b.next = a.child;
    a.child = b;
    return a;
  }
  a.next = b.child;
  b.child = a;
  return b;
}
