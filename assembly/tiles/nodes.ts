// The records in which a search keeps the cheapest way to each tile. With a turn cost, a tile has one for each heading.

import { PAGE_TILES } from './directory';
import { Rules } from './rules';

/** The size of each of the four columns of a table. */
export const COLUMN_BYTES: usize = PAGE_TILES * sizeof<f64>();
const TILE_COST_AT: usize = COLUMN_BYTES;
const ESTIMATE_AT: usize = 2 * COLUMN_BYTES;
const PARENT_AT: usize = 3 * COLUMN_BYTES;
const MOVE_AT: usize = PARENT_AT + 4;
const CELL_AT: usize = PARENT_AT + 5;
const CLOSED_AT: usize = PARENT_AT + 6;
const FROM_THE_OPEN_AT: usize = PARENT_AT + 7;
const HEADER_AT: usize = 4 * COLUMN_BYTES;

/** One row across the columns of a table. The fields of the last column are set only once the node is reached. */
@unmanaged
export class Node {
  /** The cost of the cheapest path to the node that has been found so far, or Infinity. */
  cost: f64;

  /** The cost of entering the tile, for a move of length 1. */
  @inline get tileCost(): f64 {
    return load<f64>(changetype<usize>(this), TILE_COST_AT);
  }

  @inline get estimate(): f64 {
    return load<f64>(changetype<usize>(this), ESTIMATE_AT);
  }

  /** The offset of the node before it, or 0 at a start. A range replaces it with the tile's position in its list. */
  @inline get parent(): i32 {
    return load<i32>(changetype<usize>(this), PARENT_AT);
  }

  @inline set parent(parent: i32) {
    store<i32>(changetype<usize>(this), parent, PARENT_AT);
  }

  @inline get move(): i32 {
    return load<u8>(changetype<usize>(this), MOVE_AT);
  }

  @inline get cell(): i32 {
    return load<u8>(changetype<usize>(this), CELL_AT);
  }

  /** Whether the node has been expanded since its cost last changed. */
  @inline get isClosed(): bool {
    return load<bool>(changetype<usize>(this), CLOSED_AT);
  }

  /** Whether the tile before it allowed every move. */
  @inline get isFromTheOpen(): bool {
    return load<bool>(changetype<usize>(this), FROM_THE_OPEN_AT);
  }

  @inline get table(): Table {
    return changetype<Table>(changetype<usize>(this) - <usize>this.cell * sizeof<f64>() + HEADER_AT);
  }

  /**
   * Records a cheaper path to the node, which must then be expanded, even if it has been before. `arrival` is a result
   * of `Destination.arrivalOf`.
   */
  @inline open(cost: f64, parent: i32, arrival: i32): void {
    this.cost = cost;
    this.parent = parent;
    store<i32>(changetype<usize>(this), arrival, MOVE_AT);
  }

  @inline close(): void {
    store<bool>(changetype<usize>(this), true, CLOSED_AT);
  }
}

/**
 * The nodes of one page and heading. The fields lie in columns, so that SIMD can fill them in. An offset of a table is
 * that of its first node.
 *
 *     | costs | tile costs | estimates | parents and moves | header | the offset of each of `Rules.entered`, or 0 |
 */
@unmanaged
export class Table {
  /** The board of the tiles at which a path may end. */
  goals: u64;
  /** The board of the tiles from which links lead. It is copied from the page's moves, to spare a cache miss. */
  entrances: u64;
  /** A bit for each move that would pay the turn cost. */
  turns: u64;
  /** For `nearest`, no tile of the page is closer to a goal than this squared distance. */
  clearance: f64;
  /** The offsets in the view of the page and, once a node has been expanded, of its moves. */
  pageAt: usize;
  movesAt: usize;
  heading: i32;

  @inline static bytesFor(rules: Rules): usize {
    return (HEADER_AT + offsetof<Table>() + <usize>rules.entered.count * sizeof<u32>() + 15) & ~15;
  }

  @inline get costs(): usize {
    return changetype<usize>(this) - HEADER_AT;
  }

  @inline get tileCosts(): usize {
    return this.costs + TILE_COST_AT;
  }

  @inline get estimates(): usize {
    return this.costs + ESTIMATE_AT;
  }

  @inline get neighbours(): usize {
    return changetype<usize>(this) + offsetof<Table>();
  }

  @inline node(cell: i32): Node {
    return changetype<Node>(this.costs + <usize>cell * sizeof<f64>());
  }
}

/** The block that holds the tables of one search. The "id" of a node is its offset here, which is never 0. */
@unmanaged
export class Nodes {
  bytes: usize;
  used: usize;

  @inline at(id: usize): Node {
    return changetype<Node>(changetype<usize>(this) + id);
  }

  @inline idOf(node: Node): i32 {
    return <i32>(changetype<usize>(node) - changetype<usize>(this));
  }

  @inline tableAt(offset: usize): Table {
    return changetype<Table>(changetype<usize>(this) + offset + HEADER_AT);
  }

  @inline hasRoom(bytes: usize): bool {
    return this.used + bytes <= this.bytes;
  }

  clear(): void {
    this.used = 16;
  }

  /** Returns the offset of a new table. Precondition: there is room. */
  @inline allocate(rules: Rules): usize {
    const offset = this.used;
    this.used += Table.bytesFor(rules);
    assert(this.hasRoom(0), 'the block has room for the table');
    return offset;
  }
}
