// What a walker has seen of the world: for each page, which tiles are open to it, and which moves they allow.

import { Span } from '../span';
import { Cell, Directory, PAGE_TILES, Pattern, Slot } from './directory';
import { Revisions } from './revisions';
import { Condition, MAX_AROUND, MAX_MOVES, Rules } from './rules';
import { FIRST_RECORD, TileMap } from './tile-map';

export const MAX_LAYERS: i32 = 64;

/** In the world's map of steps, the lower bits close steps. These two mark the tiles that links lead from and to. */
export const ENTRANCE_BIT: i32 = 134217728;
export const EXIT_BIT: i32 = 268435456;

const LAYERS: usize = memory.data(MAX_LAYERS * sizeof<u32>(), 16);
/** While the moves of a page are worked out, these hold the two boards of each page around, and one for each move. */
const BOARDS_AROUND: usize = memory.data(MAX_AROUND * 2 * sizeof<u64>(), 16);
const ALLOWED: usize = memory.data(MAX_MOVES * sizeof<u64>(), 16);

const VALUES_BYTES: usize = PAGE_TILES * sizeof<f64>();
/** A board with the first cell of every row. */
const FIRST_COLUMN: u64 = u64.MAX_VALUE / 255;

/** A page that has been read. Behind it lies, for each heading, the offset of its nodes in the latest search, or 0. */
@unmanaged
export class Page {
  open: u64;
  solid: u64;
  x: i32;
  y: i32;
  z: i32;
  /** The offset of its `PageMoves`, or 0 until they are first needed. */
  movesAt: usize;
  /** The number of the latest search that came to the page. */
  generation: i32;
  /** Its counter of edits when it was read. */
  revision: i32;
  /** Whether its moves are known to hold in that search. */
  hasMoves: bool;
  private padding: u16;

  @inline get tables(): Span<u32> {
    return changetype<Span<u32>>(changetype<usize>(this) + offsetof<Page>());
  }
}

/**
 * The moves that the tiles of a page allow. The header is followed by a byte for each move, for each row of the page.
 * That byte has a bit for each tile of the row that allows the move. A row is padded to whole vectors.
 */
@unmanaged
export class PageMoves {
  entrances: u64;
  exits: u64;
  /** The sum of the counters of edits of the page and of those around it, when the moves were worked out. */
  revision: i64;
  /** The remaining fields belong to flood.ts. The two boards count only while `round` is that of the flood. */
  flooded: u64;
  pending: u64;
  round: i32;
  nextPending: usize;

  @inline static bytesFor(moveCount: i32): usize {
    return offsetof<PageMoves>() + 8 * Span.bytesFor<u8>(max(moveCount, 1));
  }

  @inline row(y: i32, moveCount: i32): Span<u8> {
    return changetype<Span<u8>>(changetype<usize>(this) + offsetof<PageMoves>() + Span.bytesFor<u8>(moveCount) * y);
  }

  @inline allows(cell: i32, move: i32, moveCount: i32): bool {
    return (((<i32>this.row(cell >> 3, moveCount)[move]) >> (cell & 7)) & 1) != 0;
  }

  /** Returns a bit for each move that a cell allows. */
  @inline from(cell: i32, moveCount: i32): u64 {
    const row = changetype<usize>(this.row(cell >> 3, moveCount));
    const shift = 7 - (cell & 7);
    let moves = <u64>i8x16.bitmask(i64x2.shl(v128.load(row), shift));
    for (let first: usize = 16; first < <usize>moveCount; first += 16) {
      moves |= (<u64>i8x16.bitmask(i64x2.shl(v128.load(row + first), shift))) << (<u64>first);
    }
    return moves;
  }
}

/** Returns the board of the tiles whose kind is in a set. `page` is a reference of the map of kinds. */
function boardOf(kinds: TileMap, page: u32, set: Span<u8>): u64 {
  if (page < FIRST_RECORD) return -(<u64>((set[page >> 3] >> (<u8>(page & 7))) & 1));
  const low = v128.load(changetype<usize>(set));
  const high = v128.load(changetype<usize>(set), 16);
  const bits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  let board: u64 = 0;
  for (let first = 0; first < PAGE_TILES; first += 16) {
    const some = v128.load(kinds.at<usize>(page + first));
    // A swizzle gives 0 for an index outside its vector, so each kind finds its byte in just one half of the set.
    const index = i8x16.shr_u(some, 3);
    const bytes = v128.or(i8x16.swizzle(low, index), i8x16.swizzle(high, i8x16.sub(index, i8x16.splat(16))));
    const bit = i8x16.swizzle(bits, v128.and(some, i8x16.splat(7)));
    board |= (<u64>i8x16.bitmask(i8x16.eq(v128.and(bytes, bit), bit))) << (<u64>first);
  }
  return board;
}

