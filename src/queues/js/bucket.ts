// A bucket of the quickheap, and the two ways to order one: to split it around a pivot, and to sort it.

import { advance, concat, forEachIn, insertSorted, type AnyNode } from './list.js';
import type { Ordering } from './ordering.js';

/** A split is lopsided if one side gets less than one node in this many. */
const LOPSIDED = 8;
/** After this many lopsided splits in a row, a bucket is sorted instead. That keeps hostile input to n log n. */
const MOST_BAD_SPLITS = 5;

/**
 * A list of nodes in no order, except that the head may be the bucket's floor. It is never empty.
 * If a comparator throws in one of these methods, the bucket keeps its nodes. None of them sets `previous`.
 */
export class Bucket<P> {
  head: AnyNode<P>;
  /** At least the number of its nodes. A node that is removed does not know its bucket, and is still counted. */
  size: number;
  farther: Bucket<P> | null;
  /** How many of the splits that led to this bucket were lopsided, in a row. */
  private badSplits: number;

  constructor(head: AnyNode<P>, size: number, farther: Bucket<P> | null, badSplits: number) {
    this.head = head;
    this.size = size;
    this.farther = farther;
    this.badSplits = badSplits;
  }

  add(node: AnyNode<P>): void {
    const { head } = this;
    node.next = head.next;
    head.next = node;
    this.size++;
  }

  /** Chooses a pivot, and moves it and the nodes that it precedes into a new bucket, of which it is the floor. */
  split(ordering: Ordering<P>): void {
    if (this.badSplits >= MOST_BAD_SPLITS) this.splitBySorting(ordering);
    else this.partition(this.choosePivot(ordering), ordering);
  }

  /** Sorts a small bucket by insertion, and returns the sorted list. The bucket is then used up. */
  sort(ordering: Ordering<P>): AnyNode<P> {
    let sorted = this.head;
    let rest = sorted.next;
    sorted.next = null;
    try {
      while (rest !== null) {
        const { next } = rest as AnyNode<P>;
        sorted = insertSorted(sorted, rest, ordering);
        rest = next;
      }
    } catch (error) {
      this.head = concat(sorted, rest)!;
      throw error;
    }
    return sorted;
  }

  /** The median of three nodes. After a lopsided split they are taken far apart, so that sorted input splits well too. */
  private choosePivot(ordering: Ordering<P>): AnyNode<P> {
    const a = this.head.next ?? this.head;
    const gap = this.badSplits === 0 ? 1 : this.size >> 2;
    const b = advance(a, gap);
    const c = advance(b, gap);
    if (b === c) return b;
    const rises = ordering.precedes(a, a.priority, b, b.priority);
    if (rises === ordering.precedes(b, b.priority, c, c.priority)) return b;
    return rises === ordering.precedes(a, a.priority, c, c.priority) ? c : a;
  }

  private partition(pivot: AnyNode<P>, ordering: Ordering<P>): void {
    const { priority } = pivot;
    let node: AnyNode<P> | null = this.head;
    let nearHead: AnyNode<P> | null = null;
    let nearTail: AnyNode<P> | null = null;
    let far: AnyNode<P> | null = null;
    let nearSize = 0;
    let farSize = 1;
    try {
      while (node !== null) {
        const next: AnyNode<P> | null = node.next;
        if (node === pivot) {
          // It goes to the head of the far list at the end.
        } else if (ordering.precedes(node, node.priority, pivot, priority)) {
          if (nearTail === null) nearHead = node;
          else nearTail.next = node;
          nearTail = node;
          nearSize++;
        } else {
          node.next = far;
          far = node;
          farSize++;
        }
        node = next;
      }
    } catch (error) {
      if (nearTail !== null) nearTail.next = null;
      this.rejoin(nearHead, node!, far, pivot);
      throw error;
    }
    if (nearTail !== null) nearTail.next = null;
    pivot.next = far;
    const isLopsided = LOPSIDED * Math.min(nearSize, farSize) < nearSize + farSize;
    this.badSplits = isLopsided ? this.badSplits + 1 : 0;
    this.divide(nearHead, nearSize, pivot, farSize);
  }

  /** Puts the lists of a partition that was cut short together again. The old floor is still the first node of them all. */
  private rejoin(near: AnyNode<P> | null, unseen: AnyNode<P>, far: AnyNode<P> | null, pivot: AnyNode<P>): void {
    let isPivotUnseen = false;
    forEachIn(unseen, (node) => (isPivotUnseen ||= node === pivot));
    if (!isPivotUnseen) pivot.next = far;
    this.head = concat(near, concat(unseen, isPivotUnseen ? far : pivot))!;
  }

  /** As `split`, with the true median for a pivot. */
  private splitBySorting(ordering: Ordering<P>): void {
    const nodes: AnyNode<P>[] = [];
    forEachIn(this.head, (node) => nodes.push(node));
    nodes.sort((a, b) => (ordering.precedes(a, a.priority, b, b.priority) ? -1 : 1));
    const middle = nodes.length >> 1;
    nodes.forEach((node, index) => (node.next = index + 1 === middle ? null : (nodes[index + 1] ?? null)));
    this.badSplits = 0;
    this.divide(middle === 0 ? null : nodes[0], middle, nodes[middle], nodes.length - middle);
  }

  /** Keeps the near list, and gives the far one a new bucket. If nothing is near, it keeps the far list. */
  private divide(near: AnyNode<P> | null, nearSize: number, far: AnyNode<P>, farSize: number): void {
    if (near !== null) this.farther = new Bucket(far, farSize, this.farther, this.badSplits);
    this.head = near ?? far;
    this.size = near === null ? farSize : nearSize;
  }
}
