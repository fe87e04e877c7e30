// The rules of one walker, in the tables that a search reads. src/tiles/rules.ts fills them in.

import { Span } from '../span';
import { Cell, PAGE_TILES, Pattern } from './directory';
import { FACES_BYTES, Faces } from './faces';

export const MAX_MOVES: i32 = 64;
/** A move, and every tile that it tests, lies within this many tiles of where it starts, along each axis. */
export const MAX_OFFSET: i32 = 8;
/** The number of pages that lie within `MAX_OFFSET` of a page, with that page. */
export const MAX_AROUND: i32 = 3 * 3 * (2 * MAX_OFFSET + 1);
const KINDS: i32 = 256;

/** As the move that leads to a node, this stands for a link, and for the start. */
export const NO_MOVE: i32 = 64;

/**
 * A "heading" numbers a way in x and y. A walker without a turn cost has only this one, and so does any walker at the
 * start and after a link. As the heading of a move, it means that the move keeps the heading that the walker had.
 */
export const NO_HEADING: i32 = 0;

@unmanaged
export class Move {
  /**
   * The moves that can gain nothing after this one. The first set always holds, and the second if the tile before
   * allowed every move, since that tile then reached their ends at no higher cost.
   */
  futile: u64;
  futileInTheOpen: u64;
  /**
   * The moves that go along an axis in a way that this one does not. A "canonical" path makes its longer moves first,
   * and so none of these after it, unless an obstacle forces it to (Sturtevant and Rabin).
   */
  notCanonical: u64;
  length: f64;
  x: i8;
  y: i8;
  z: i8;
  heading: i8;
  /** The bit that closes this move in the world's map of steps, or 0 if the move leads further than a step. */
  stepBit: i32;
}

function strays(before: i8, after: i8): bool {
  return after != 0 && after != before;
}

/** Where a page lies as seen from another, counted in pages and levels, and the heading of the nodes meant there. */
@unmanaged
export class Neighbour {
  x: i8;
  y: i8;
  z: i8;
  heading: i8;
}

/** A list of distinct neighbours. */
@unmanaged
export class Neighbours {
  count: i32;

  @inline at(index: i32): Neighbour {
    return changetype<Neighbour>(changetype<usize>(this) + <usize>(index + 1) * offsetof<Neighbour>());
  }

  /** Returns the index of the page of a tile, which is given from the corner of the middle page. It adds a new one. */
  indexOf(x: i32, y: i32, z: i32, heading: i32): i32 {
    const added = this.at(this.count);
    added.x = <i8>(x >> 3);
    added.y = <i8>(y >> 3);
    added.z = <i8>z;
    added.heading = <i8>heading;
    let index = 0;
    while (load<u32>(changetype<usize>(this.at(index))) != load<u32>(changetype<usize>(added))) index++;
    if (index == this.count) this.count++;
    return index;
  }
}

/** A test that some moves need: that the tile at one offset is open, or that it is solid. */
@unmanaged
export class Condition {
  /** A bit for each move that needs it. */
  moves: u64;
  /** A page that is shifted by the offset overlaps up to four pages. These are their indices in `Rules.around`. */
  topLeft: u8;
  topRight: u8;
  bottomLeft: u8;
  bottomRight: u8;
  /** The offset within a page, from 0 to 7. */
  x: u8;
  y: u8;
  isSolid: bool;
  private padding: u8;
}

/** In an arrival, this says that the tile before allowed every move. */
export const FROM_THE_OPEN: i32 = 1 << 24;

/** Where a move leads from one cell, in the form that the search needs the fewest instructions for. */
@unmanaged
export class Destination {
  length: f64;
  /** The index of the page in `Rules.entered`, and the cell there, each times the size of what it indexes. */
  neighbour: u16;
  cellOffset: u16;
  arrival: i32;

  /** Returns the move by which a node is entered, and its cell, as one number. `FROM_THE_OPEN` may be added to it. */
  @inline static arrivalOf(move: i32, cell: i32): i32 {
    return move | (cell << 8);
  }

