// The records in which a search keeps the cost and the predecessor of each node, and the two tables that hold them.
// Both tables have the same methods, so that a search can be compiled for either.

import { Work } from '../work';

const HEADER_BYTES: usize = 16;

/** What a search knows about a grid cell or a graph node that it has reached. */
@unmanaged
export class Node {
  /** The cost of the cheapest path to the node that has been found so far. */
  cost: f64;
  /** Shows whether the record is in use. `DenseNodes` stores its generation here, and `SparseNodes` the id + 1. */
  mark: i32;
  /** Bit 0 is `isClosed`, and the upper 31 bits are `link`. */
  state: i32;

  /** Whether the node has been expanded since its cost last changed. */
  @inline get isClosed(): bool {
    return (this.state & 1) != 0;
  }

  /** Identifies the predecessor of the node on its path. Each kind of search has its own encoding for that. */
  @inline get link(): i32 {
    return this.state >>> 1;
  }

  /** Records a cheaper path to the node, which must then be expanded, even if it has been before. */
  @inline open(cost: f64, link: i32): void {
    this.cost = cost;
    this.state = link << 1;
  }

  @inline close(): void {
    this.state |= 1;
  }
}

/** The size of a table of either kind that has `count` records. A grid search reads one more. */
export function nodesBytesFor(count: i32): f64 {
  return <f64>HEADER_BYTES + (<f64>count + 1) * <f64>offsetof<Node>();
}

/** A header, followed by an array of `count` records. */
@unmanaged
class Nodes {
  count: i32;

  @inline at(index: i32): Node {
    assert(<u32>index <= <u32>this.count, 'the record exists');
    Work.count(1);
    return changetype<Node>(changetype<usize>(this) + HEADER_BYTES + <usize>index * offsetof<Node>());
  }

  @inline clear(count: i32): void {
    this.count = count;
    Work.count(count);
    memory.fill(changetype<usize>(this.at(0)), 0, <usize>count * offsetof<Node>());
  }
}

/**
 * A table with a record for every id. The searches that finish within one call all share one. It is not cleared between
 * them: a record counts only if it is marked with the current generation.
 */
@unmanaged
export class DenseNodes extends Nodes {
  generation: i32;

  /** Whether the records lie in the order of their ids. */
  @inline get isDense(): bool {
    return true;
  }

  init(count: i32): void {
    this.generation = 0;
    this.clear(count);
  }

  /** Forgets the last search, by starting a new generation. */
  reset(): void {
    if (this.generation == i32.MAX_VALUE) this.init(this.count);
    this.generation++;
  }

  @inline hasRoomFor(_count: i32): bool {
    return true;
  }

  @inline find(id: i32): Node {
    return this.at(id);
  }

  @inline isReached(node: Node): bool {
    return node.mark == this.generation;
  }

  @inline claim(node: Node, _id: i32): void {
    node.mark = this.generation;
  }
}

/**
 * A hash table of records, with linear probing, that is at most half full. Its memory is proportional to what a search
 * explores, and not to the size of the map.
 */
@unmanaged
export class SparseNodes extends Nodes {
  /** The number of records in use. */
  used: i32;

  @inline get isDense(): bool {
    return false;
  }

  /** Makes the table empty, with `count` slots. Precondition: `count` is a power of two. */
  init(count: i32): void {
    assert(popcnt(count) == 1, 'the size is a power of two');
    this.used = 0;
    this.clear(count);
  }

  /** Forgets the last search. */
  reset(): void {
    if (this.used > 0) this.init(this.count);
  }

  @inline hasRoomFor(count: i32): bool {
    return this.used + count <= this.count >> 1;
  }

  /** Returns the record of `id`, or else the empty record that `claim` can give to it. */
  @inline find(id: i32): Node {
    // This is Fibonacci hashing: it keeps the top log2(count) bits of the id times 2^32 / the golden ratio.
    let index = (id * <i32>0x9e3779b1) >>> (clz(this.count) + 1);
    while (this.at(index).mark != 0 && this.at(index).mark != id + 1) index = (index + 1) & (this.count - 1);
    return this.at(index);
  }

  @inline isReached(node: Node): bool {
    return node.mark != 0;
  }

  @inline claim(node: Node, id: i32): void {
    assert(this.hasRoomFor(1), 'the table stays half empty');
    node.mark = id + 1;
    this.used++;
  }

  /** Precondition: the record is in use. */
  @inline idOf(node: Node): i32 {
    return node.mark - 1;
  }

  /** Copies the records of `other` into this table. Precondition: this table is empty, and larger than `other`. */
  rehashFrom(other: SparseNodes): void {
    assert(this.used == 0 && this.count > other.count, 'this table is empty, and the larger');
    for (let index = 0; index < other.count; index++) {
      const node = other.at(index);
      if (other.isReached(node)) {
        memory.copy(changetype<usize>(this.find(other.idOf(node))), changetype<usize>(node), offsetof<Node>());
      }
    }
    this.used = other.used;
  }
}
