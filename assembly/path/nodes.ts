// The records in which a search keeps the cost and the predecessor of each node, and the two tables that hold them.
// Both tables have the same methods, so that a search can be compiled for either.

import { Work } from '../work';
import { Fibonacci } from '../fibonacci';

const HEADER_BYTES: usize = 16;

/** What a search knows about a grid cell or a graph node that it has reached. */
@unmanaged
export class Node {
  /** The cost of the cheapest path to the node that has been found so far. */
  cost: f64;
  /** The record is in use if this is the generation of its table. */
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

/** A header, followed by an array of `count` records. */
@unmanaged
class Nodes {
  count: i32;
  /** A record counts only if it is marked with this number, which is never 0. */
  generation: i32;

  @inline at(index: i32): Node {
    assert(<u32>index <= <u32>this.count, 'the record exists');
    Work.count(1);
    return changetype<Node>(changetype<usize>(this) + HEADER_BYTES + <usize>index * offsetof<Node>());
  }

  @inline isReached(node: Node): bool {
    return node.mark == this.generation;
  }

  @inline claim(node: Node): void {
    node.mark = this.generation;
  }
}

/**
 * A table with a record for every id. The searches that finish within one call all share one. It is not cleared between
 * them, but starts a new generation.
 */
@unmanaged
export class DenseNodes extends Nodes {
  /** A grid search reads one record past the last. */
  static bytesFor(count: i32): f64 {
    return <f64>HEADER_BYTES + (<f64>count + 1) * <f64>offsetof<Node>();
  }

  init(count: i32): void {
    this.count = count;
    this.generation = 0;
    Work.count(count);
    memory.fill(changetype<usize>(this.at(0)), 0, <usize>count * offsetof<Node>());
  }

  /** Forgets the last search. */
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

  /** Whether the records of the ids before and after this one lie on either side of its own. */
  @inline liesBetweenNeighbours(_id: i32): bool {
    return true;
  }
}

/** The number of records in a page of a `SparseNodes`. */
export const PAGE_RECORDS: i32 = 16;
/** The directory has a slot for this many records, so it is at most a quarter full. */
const RECORDS_PER_SLOT: i32 = PAGE_RECORDS / 4;

/** One slot of the directory of a `SparseNodes`. */
@unmanaged
export class Page {
  /** The last id of the page, or 0 if the slot is empty. */
  lastId: i32;
  /** The index of the page's first record. */
  first: i32;
}

/**
 * A table whose memory follows what a search explores, and not the size of the map. Its records lie in "pages" of
 * consecutive ids, which are made on first use. So neighbours mostly share a cache line, and growing moves no record.
 *
 *     | header | pages | directory: a hash table of the pages, with linear probing |
 */
@unmanaged
export class SparseNodes extends Nodes {
  /** The number of records in the pages that have been made. */
  used: i32;

  static bytesFor(count: i32): f64 {
    return <f64>HEADER_BYTES + <f64>count * (<f64>offsetof<Node>() + <f64>offsetof<Page>() / RECORDS_PER_SLOT);
  }

  @inline get slots(): i32 {
    return this.count / RECORDS_PER_SLOT;
  }

  @inline slot(index: i32): Page {
    return changetype<Page>(changetype<usize>(this.at(this.count)) + <usize>index * offsetof<Page>());
  }

  /** Makes the table empty, with room for `count` records. Precondition: `count` is a power of two. */
  init(count: i32): void {
    this.generation = 1;
    this.used = 0;
    this.clearDirectory(count);
  }

  /** Forgets the last search. */
  reset(): void {
    if (this.used > 0) this.init(this.count);
  }

  /** Doubles `count`. Precondition: the block has been resized to hold that many. */
  grow(): void {
    const first = changetype<usize>(this.slot(0));
    const end = changetype<usize>(this.slot(this.slots));
    // The old directory now lies among the unused pages.
    this.clearDirectory(2 * this.count);
    for (let address = first; address < end; address += offsetof<Page>()) {
      const page = changetype<Page>(address);
      if (page.lastId != 0) store<u64>(changetype<usize>(this.slotFor(page.lastId)), load<u64>(address));
    }
  }

  /** Whether `find` may be called with this many more ids. */
  @inline hasRoomFor(count: i32): bool {
    return count <= <i32>(<u32>(this.count - this.used) / PAGE_RECORDS);
  }

  /** Returns the record of `id`. Precondition: it has been found before, or the table has room. */
  @inline find(id: i32): Node {
    const lastId = id | (PAGE_RECORDS - 1);
    let page = this.slot(this.homeOf(lastId));
    if (page.lastId != lastId) page = this.findOrMakePage(lastId);
    return this.at(page.first + (id & (PAGE_RECORDS - 1)));
  }

  /** See `DenseNodes.liesBetweenNeighbours`. */
  @inline liesBetweenNeighbours(id: i32): bool {
    return ((id + 1) & (PAGE_RECORDS - 1)) > 1;
  }

  private clearDirectory(count: i32): void {
    assert(popcnt(count) == 1 && count >= PAGE_RECORDS, 'the size is a power of two, and holds a page');
    this.count = count;
    Work.count(this.slots);
    memory.fill(changetype<usize>(this.slot(0)), 0, <usize>this.slots * offsetof<Page>());
  }

  @inline private homeOf(lastId: i32): i32 {
    return Fibonacci.hash(<u32>lastId / PAGE_RECORDS, <u32>this.count / RECORDS_PER_SLOT);
  }

  /** Returns the slot of a page, or else the empty one in which it belongs. */
  @inline private slotFor(lastId: i32): Page {
    let index = this.homeOf(lastId);
    while (this.slot(index).lastId != 0 && this.slot(index).lastId != lastId) index = (index + 1) & (this.slots - 1);
    return this.slot(index);
  }

  private findOrMakePage(lastId: i32): Page {
    const page = this.slotFor(lastId);
    if (page.lastId != 0) return page;
    assert(this.hasRoomFor(1), 'the table has room for a page');
    page.lastId = lastId;
    page.first = this.used;
    this.used += PAGE_RECORDS;
    for (let index = page.first; index < this.used; index++) this.at(index).mark = 0;
    return page;
  }
}