  @inline plus(count: i32): Destination {
    return changetype<Destination>(changetype<usize>(this) + <usize>count * offsetof<Destination>());
  }
}

const COSTS_AT: usize = (offsetof<Rules>() + 15) & ~15;
const KIND_SETS_AT: usize = COSTS_AT + KINDS * sizeof<f64>();
const MOVES_AT: usize = KIND_SETS_AT + (2 * KINDS) / 8;
const FACES_AT: usize = (MOVES_AT + (NO_MOVE + 1) * offsetof<Move>() + 15) & ~15;
const AROUND_AT: usize = FACES_AT + FACES_BYTES;
const ENTERED_AT: usize = AROUND_AT + (MAX_AROUND + 2) * offsetof<Neighbour>();
const DESTINATIONS_AT: usize = (ENTERED_AT + (4 * MAX_MOVES + 2) * offsetof<Neighbour>() + 15) & ~15;

/** | header | costs | open kinds, solid kinds | moves | faces | around | entered | destinations | conditions | */
@unmanaged
export class Rules {
  turnCost: f64;
  /** The cost of every open kind if they all have the same. Otherwise it is Infinity. */
  commonCost: f64;
  moveCount: i32;
  conditionCount: i32;
  headingCount: i32;
  /** Whether x and y are the axial coordinates of hexes, which changes the straight-line distance. */
  isHex: bool;

  static bytesFor(moveCount: i32, conditionCount: i32): usize {
    return DESTINATIONS_AT + PAGE_TILES * moveCount * offsetof<Destination>() + conditionCount * offsetof<Condition>();
  }

  /** The cost of each kind, which is Infinity for one that is closed. */
  @inline get costs(): Span<f64> {
    return this.at<Span<f64>>(COSTS_AT);
  }

  /** A set of kinds, with a bit for each. */
  @inline kindSet(isSolid: bool): Span<u8> {
    return this.at<Span<u8>>(KIND_SETS_AT + <usize>isSolid * (KINDS / 8));
  }

  @inline move(index: i32): Move {
    return this.at<Move>(MOVES_AT + <usize>index * offsetof<Move>());
  }

  @inline get faces(): Faces {
    return this.at<Faces>(FACES_AT);
  }

  /** The pages that the conditions read. */
  @inline get around(): Neighbours {
    return this.at<Neighbours>(AROUND_AT);
  }

  /** The pages that the moves enter, with their headings. */
  @inline get entered(): Neighbours {
    return this.at<Neighbours>(ENTERED_AT);
  }

  @inline destination(cell: i32, move: i32): Destination {
    return this.at<Destination>(DESTINATIONS_AT + <usize>(cell * this.moveCount + move) * offsetof<Destination>());
  }

  @inline condition(index: i32): Condition {
    const first = changetype<usize>(this.destination(PAGE_TILES, 0));
    return changetype<Condition>(first + <usize>index * offsetof<Condition>());
  }

  /** Starts rules under which every kind is closed. Each of the moves must then be set. */
  init(moveCount: i32, turnCost: f64, commonCost: f64, isHex: bool): void {
    this.turnCost = turnCost;
    this.commonCost = commonCost;
    this.moveCount = moveCount;
    this.headingCount = 1;
    this.isHex = isHex;
    this.conditionCount = this.faces.count = this.around.count = this.entered.count = 0;
    Pattern.fill(this.at<usize>(COSTS_AT), KIND_SETS_AT - COSTS_AT, f64x2.splat(Infinity));
    Pattern.fill(this.at<usize>(KIND_SETS_AT), FACES_AT - KIND_SETS_AT, i32x4.splat(0));
  }

  addKind(kind: i32, isSolid: bool): void {
    const set = this.kindSet(isSolid);
    const bit = 1 << (kind & 7);
    set[kind >> 3] |= <u8>bit;
  }

