// The heap algorithm in TypeScript. It serves every queue that is small, has a comparator, or cannot use Wasm.

import { LIFO, MAX_ORDER } from '../../support/options.js';
import { Bucket } from './bucket.js';
import type { Comparator } from './comparator.js';
import { Directory } from './directory.js';
import { Node, advance, concat, forEachIn, linkBack, type AnyNode } from './list.js';
import { BY_NUMBER, type Ordering } from './ordering.js';

// The sizes below were chosen by benchmark.
/**
 * A bucket of up to this many nodes is sorted rather than split. A front that outgrows this size spills: it moves its
 * later nodes to a bucket.
 */
const FRONT_SIZE = 16;
/** How many nodes stay in the front when it spills. */
const KEPT_IN_FRONT = 6;
/**
 * With this many buckets, spilled nodes join the nearest bucket instead of starting a new one, unless that bucket is
 * full. A run of falling priorities would otherwise create buckets without limit.
 */
const MANY_BUCKETS = 12;
/**
 * A bucket is full once it has this many nodes and also `FULL_BUCKET_SHARE` of all nodes. An insert splits a full
 * bucket, which limits the work of a later pop. A pop after `insertUnordered`, and the first `remove`, may still visit
 * every node.
 */
const FULL_BUCKET_SIZE = 4096;
const FULL_BUCKET_SHARE = 1 / 256;

/**
 * A quickheap (Navarro and Paredes) on linked lists. As in the Wasm heap (assembly/heap/heap.ts), only the nodes that
 * leave next are kept sorted, in a short list called the front. The rest lie unsorted in a chain of buckets. When the
 * front is empty, the nearest bucket is split around pivots, as in quicksort, until a piece is small enough to sort.
 *
 * Invariant: every node of the front precedes every node of the nearest bucket, and so on to the farthest bucket. The
 * head of each bucket, called its floor, precedes the rest of that bucket. The exception is that the nearest bucket may
 * be "open": it then has no floor and takes every node that precedes the next bucket, and the front is empty.
 *
 * A floor is always a node that is in the heap, so no priority is kept or compared after it has left. If the comparator
 * throws, the heap still has the same nodes, and they leave in the same order.
 *
 * A popped node and a used-up bucket drop their links. Otherwise one that had reached the garbage collector's old
 * generation would keep all later ones reachable and get them promoted too, which halves the speed.
 */
export class Quickheap<T, P> {
  size = 0;
  /** The `order` and `ties` options, as the bits `MAX_ORDER` and `LIFO`. */
  readonly flags: number;
  readonly comparator: Comparator<P> | undefined;
  /** The stamp that was given out last. Stamps count up from 1 for FIFO ties, and down from -1 for LIFO ties. */
  stamp = 0;
  private readonly isNegated: boolean;
  private readonly ordering: Ordering<P>;
  private front: AnyNode<P> | null = null;
  /**
   * An upper bound on the number of nodes in the front. It is taken from a bucket's size, which still counts the nodes
   * that were removed from that bucket.
   */
  private frontSize = 0;
  private nearest: Bucket<P> | null = null;
  /** Whether the nearest bucket is open, that is, has no floor. */
  private isNearestOpen = false;
  /**
   * Whether the nodes in the buckets have their `previous` set. Keeping those links costs time, so it starts only with
   * the first `remove` or `insertUnordered`.
   */
  private hasBackLinks = false;
  /**
   * Speeds up the search for a node's bucket. It is rebuilt whenever a bucket has filled up, so a small heap has none.
   */
  private directory: Directory<P> | undefined = undefined;

  constructor(flags: number, comparator: Comparator<P> | undefined) {
    this.flags = flags;
    this.comparator = comparator;
    this.isNegated = (flags & MAX_ORDER) !== 0 && comparator === undefined;
    this.ordering = comparator ?? (BY_NUMBER as Ordering<P>);
  }

  /**
   * Converts a priority to the form that a node holds, or back. The heap always puts the lowest first, so under
   * `order: 'max'` its nodes hold negated numbers. With a comparator, the comparator reverses the order instead.
   */
  orient(priority: P): P {
    return this.isNegated === true ? (-priority as P) : priority;
  }

  nextStamp(): number {
    return (this.stamp += this.flags & LIFO ? -1 : 1);
  }

  push(item: T, priority: P): Node<T, P> {
    if (this.fastPushesLeft() > 0) return this.pushFast(item, priority);
    const node = new Node<T, P>(item, this.orient(priority), this.nextStamp());
    this.insert(node);
    return node;
  }