/** Returns the board of the tiles whose value is Infinity. */
function infinitiesOf(values: usize): u64 {
  let board: u64 = 0;
  for (let cell = 0; cell < PAGE_TILES; cell += 2) {
    const pair = v128.load(values + <usize>cell * sizeof<f64>());
    board |= (<u64>i64x2.bitmask(f64x2.eq(pair, f64x2.splat(Infinity)))) << (<u64>cell);
  }
  return board;
}

class Around {
  /** Returns the board of the cells of the middle page that meet a condition. */
  @inline static meeting(condition: Condition): u64 {
    const top = Around.across(condition, condition.topLeft, condition.topRight);
    if (condition.y == 0) return top;
    const bottom = Around.across(condition, condition.bottomLeft, condition.bottomRight);
    return (top >> (8 * <u64>condition.y)) | (bottom << (64 - 8 * <u64>condition.y));
  }

  /** Joins the last columns of one page and the first columns of the next. */
  @inline private static across(condition: Condition, left: usize, right: usize): u64 {
    const boards = BOARDS_AROUND + <usize>condition.isSolid * sizeof<u64>();
    const x = <u64>condition.x;
    if (x == 0) return load<u64>(boards + 16 * left);
    const fromLeft = FIRST_COLUMN * ((<u64>255) >> x);
    return (
      ((load<u64>(boards + 16 * left) >> x) & fromLeft) | ((load<u64>(boards + 16 * right) << (8 - x)) & ~fromLeft)
    );
  }
}

/**
 * A search reads a page of the world when it first needs it. A later search keeps that, unless the page has been
 * edited meanwhile. So an edit need not know the walkers, and within one search a page never changes.
 *
 * The directory refers to the pages. Their moves are records of the same block.
 */
@unmanaged
export class View extends Directory {
  /** These four and the layers are addresses, which the caller sets again whenever a block may have moved. */
  rules: Rules;
  kinds: TileMap;
  steps: TileMap;
  revisions: Revisions;
  layerCount: i32;
  /** The number of searches so far, and of their floods. */
  generation: i32;
  floods: i32;
  /** The value of `used` when there last was room for an expansion. */
  usedAtCheck: usize;

  @inline get layers(): Span<TileMap> {
    return changetype<Span<TileMap>>(LAYERS);
  }

  /** Starts a search. Unless `keepsPages`, or if a count is about to overflow, it forgets every page. */
  begin(keepsPages: bool): void {
    if (!keepsPages || (this.generation | this.floods) >= 1 << 30) {
      this.clear((offsetof<View>() + 15) & ~15);
      this.generation = this.floods = 0;
      this.usedAtCheck = 0;
    }
    this.generation++;
  }

  /** Returns whether there is room for one expansion, or for any other work on one page and its moves. */
  @inline hasRoom(): bool {
    return this.used == this.usedAtCheck || this.makeRoomForExpansion();
  }

  /** Takes the coordinates of a page. Precondition: hasRoom, as for the methods below. */
  @inline pageAt(x: i32, y: i32, z: i32): Page {
    const slot = this.find(x, y, z);
    const page = this.at<Page>(slot.value);
    return slot.value != 0 && page.generation == this.generation ? page : this.visit(slot, x, y, z);
  }

  /** Takes the coordinates of a tile. */
  pageOf(x: i32, y: i32, z: i32): Page {
    return this.pageAt(x >> 3, y >> 3, z);
  }

  movesOf(page: Page): PageMoves {
    return page.hasMoves ? this.at<PageMoves>(page.movesAt) : this.renewMoves(page);
  }

  /** Returns the cost of a tile as the world is now. Precondition: it is open. */
  costAt(x: i32, y: i32, z: i32): f64 {
    let cost = this.rules.commonCost;
    if (cost == Infinity) cost = this.rules.costs[<i32>this.kinds.get(x, y, z)];
    for (let index = 0; index < this.layerCount; index++) cost += this.layers[index].get(x, y, z);
    return cost;
  }

  /** Writes what `costAt` gives for each open tile of a page. */
  readCosts(page: Page, costs: usize): void {
    const byKind = this.rules.costs;
    const hasOneCost = this.rules.commonCost < Infinity;
    const kinds: u32 = hasOneCost ? 0 : this.kinds.pageAt(page.x, page.y, page.z);
    if (kinds < FIRST_RECORD) {
      Pattern.fill(costs, VALUES_BYTES, f64x2.splat(hasOneCost ? this.rules.commonCost : byKind[kinds]));
    } else {
      const kindOf = this.kinds.at<Span<u8>>(kinds);
      for (let cell = 0; cell < PAGE_TILES; cell++) changetype<Span<f64>>(costs)[cell] = byKind[kindOf[cell]];
    }
    for (let index = 0; index < this.layerCount; index++) {
      const extras = valuesOf(this.layers[index], page);
      for (let offset: usize = 0; extras != 0 && offset < VALUES_BYTES; offset += 16) {
        v128.store(costs + offset, f64x2.add(v128.load(costs + offset), v128.load(extras + offset)));
      }
    }
  }

