// The status codes of the path and tiles binaries, and the state that all their searches have in common.

import { Heap, LIFO } from './heap/heap';
import { RING_BYTES, Ring } from './heap/ring';

/** Why a routine returned. */
export const enum Status {
  /** A search has reached a goal. */
  Found,
  /** A search has emptied its heap without reaching a goal. A search that has no goal always ends this way. */
  NoPath,
  /** A routine that does not look for a goal has finished. */
  Done,
  /** The routine has reached the work limit that the caller set. Calling it again continues the work. */
  Paused,
  /** A hierarchy or an estimate would take more time or memory than it is worth. */
  OverBudget,
  /** The path that a hierarchy found has an arc whose cost is out of date, so it cannot be unpacked. */
  Stale,
  /** A search of tiles has expanded a tile from which links lead. The caller follows them, and calls again. */
  AtEntrance,
  /** The flood from the goals has come to a tile to which links lead. The caller follows them, and calls again. */
  AtExit,
  /** The flood from the goals has ended without coming to the start. */
  CutOff,
  /** The heap is full. After this and each status below, the caller allocates more space and calls again. */
  NeedsHeap,
  /** The sparse table of nodes, or the block with the nodes of tiles, is full. */
  NeedsNodes,
  /** The view of a world of tiles is full. */
  NeedsPages,
  /** A contraction has too little space for its lists of heads. */
  NeedsHeads,
  /** The scratch space is too small for a path or a flood fill. */
  NeedsScratch,
}

/**
 * The state that every search has. Its heap has no decrease-key operation: a node that is reached more cheaply is
 * pushed again, and its older entry is skipped when it is popped. That is faster here than tracking the entries.
 *
 *     | the fields of a subclass | its goals and its overlay | ring | heap |
 */
@unmanaged
export class Search {
  /** Paths that cost more than this are not followed. */
  maxCost: f64;
  /** The offset of the heap from the start of this object, in bytes. */
  heapAt: usize;
  /** The number of nodes expanded so far. A graph search counts every entry that it pops. */
  expanded: i32;
  /** How many times a graph search has found a cheaper path to a node that it had expanded. */
  reopened: i32;
  /** The cell or node at which the path ends, or -1 while there is none. */
  end: i32;
  /** Whether a grid search has skipped a cell because of `maxCost`. */
  hitMaxCost: bool;

  @inline get heap(): Heap {
    return changetype<Heap>(changetype<usize>(this) + this.heapAt);
  }

  /** The ring of buckets in front of the heap. A search that uses it must set it up after `begin`. */
  @inline get ring(): Ring {
    return changetype<Ring>(changetype<usize>(this) + this.heapAt - RING_BYTES);
  }

  /**
   * Starts a search with an empty heap. Among ties the latest entry leaves first, as it tends to be nearest the goal.
   */
  begin(heapAt: usize, capacity: i32, maxCost: f64): void {
    this.maxCost = maxCost;
    this.heapAt = heapAt;
    this.expanded = this.reopened = 0;
    this.end = -1;
    this.hitMaxCost = false;
    this.heap.init(LIFO);
    this.heap.grow(capacity, 0);
  }

  /** This and `push` go straight to the heap. */
  @inline hasRoomFor(pushes: i32): bool {
    return this.heap.size + pushes <= this.heap.capacity;
  }

  /** Pushes a node. Floats from +0 up sort as their bits do, so the bits serve as the heap's key with no conversion. */
  @inline push(estimate: f64, id: i32): void {
    assert(estimate >= 0 && this.hasRoomFor(1), 'the estimate is a cost, and the heap has room');
    this.heap.push(reinterpret<i64>(estimate), id);
  }
}