  /**
   * How many calls of `pushFast` may follow; none if the result is 0 or less. A `remove` or an `insertUnordered` ends
   * the allowance.
   */
  fastPushesLeft(): number {
    return this.hasBackLinks === true || this.flags & LIFO ? 0 : FULL_BUCKET_SIZE - this.size;
  }

  /**
   * A faster `push` for the most common case: a small heap with FIFO ties and no backward links. The new node loses
   * every tie, so no stamp has to be read, and no bucket can be full. No bucket is open either, because opening one
   * turns the backward links on. Precondition: `fastPushesLeft()` is positive.
   */
  pushFast(item: T, priority: P): Node<T, P> {
    const { comparator } = this;
    return comparator === undefined ? this.pushNumber(item, priority) : this.pushCompared(item, priority, comparator);
  }

  /** Adds a node that has its priority and stamp, and whose `previous` is null. */
  insert(node: Node<T, P>): void {
    const { ordering } = this;
    // While this flag is set, the queue refuses calls from the user's comparator. On hot paths a catch takes the place
    // of a finally, which costs V8 time even when nothing is thrown.
    ordering.isRunning = true;
    try {
      this.place(node);
    } catch (error) {
      ordering.isRunning = false;
      throw error;
    }
    ordering.isRunning = false;
    this.size++;
  }

  /** Precondition of `peek` and `pop`: the heap is not empty. */
  peek(): Node<T, P> {
    return (this.front ?? this.refill()) as Node<T, P>;
  }

  pop(): Node<T, P> {
    const node = this.front ?? this.refill();
    this.front = node.next;
    node.next = null;
    this.frontSize--;
    this.size--;
    return node as Node<T, P>;
  }

  /** Pops and then pushes. If the push throws, it does neither. Precondition: size > 0. */
  replace(item: T, priority: P): T {
    const popped = this.pop();
    try {
      this.push(item, priority);
    } catch (error) {
      this.putBack(popped);
      throw error;
    }
    return popped.item;
  }

  /** Removes a node from anywhere in the heap, without calling the comparator. */
  remove(node: Node<T, P>): void {
    if (this.hasBackLinks === false) this.linkAllBack();
    const { previous, next } = node;
    this.size--;
    if (previous === null) return this.removeFromFrontOrFloor(node);
    previous.next = next;
    if (next !== null) next.previous = previous;
    node.previous = null;
  }

  /** Precondition: `mayStayUnordered()`. */
  pushUnordered(item: T, priority: P): Node<T, P> {
    const node = new Node<T, P>(item, this.orient(priority), this.nextStamp());
    this.insertUnordered(node);
    return node;
  }

  /** Adds a node without calling the comparator. Precondition: the heap is empty, or `isUnordered`. */
  insertUnordered(node: AnyNode<P>): void {
    if (this.size++ > 0) return this.addTo(this.nearest!, node);
    this.nearest = new Bucket(node, 1, null, 0);
    this.frontSize = 0;
    this.hasBackLinks = this.isNearestOpen = true;
  }

  /**
   * Whether `pushUnordered` should stand in for `push`. A heap that is filled from empty in that way orders nothing
   * until its front is asked for, so updates until then are cheap. That only pays in a heap that has had updates
   * before. A comparator has to meet each new priority at once.
   */
  mayStayUnordered(): boolean {
    if (this.hasBackLinks === false) return false;
    return this.size === 0 || (this.size < FULL_BUCKET_SIZE && this.comparator === undefined && this.isUnordered());
  }

  /** Returns the first `count` nodes in order, by popping them and putting them back. Precondition: count <= size. */
  top(count: number): Node<T, P>[] {
    const best: Node<T, P>[] = [];
    try {
      while (best.length < count) best.push(this.pop());
    } finally {
      for (let rank = best.length - 1; rank >= 0; rank--) this.putBack(best[rank]);
    }
    return best;
  }

  /** Visits every node, in no particular order. `visit` must not call the heap, since even a peek relinks the nodes. */
  forEach(visit: (node: Node<T, P>) => void): void {
    forEachIn(this.front, visit as (node: AnyNode<P>) => void);
    for (let bucket = this.nearest; bucket !== null; bucket = bucket.farther) {
      forEachIn(bucket.head, visit as (node: AnyNode<P>) => void);
    }
  }

  /** Returns the nodes in the order in which they got their priorities. */
  inOrderOfArrival(): Node<T, P>[] {
    const stamps = Math.abs(this.stamp);
    // If at least an eighth of the stamps are still in use, a node's stamp serves as its index, and no sort is needed.
    const isDense = stamps <= 8 * this.size;
    const nodes = new Array<Node<T, P>>(isDense ? stamps : 0);
    this.forEach((node) => {
      const index = isDense ? Math.abs(node.stamp) - 1 : nodes.length;
      nodes[index] = node;
    });
    if (!isDense) return nodes.sort((a, b) => Math.abs(a.stamp) - Math.abs(b.stamp));
    return stamps === this.size ? nodes : nodes.filter((node) => node !== undefined);
  }

