// A bucket of the quickheap, and the two ways to order one: to split it around a pivot, and to sort it.

import { concat, forEachIn, type AnyNode } from './list.js';
import type { Ordering } from './ordering.js';

/** A split is lopsided if one side gets less than 1 / LOPSIDED of the nodes. */
const LOPSIDED = 8;
/** After this many lopsided splits in a row, a bucket is sorted instead. That limits any input to O(n log n). */
const MAX_BAD_SPLITS = 5;

/**
 * An unsorted, non-empty linked list of nodes. Its head is normally its floor, the node that precedes all the others;
 * see `Quickheap` for the exception.
 *
 * If a comparator throws in one of these methods, the bucket keeps its nodes and its floor. None of the methods sets
 * `previous`; the quickheap does that afterwards.
 */
export class Bucket<P> {
  head: AnyNode<P>;
  /** An upper bound on the number of nodes. A removed node does not know its bucket, so it is still counted. */
  size: number;
  /** The next bucket away from the front, or `null` for the last one. */
  farther: Bucket<P> | null;
  /** How many lopsided splits in a row led to this bucket. */
  private badSplits: number;

  constructor(head: AnyNode<P>, size: number, farther: Bucket<P> | null, badSplits: number) {
    this.head = head;
    this.size = size;
    this.farther = farther;
    this.badSplits = badSplits;
  }

  /** Links a node in behind the head, which stays the floor. */
  add(node: AnyNode<P>): void {
    const { head } = this;
    node.next = head.next;
    head.next = node;
    this.size++;
  }

  /** Chooses a pivot, and moves it and all nodes that leave after it into a new, farther bucket, whose floor it is. */
  split(ordering: Ordering<P>): void {
    if (this.head.next === null) this.size = 1;
    else if (this.badSplits >= MAX_BAD_SPLITS) this.splitBySorting(ordering);
    else this.partition(this.takePivot(ordering), ordering);
  }

  /** Sorts a small bucket by insertion. Unless it `isOpen`, its head is its floor, and need not be compared. */
  sort(ordering: Ordering<P>, isOpen: boolean): void {
    let { head } = this;
    let node = head.next;
    head.next = null as AnyNode<P> | null;
    try {
      while (node !== null) {
        const { priority, next } = node as AnyNode<P>;
        let before: AnyNode<P> | null = isOpen === true ? null : head;
        let after: AnyNode<P> | null = isOpen === true ? head : head.next;
        while (after !== null && !ordering.precedes(node, priority, after, after.priority)) {
          before = after;
          after = before.next;
        }
        node.next = after;
        if (before === null) this.head = head = node;
        else before.next = node;
        node = next;
      }
    } catch (error) {
      concat(head, node);
      throw error;
    }
  }

  /**
   * Unlinks and returns a pivot, and leaves a node that precedes it at the head. The pivot is the median of three
   * nodes, or the old head if the median precedes that. After a lopsided split the three are taken far apart, so that
   * sorted input splits well too. Precondition: there are at least two nodes.
   */
  private takePivot(ordering: Ordering<P>): AnyNode<P> {
    const { head } = this;
    const gap = this.badSplits === 0 ? 1 : this.size >> 2;
    const beforeB = advanceWithin(head, gap);
    const beforeC = advanceWithin(beforeB, gap);
    const a = head.next!;
    const b = beforeB.next!;
    const c = beforeC.next!;
    // `before` becomes the node in front of the median: b if a, b and c are monotonic, and otherwise a or c.
    let before = beforeB;
    if (b !== c) {
      const rises = ordering.precedes(a, a.priority, b, b.priority);
      if (rises !== ordering.precedes(b, b.priority, c, c.priority)) {
        before = rises === ordering.precedes(a, a.priority, c, c.priority) ? beforeC : head;
      }
    }
    const median = before.next!;
    const isHeadNearer = ordering.precedes(head, head.priority, median, median.priority);
    before.next = median.next;
    if (isHeadNearer) return median;
    median.next = head.next;
    this.head = median;
    return head;
  }

  /**
   * Moves the nodes that leave after `pivot` to a new bucket that it heads. Precondition: the pivot is in no list, and
   * the head precedes it.
   */
  private partition(pivot: AnyNode<P>, ordering: Ordering<P>): void {
    const { head } = this;
    const { priority } = pivot;
    let node = head.next;
    let near: AnyNode<P> | null = null;
    let far: AnyNode<P> | null = null;
    let nearSize = 1;
    let farSize = 1;
    try {
      while (node !== null) {
        const next: AnyNode<P> | null = node.next;
        if (ordering.precedes(node, node.priority, pivot, priority)) {
          node.next = near;
          near = node;
          nearSize++;
        } else {
          node.next = far;
          far = node;
          farSize++;
        }
        node = next;
      }
    } catch (error) {
      pivot.next = concat(near, concat(far, node));
      head.next = pivot;
      throw error;
    }
    head.next = near;
    pivot.next = far;
    const isLopsided = LOPSIDED * Math.min(nearSize, farSize) < nearSize + farSize;
    this.badSplits = isLopsided ? this.badSplits + 1 : 0;
    this.size = nearSize;
    this.farther = new Bucket(pivot, farSize, this.farther, this.badSplits);
  }

  /** Splits at the exact median, which it finds by sorting. */
  private splitBySorting(ordering: Ordering<P>): void {
    const nodes: AnyNode<P>[] = [];
    forEachIn(this.head, (node) => nodes.push(node));
    nodes.sort((a, b) => (ordering.precedes(a, a.priority, b, b.priority) ? -1 : 1));
    const middle = nodes.length >> 1;
    nodes.forEach((node, index) => (node.next = index + 1 === middle ? null : (nodes[index + 1] ?? null)));
    this.badSplits = 0;
    this.head = nodes[0];
    this.size = middle;
    this.farther = new Bucket(nodes[middle], nodes.length - middle, this.farther, 0);
  }
}

/**
 * Returns the node `steps` further on, or the last but one if the list is too short. Precondition: `node` is not the
 * last.
 */
function advanceWithin<P>(node: AnyNode<P>, steps: number): AnyNode<P> {
  for (let step = 0; step < steps && node.next!.next !== null; step++) node = node.next!;
  return node;
}
