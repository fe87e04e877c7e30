// Holds the state of one search of tiles. search-loop.ts runs it.

import { RING_BYTES } from '../heap/ring';
import { Search } from '../search';
import { Cell, Pattern } from './directory';
import { Estimate } from './estimate';
import { Flood } from './flood';
import { Goals } from './goals';
import { COLUMN_BYTES, Node, Nodes, Table } from './nodes';
import { BATCH_TILES, Report } from './report';
import { Destination, NO_HEADING, NO_MOVE } from './rules';
import { Page, View } from './view';

export const enum Mode {
  /** A* to the cheapest goal. */
  Path,
  /** The same, but it also keeps the tile that is closest to a goal. */
  Nearest,
  /** Dijkstra's algorithm with no goal, which lists the tiles in order of cost. */
  Range,
}

/** The same steps, added in another order, may give a sum that is higher by this factor. */
export const ROUNDING: f64 = 1 + 1e-13;
/** No tile of a page is further than this from its tile (4, 4), even among hexes. */
const PAGE_RADIUS: f64 = 7;

const FLOOD_AT: usize = (offsetof<Query>() + 15) & ~15;
const ESTIMATE_AT: usize = FLOOD_AT + ((offsetof<Flood>() + 15) & ~15);

/** | header | flood | estimate | goals | ring | heap | */
@unmanaged
export class Query extends Search {
  /** A node is not queued if its cost and its estimate add up to more than this. */
  maxTotal: f64;
  /** Totals that differ by this much are never a tie, however large they are. A range has no ties at all. */
  maxTie: f64;
  /** For `Mode.Nearest`, the squared distance from `end`, the closest node so far, to a goal. */
  closest: f64;
  mode: Mode;
  /** For `Mode.Range`, the number of tiles listed so far. */
  listed: i32;
  /** The value of `expanded` at which the flood has its next turn. */
  nextTurn: i32;
  /** The node whose links are being followed, or 0 while the starts are added. */
  entrance: i32;
  /** An address, which the caller sets again whenever a block may have moved. */
  nodes: Nodes;
  /** Whether it follows only canonical paths from a tile that allows every move. */
  isCanonical: bool;

  @inline static heapAtFor(goalCount: i32): usize {
    return ESTIMATE_AT + Estimate.bytes + Goals.bytesFor(goalCount) + RING_BYTES;
  }

  @inline get flood(): Flood {
    return changetype<Flood>(changetype<usize>(this) + FLOOD_AT);
  }

  @inline get estimate(): Estimate {
    return changetype<Estimate>(changetype<usize>(this) + ESTIMATE_AT);
  }

  @inline get goals(): Goals {
    return changetype<Goals>(changetype<usize>(this.estimate) + Estimate.bytes);
  }

  /** Returns the offset of a page's table of nodes for a heading, which it makes on first use. */
  tableOf(view: View, page: Page, heading: i32): usize {
    if (page.tables[heading] != 0) return page.tables[heading];
    const rules = view.rules;
    const offset = this.nodes.allocate(rules);
    const table = this.nodes.tableAt(offset);
    page.tables[heading] = <u32>offset;
    Pattern.fill(changetype<usize>(table), Table.bytesFor(rules) - 4 * COLUMN_BYTES, i32x4.splat(0));
    Pattern.fill(table.costs, COLUMN_BYTES, f64x2.splat(Infinity));
    view.readCosts(page, table.tileCosts);
    this.estimate.fill(page.x, page.y, page.z, heading == NO_HEADING ? null : rules.moveWith(heading), table.estimates);
    table.pageAt = view.offsetOf(page);
    table.heading = heading;
    table.goals = this.goals.boardOf(page.x, page.y, page.z);
    for (let move = 0; heading != NO_HEADING && move < rules.moveCount; move++) {
      table.turns |= (<u64>rules.isTurn(heading, rules.move(move))) << (<u64>move);
    }
    if (this.mode == Mode.Nearest) {
      const gap = Math.sqrt(this.goals.distanceFrom(8 * page.x + 4, 8 * page.y + 4, page.z)) - PAGE_RADIUS;
      table.clearance = gap > 0 ? gap * gap : 0;
    }
    return offset;
  }

  /** Gives a table the offset of its neighbour with this index in `Rules.entered`. */
  attach(view: View, table: Table, index: i32): void {
    const neighbour = view.rules.entered.at(index);
    const page = view.at<Page>(table.pageAt);
    const other = view.pageAt(page.x + neighbour.x, page.y + neighbour.y, page.z + neighbour.z);
    const offset = this.tableOf(view, other, neighbour.heading == NO_HEADING ? table.heading : neighbour.heading);
    store<u32>(table.neighbours + <usize>index * sizeof<u32>(), offset);
  }

  /**
   * Queues a tile as a start, or as the end of a link of this cost from `entrance`. Precondition: the heap, the nodes and
   * the view have room.
   */
  enter(view: View, x: i32, y: i32, z: i32, cost: f64): void {
    const page = view.pageOf(x, y, z);
    if (this.entrance == 0) {
      this.flood.startAt = view.offsetOf(page);
      this.flood.start = Cell.boardOf(x, y);
    } else {
      cost += this.nodes.at(this.entrance).cost;
    }
    if (!Cell.isIn(page.open, Cell.of(x, y)) || cost > this.maxCost) return;
    const node = this.nodes.tableAt(this.tableOf(view, page, NO_HEADING)).node(Cell.of(x, y));
    if (cost * ROUNDING >= node.cost || cost + node.estimate > this.maxTotal) return;
    node.open(cost, this.entrance, Destination.arrivalOf(NO_MOVE, Cell.of(x, y)));
    this.ring.pushToHeap(cost + node.estimate, this.nodes.idOf(node));
  }

  /** Makes a node the end of the path if it is closer to a goal than any before it, or as close and cheaper. */
  trackClosest(view: View, node: Node): void {
    const page = view.at<Page>(node.table.pageAt);
    const distance = this.goals.distanceFrom(8 * page.x + (node.cell & 7), 8 * page.y + (node.cell >> 3), page.z);
    if (distance > this.closest || (distance == this.closest && node.cost >= this.nodes.at(this.end).cost)) return;
    this.closest = distance;
    this.end = this.nodes.idOf(node);
  }

  /**
   * Adds the tile of a node to the range, unless it has been listed with another heading. Returns whether that has
   * filled a batch. Precondition: the node is about to be closed.
   */
  list(view: View, node: Node): bool {
    const page = view.at<Page>(node.table.pageAt);
    const cell = node.cell;
    for (let heading = 0; heading < view.rules.headingCount; heading++) {
      if (page.tables[heading] == 0) continue;
      const other = this.nodes.tableAt(page.tables[heading]).node(cell);
      if (other.cost == Infinity || !other.isClosed) continue;
      node.parent = other.parent;
      return false;
    }
    const parent = node.parent == 0 ? -1 : this.nodes.at(node.parent).parent;
    Report.reached(this.listed, 8 * page.x + (cell & 7), 8 * page.y + (cell >> 3), page.z, node.cost, parent);
    node.parent = this.listed++;
    return <u32>this.listed % BATCH_TILES == 0;
  }
}