  clear(): void {
    this.front = this.nearest = null;
    this.directory = undefined;
    this.isNearestOpen = false;
    this.size = this.frontSize = this.stamp = 0;
  }

  /** Whether all nodes lie in one open bucket. */
  isUnordered(): boolean {
    return this.isNearestOpen === true && this.nearest!.farther === null;
  }

  /** Does `pushFast` without a comparator. Nothing here can throw, so it is shorter and faster than `pushCompared`. */
  private pushNumber(item: T, given: P): Node<T, P> {
    const priority = this.orient(given);
    const node = new Node<T, P>(item, priority, ++this.stamp);
    let bucket = this.nearest;
    if (bucket !== null && priority >= bucket.head.priority) {
      while (bucket.farther !== null && priority >= bucket.farther.head.priority) bucket = bucket.farther;
      bucket.add(node);
    } else {
      let before: AnyNode<P> | null = null;
      for (let after = this.front; after !== null && priority >= after.priority; after = after.next) before = after;
      this.addToFront(node, before);
    }
    this.size++;
    return node;
  }

  /**
   * Does `pushFast` with a comparator. It finds the position before it changes anything, in case the comparator throws.
   */
  private pushCompared(item: T, priority: P, comparator: Comparator<P>): Node<T, P> {
    let bucket: Bucket<P> | null = null;
    let before: AnyNode<P> | null = null;
    comparator.isRunning = true;
    try {
      for (let next = this.nearest; next !== null && !comparator.beats(priority, next.head.priority);) {
        bucket = next;
        next = next.farther;
      }
      for (
        let next = bucket === null ? this.front : null;
        next !== null && !comparator.beats(priority, next.priority);
      ) {
        before = next;
        next = next.next;
      }
    } catch (error) {
      comparator.isRunning = false;
      throw error;
    }
    comparator.isRunning = false;
    const node = new Node<T, P>(item, priority, ++this.stamp);
    if (bucket === null) this.addToFront(node, before);
    else bucket.add(node);
    this.size++;
    return node;
  }

  /** Links a node into its bucket, or into the front. */
  private place(node: AnyNode<P>): void {
    const { ordering } = this;
    // If all nodes lie in one open bucket, the search below compares nothing. This calls the comparator once anyway, so
    // that a bad priority fails its own call and not a later one.
    if (this.isUnordered()) this.comparator?.call(node.priority, this.nearest!.head.priority);
    let bucket = this.directory?.find(node, ordering) ?? (this.isNearestOpen === true ? this.nearest : null);
    let next = bucket === null ? this.nearest : bucket.farther;
    for (
      ;
      next !== null && !ordering.precedes(node, node.priority, next.head, next.head.priority);
      next = next.farther
    ) {
      bucket = next;
    }
    if (bucket === null) {
      let before: AnyNode<P> | null = null;
      for (let after = this.front; after !== null && !ordering.precedes(node, node.priority, after, after.priority);) {
        before = after;
        after = after.next;
      }
      this.addToFront(node, before);
    } else if (this.isFull(bucket)) {
      this.splitOrRecount(bucket);
      this.place(node);
    } else {
      this.addTo(bucket, node);
    }
  }

  /** Links a node into the front after `before`, or at its head if that is `null`. */
  private addToFront(node: AnyNode<P>, before: AnyNode<P> | null): void {
    if (before === null) {
      node.next = this.front;
      this.front = node;
    } else {
      node.next = before.next;
      before.next = node;
    }
    if (++this.frontSize > FRONT_SIZE) this.spill();
  }

  private addTo(bucket: Bucket<P>, node: AnyNode<P>): void {
    bucket.add(node);
    if (this.hasBackLinks === false) return;
    node.previous = bucket.head;
    if (node.next !== null) node.next.previous = node;
  }

  private isFull({ size }: Bucket<P>): boolean {
    return size >= FULL_BUCKET_SIZE && size >= FULL_BUCKET_SHARE * this.size;
  }

  /** Splits a full bucket. If at least half of its counted nodes have been removed, this only corrects its size. */
  private splitOrRecount(bucket: Bucket<P>): void {
    // Without backward links nothing has been removed, and the size is exact. Otherwise, count up to just over half.
    let size = this.hasBackLinks ? 0 : bucket.size;
    for (let node: AnyNode<P> | null = bucket.head; node !== null && 2 * size <= bucket.size; node = node.next) size++;
    if (2 * size <= bucket.size) {
      bucket.size = size;
      return;
    }
    const { farther } = bucket;
    try {
      bucket.split(this.ordering);
    } finally {
      this.linkBucketsBack(bucket, farther);
    }
    this.directory = new Directory(this.nearest!);
  }