  @inline private get pageBytes(): usize {
    return (offsetof<Page>() + <usize>this.rules.headingCount * sizeof<u32>() + 15) & ~15;
  }

  private makeRoomForExpansion(): bool {
    const pages = this.rules.around.count + 1;
    if (!this.makeRoom(pages, <f64>(this.pageBytes * pages + PageMoves.bytesFor(this.rules.moveCount)))) return false;
    this.usedAtCheck = this.used;
    return true;
  }

  /** Gets the page of a slot ready for this search. It reads the page if that is new, or may have changed. */
  private visit(slot: Slot, x: i32, y: i32, z: i32): Page {
    const isNew = slot.value == 0;
    if (isNew) {
      this.claim(slot, x, y, z);
      slot.value = <u32>this.allocate(this.pageBytes);
    }
    const page = this.at<Page>(slot.value);
    const revision = this.revisions.of(x, y, z);
    page.generation = this.generation;
    page.hasMoves = false;
    for (let heading = 0; heading < this.rules.headingCount; heading++) page.tables[heading] = 0;
    if (!isNew && page.revision == revision) return page;
    if (isNew) page.movesAt = 0;
    page.x = x;
    page.y = y;
    page.z = z;
    page.revision = revision;
    const kinds = this.kinds.pageAt(x, y, z);
    page.open = boardOf(this.kinds, kinds, this.rules.kindSet(false));
    page.solid = boardOf(this.kinds, kinds, this.rules.kindSet(true));
    for (let index = 0; index < this.layerCount && page.open != 0; index++) {
      const extras = valuesOf(this.layers[index], page);
      if (extras != 0) page.open &= ~infinitiesOf(extras);
    }
    return page;
  }

  /** Gets the moves of a page ready for this search. Counters only rise, so their sum shows any edit. */
  private renewMoves(page: Page): PageMoves {
    const around = this.rules.around;
    const revisions = this.revisions;
    let revision = <i64>page.revision;
    for (let index = 0; index < around.count; index++) {
      const neighbour = around.at(index);
      revision += revisions.of(page.x + neighbour.x, page.y + neighbour.y, page.z + neighbour.z);
    }
    const isNew = page.movesAt == 0;
    if (isNew) page.movesAt = this.allocate(PageMoves.bytesFor(this.rules.moveCount));
    const moves = this.at<PageMoves>(page.movesAt);
    if (isNew || moves.revision != revision) this.readMoves(page, moves);
    moves.revision = revision;
    page.hasMoves = true;
    return moves;
  }

  /** Tests each condition for all the tiles of a page at once, by shifting the boards of the pages around it. */
  private readMoves(page: Page, moves: PageMoves): void {
    const rules = this.rules;
    const moveCount = rules.moveCount;
    for (let index = 0; index < rules.around.count; index++) {
      const neighbour = rules.around.at(index);
      const other = this.pageAt(page.x + neighbour.x, page.y + neighbour.y, page.z + neighbour.z);
      v128.store(BOARDS_AROUND + 16 * <usize>index, v128.load(changetype<usize>(other)));
    }
    const allowed = changetype<Span<u64>>(ALLOWED);
    Pattern.fill(ALLOWED, Span.bytesFor<u64>(moveCount), i32x4.splat(-1));
    for (let index = 0; index < rules.conditionCount; index++) {
      const condition = rules.condition(index);
      const board = Around.meeting(condition);
      for (let moves = condition.moves; moves != 0; moves &= moves - 1) allowed[<i32>ctz(moves)] &= board;
    }

    Pattern.fill(changetype<usize>(moves), PageMoves.bytesFor(moveCount), i32x4.splat(0));
    this.readSteps(page, moves, allowed);
    for (let move = 0; move < moveCount; move++) {
      const board = allowed[move];
      for (let y = 0; y < 8; y++) moves.row(y, moveCount)[move] = <u8>(board >> (8 * <u64>y));
    }
  }

  /** Takes the closed steps out of the boards of the moves, and notes the ends of links. */
  private readSteps(page: Page, moves: PageMoves, allowed: Span<u64>): void {
    const steps = valuesOf(this.steps, page);
    for (let cell = 0; steps != 0 && cell < PAGE_TILES; cell++) {
      const bits = <i32>changetype<Span<f64>>(steps)[cell];
      if (bits == 0) continue;
      const board = Cell.boardOf(cell, cell >> 3);
      if (bits & ENTRANCE_BIT) moves.entrances |= board;
      if (bits & EXIT_BIT) moves.exits |= board;
      for (let move = 0; move < this.rules.moveCount; move++) {
        if (bits & this.rules.move(move).stepBit) allowed[move] &= ~board;
      }
    }
  }
}

/** Returns the address of a page's values in a map of doubles, or 0 if all are 0. */
function valuesOf(map: TileMap, page: Page): usize {
  const values = map.pageAt(page.x, page.y, page.z);
  return values == 0 ? 0 : map.at<usize>(values);
}