  setMove(index: i32, x: i32, y: i32, z: i32, length: f64, heading: i32, stepBit: i32): void {
    const move = this.move(index);
    move.length = length;
    move.x = <i8>x;
    move.y = <i8>y;
    move.z = <i8>z;
    move.heading = <i8>heading;
    move.stepBit = stepBit;
    this.headingCount = max(this.headingCount, heading + 1);
    for (let cell = 0; cell < PAGE_TILES; cell++) {
      const toX = (cell & 7) + x;
      const toY = (cell >> 3) + y;
      const destination = this.destination(cell, index);
      destination.neighbour = <u16>(this.entered.indexOf(toX, toY, z, heading) * sizeof<u32>());
      destination.cellOffset = <u16>(Cell.of(toX, toY) * sizeof<f64>());
      destination.arrival = Destination.arrivalOf(index, Cell.of(toX, toY));
      destination.length = length;
    }
  }

  addCondition(x: i32, y: i32, z: i32, isSolid: bool, moves: u64): void {
    const condition = this.condition(this.conditionCount++);
    condition.moves = moves;
    condition.topLeft = <u8>this.around.indexOf(x, y, z, NO_HEADING);
    condition.topRight = <u8>this.around.indexOf(x + 7, y, z, NO_HEADING);
    condition.bottomLeft = <u8>this.around.indexOf(x, y + 7, z, NO_HEADING);
    condition.bottomRight = <u8>this.around.indexOf(x + 7, y + 7, z, NO_HEADING);
    condition.x = <u8>(x & 7);
    condition.y = <u8>(y & 7);
    condition.isSolid = isSolid;
  }

  /**
   * Finds the futile moves. `hasOneCost` says whether all open tiles cost the same. Precondition: the moves are set, and
   * there is no turn cost.
   */
  findFutileMoves(hasOneCost: bool): void {
    for (let first = 0; first < this.moveCount; first++) {
      const move = this.move(first);
      for (let second = 0; second < this.moveCount; second++) {
        const next = this.move(second);
        const x = <i32>move.x + next.x;
        const y = <i32>move.y + next.y;
        const z = <i32>move.z + next.z;
        const bit = (<u64>1) << (<u64>second);
        if ((x | y | z) == 0) move.futile |= bit;
        if (strays(move.x, next.x) || strays(move.y, next.y) || strays(move.z, next.z)) move.notCanonical |= bit;
        if (this.leastLengthTo(x, y, z) <= next.length + (hasOneCost ? move.length : 0)) move.futileInTheOpen |= bit;
      }
    }
  }

  /** Returns the moves that a search may skip after a move. It picks one of the move's three sets without a branch. */
  @inline skippedAfter(move: i32, isFromTheOpen: bool, isCanonical: bool): u64 {
    const futile = select(offsetof<Move>('futileInTheOpen'), offsetof<Move>('futile'), isFromTheOpen);
    return load<u64>(changetype<usize>(this.move(move)) + select(offsetof<Move>('notCanonical'), futile, isCanonical));
  }

  /** Returns a move that has this heading. Precondition: there is one. */
  moveWith(heading: i32): Move {
    let index = 0;
    while (<i32>this.move(index).heading != heading) index++;
    return this.move(index);
  }

  /** Whether a walker with this heading pays the turn cost for a move. */
  @inline isTurn(heading: i32, move: Move): bool {
    return heading != NO_HEADING && move.heading != NO_HEADING && <i32>move.heading != heading;
  }

  /** Returns the length of the shortest move with this offset. It is 0 for no offset, and NaN for no such move. */
  private leastLengthTo(x: i32, y: i32, z: i32): f64 {
    let least: f64 = (x | y | z) == 0 ? 0 : NaN;
    for (let index = 0; index < this.moveCount; index++) {
      const move = this.move(index);
      if (<i32>move.x == x && <i32>move.y == y && <i32>move.z == z && !(least <= move.length)) least = move.length;
    }
    return least;
  }

  @inline private at<Table>(offset: usize): Table {
    return changetype<Table>(changetype<usize>(this) + offset);
  }
}