  /** Moves all but the first few nodes of the front to a bucket. */
  private spill(): void {
    const last = advance(this.front!, KEPT_IN_FRONT - 1);
    const head = last.next;
    const size = this.frontSize - KEPT_IN_FRONT;
    this.frontSize = KEPT_IN_FRONT;
    if (head === null) return;
    last.next = null;
    const { nearest } = this;
    let farther = nearest;
    for (let count = 1; count < MANY_BUCKETS && farther !== null; count++) farther = farther.farther;
    const hasManyBuckets = farther !== null;
    if (hasManyBuckets && !this.isFull(nearest!)) {
      const oldHead = nearest!.head;
      nearest!.head = concat(head, oldHead)!;
      nearest!.size += size;
      if (this.hasBackLinks) linkBack(head, oldHead);
      return;
    }
    this.nearest = new Bucket(head, size, nearest, 0);
    if (this.hasBackLinks) linkBack(head, null);
    if (hasManyBuckets) this.directory = new Directory(this.nearest!);
  }

  /**
   * Turns the nearest bucket, or its first part, into the front, and returns the head of that. Precondition: the front
   * is empty, and the heap is not.
   */
  private refill(): AnyNode<P> {
    const { ordering } = this;
    const bucket = this.nearest!;
    const { farther } = bucket;
    this.directory?.delete(bucket);
    ordering.isRunning = true;
    try {
      while (bucket.size > FRONT_SIZE) bucket.split(ordering);
      bucket.sort(ordering, this.isNearestOpen);
    } catch (error) {
      ordering.isRunning = false;
      this.linkBucketsBack(bucket, farther);
      throw error;
    }
    ordering.isRunning = false;
    const front = bucket.head;
    if (this.hasBackLinks === true) {
      this.linkBucketsBack(bucket.farther, farther);
      for (let node: AnyNode<P> | null = front; node !== null; node = node.next) node.previous = null;
    }
    this.nearest = bucket.farther;
    bucket.farther = null;
    this.frontSize = bucket.size;
    this.isNearestOpen = false;
    return (this.front = front);
  }

  /** Adds a node that was popped, and that precedes all others. */
  private putBack(node: AnyNode<P>): void {
    this.size++;
    if (this.isNearestOpen) return this.addTo(this.nearest!, node);
    this.addToFront(node, null);
  }

  /** Removes a node that has no `previous`, which is either in the front or the head of a bucket. */
  private removeFromFrontOrFloor(node: AnyNode<P>): void {
    let before: AnyNode<P> | null = null;
    let member = this.front;
    for (; member !== null && member !== node; member = member.next) before = member;
    if (member === null) return this.removeHead(node);
    if (before === null) this.front = node.next;
    else before.next = node.next;
    this.frontSize--;
  }

  /**
   * Removes the head of a bucket. The rest of the bucket then has no floor, so it merges with the next nearer bucket.
   * The nearest bucket instead takes in the front, and becomes open.
   */
  private removeHead(node: AnyNode<P>): void {
    let nearer: Bucket<P> | null = null;
    let bucket = this.nearest!;
    for (; bucket.head !== node; bucket = bucket.farther!) nearer = bucket;
    const rest = node.next;
    this.directory?.delete(bucket);
    if (nearer !== null) {
      const { head } = nearer;
      const oldSecond = head.next;
      head.next = concat(rest, oldSecond);
      linkBack(head, oldSecond);
      nearer.size += bucket.size - 1;
      nearer.farther = bucket.farther;
    } else if (rest === null) {
      this.nearest = bucket.farther;
      this.isNearestOpen = false;
    } else {
      bucket.head = concat(this.front, rest)!;
      bucket.size += this.frontSize - 1;
      linkBack(bucket.head, rest);
      this.front = null;
      this.frontSize = 0;
      this.isNearestOpen = true;
    }
  }

  private linkAllBack(): void {
    this.hasBackLinks = true;
    this.linkBucketsBack(this.nearest, null);
  }

  /** Sets `previous` in the buckets from `first` up to but not including `end`, if the heap keeps those links. */
  private linkBucketsBack(first: Bucket<P> | null, end: Bucket<P> | null): void {
    for (let bucket = first; this.hasBackLinks && bucket !== end; bucket = bucket!.farther) {
      linkBack(bucket!.head, null);
    }
  }
}
