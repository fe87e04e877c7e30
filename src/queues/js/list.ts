// The nodes of the quickheap, and the linked lists that they form. A list is passed as its head, or `null` if it is
// empty.

import type { Stamped } from './ordering.js';

/**
 * An entry of the quickheap. It is a class and not an object literal, because V8 tracks how long the objects of each
 * literal live. After one large queue it would allocate all nodes in its old generation, and every later small queue
 * would be a third slower.
 */
export class Node<T, P> implements Stamped<P> {
  item: T;
  priority: P;
  stamp: number;
  next: Node<T, P> | null = null;
  /**
   * The backward link, which a heap keeps only while `hasBackLinks` is set. It is `null` for the head of a bucket and
   * for every node of the front.
   */
  previous: Node<T, P> | null = null;

  constructor(item: T, priority: P, stamp: number) {
    this.item = item;
    this.priority = priority;
    this.stamp = stamp;
  }
}

/** A node whose item does not matter, as in the code that only orders nodes. */
export type AnyNode<P> = Node<unknown, P>;

/** Appends `second` to `first`, and returns the head of the result. It takes time linear in the length of `first`. */
export function concat<P>(first: AnyNode<P> | null, second: AnyNode<P> | null): AnyNode<P> | null {
  if (first === null) return second;
  advance(first, Infinity).next = second;
  return first;
}

/** The node that lies `steps` further on, or the last one if the list ends before that. */
export function advance<P>(node: AnyNode<P>, steps: number): AnyNode<P> {
  for (let step = 0; step < steps && node.next !== null; step++) node = node.next;
  return node;
}

export function forEachIn<P>(head: AnyNode<P> | null, visit: (node: AnyNode<P>) => void): void {
  for (let node = head; node !== null; node = node.next) visit(node);
}

/** Sets `previous` from the head of a list up to and including `last`, or to the end. */
export function linkBack<P>(head: AnyNode<P>, last: AnyNode<P> | null): void {
  head.previous = null;
  for (let node = head; node !== last && node.next !== null; node = node.next) node.next.previous = node;
}
