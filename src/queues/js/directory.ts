// Finds the bucket of a node in a large quickheap, which has too many buckets to try each in turn.

import type { Bucket } from './bucket.js';
import type { AnyNode } from './list.js';
import type { Ordering } from './ordering.js';

/** The buckets that a heap had when this was made. Newer ones are missing, so a search has to go on along the chain. */
export class Directory<P> {
  /** The farthest is first. */
  readonly buckets: Bucket<P>[] = [];

  /** It leaves the nearest bucket out, since that may have no floor. */
  constructor(nearest: Bucket<P>) {
    for (let bucket = nearest.farther; bucket !== null; bucket = bucket.farther) this.buckets.push(bucket);
    this.buckets.reverse();
  }

  /** The farthest listed bucket whose floor `node` does not precede, if there is one. It is found by bisection. */
  find(node: AnyNode<P>, ordering: Ordering<P>): Bucket<P> | undefined {
    const { buckets } = this;
    let index = 0;
    for (let end = buckets.length; index < end;) {
      const middle = (index + end) >> 1;
      const floor = buckets[middle].head;
      if (ordering.precedes(node, node.priority, floor, floor.priority)) index = middle + 1;
      else end = middle;
    }
    return index < buckets.length ? buckets[index] : undefined;
  }

  /** Forgets a bucket that is about to lose its floor, if it is listed. */
  delete(bucket: Bucket<P>): void {
    const index = this.buckets.lastIndexOf(bucket);
    if (index >= 0) this.buckets.splice(index, 1);
  }
}
