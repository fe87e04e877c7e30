// Runs A* over the tiles, and gives the flood from the goals its turns.

import { DEBUG } from '../features';
import { checkRing } from '../heap/check';
import { Status } from '../search';
import { Cell } from './directory';
import { Node, Table } from './nodes';
import { Mode, Query, ROUNDING } from './query';
import { Report } from './report';
import { FROM_THE_OPEN, MAX_MOVES } from './rules';
import { Page, PageMoves, View } from './view';

/** After this many expansions, the flood may test this many moves. That takes about a twentieth of the time. */
export const EXPANSIONS_PER_TURN: i32 = 256;
const TESTS_PER_TURN: i32 = 48;

/** Gains are collected until there are this many, as long as the nodes come from one bucket. */
const GAINS_PER_BATCH: i32 = 32;

/** A power of two, which spares a multiplication. */
const GAIN_BYTES: usize = 32;

/** A move that improves on the path to its node. It also serves as a cursor over the list of those. */
@unmanaged
class Gain {
  cost: f64;
  node: Node;
  parent: i32;
  /** The move and the cell, as `Node.open` takes them. */
  arrival: i32;

  @inline plus(count: i32): Gain {
    return changetype<Gain>(changetype<usize>(this) + <usize>count * GAIN_BYTES);
  }
}

const GAINS: usize = memory.data((GAINS_PER_BATCH + MAX_MOVES) * <i32>GAIN_BYTES, 16);

/** Unlike `min`, this needs no branch, since it makes no promise about NaN. */
function lesser(one: f64, other: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(one), f64x2.splat(other)), 0);
}

/**
 * Queues the nodes of the gains up to `end`. A total that differs from `ownTotal` only by rounding gets `tieKey`, so
 * that the search follows one of many equally cheap paths, and not all of them.
 */
function queueGains(query: Query, end: Gain, ownTotal: f64, tieKey: f64): void {
  const ring = query.ring;
  const nodes = query.nodes;
  const tolerance = lesser(ownTotal * (ROUNDING - 1), query.maxTie);
  for (let gain = changetype<Gain>(GAINS); gain != end; gain = gain.plus(1)) {
    const node = gain.node;
    const cost = gain.cost;
    const total = cost + node.estimate;
    // Two gains may lead to one node.
    if (cost * ROUNDING >= node.cost || cost > query.maxCost || total > query.maxTotal) continue;
    node.open(cost, gain.parent, gain.arrival);
    ring.push(abs(total - ownTotal) < tolerance ? tieKey : total, nodes.idOf(node));
  }
}

class Gains {
  /**
   * Appends the gains among some moves from a node, and returns the new end of the list. Few moves gain anything, and
   * the processor cannot predict which. So each is written, and the end moves on only past a gain. `flag` is 0 or
   * `FROM_THE_OPEN`.
   */
  @inline static collect(query: Query, view: View, node: Node, moves: u64, costSoFar: f64, flag: i32, end: Gain): Gain {
    const rules = view.rules;
    const nodes = query.nodes;
    const table = node.table;
    const id = nodes.idOf(node);
    const destinations = rules.destination(node.cell, 0);
    const neighbours = table.neighbours;
    while (true) {
      // The inner loop calls nothing, so that the engine keeps all its values in registers.
      for (; moves != 0; moves &= moves - 1) {
        const destination = destinations.plus(<i32>ctz(moves));
        const tableAt = <usize>load<u32>(neighbours + <usize>destination.neighbour);
        if (tableAt == 0) break;
        const next = nodes.at(tableAt + <usize>destination.cellOffset);
        const cost = costSoFar + destination.length * next.tileCost;
        end.cost = cost;
        end.node = next;
        end.parent = id;
        end.arrival = destination.arrival | flag;
        end = end.plus(<i32>(cost * ROUNDING < next.cost));
      }
      if (moves == 0) break;
      query.attach(view, table, destinations.plus(<i32>ctz(moves)).neighbour / 4);
    }
    return end;
  }
}

/** Expands nodes until the search ends, needs the caller, or has made `limit` expansions since it started. */
function expand(query: Query, view: View, limit: i32): Status {
  const ring = query.ring;
  const nodes = query.nodes;
  const moveCount = view.rules.moveCount;
  const ringRoom = ring.roomFor(GAINS_PER_BATCH + moveCount);
  const nodeRoom = Table.bytesFor(view.rules) * moveCount;
  let status = Status.NoPath;
  let gains = changetype<Gain>(GAINS);
  let ownTotal: f64 = 0;
  let tieKey: f64 = 0;
  if (DEBUG) checkRing(ring);
  while (true) {
    // The nodes of a bucket need no order, so their gains can wait. That spares the processor a guess at each node.
    if (!ring.isInBucket || changetype<usize>(gains) >= GAINS + GAIN_BYTES * GAINS_PER_BATCH) {
      queueGains(query, gains, ownTotal, tieKey);
      gains = changetype<Gain>(GAINS);
      if (ring.isEmpty) break;
    }
    if (!ring.hasRoom(ringRoom) || !nodes.hasRoom(nodeRoom) || !view.hasRoom()) {
      status = !ring.hasRoom(ringRoom) ? Status.NeedsHeap : view.hasRoom() ? Status.NeedsNodes : Status.NeedsPages;
      break;
    }
    const entry = ring.pop();
    const id = entry.slot;
    const key = reinterpret<f64>(entry.key);
    const node = nodes.at(id);
    if (node.isClosed) continue;
    const cell = node.cell;
    const table = node.table;
    if (Cell.isIn(table.goals, cell)) {
      if (ring.wasCheapest) {
        query.end = id;
        return Status.Found;
      }
      // Another node of its bucket may still lead to a cheaper path, so it waits for its turn in the heap.
      ring.pushToHeap(key, id);
      continue;
    }
    if (query.mode == Mode.Nearest && table.clearance <= query.closest) query.trackClosest(view, node);
    if (query.expanded >= limit) {
      ring.pushToHeap(key, id);
      status = Status.Paused;
      break;
    }
    // A range pauses after each full batch, for the caller to read it.
    if (query.mode == Mode.Range && query.list(view, node)) limit = 0;
    node.close();
    query.expanded++;

    if (table.movesAt == 0) {
      table.movesAt = view.offsetOf(view.movesOf(view.at<Page>(table.pageAt)));
      table.entrances = view.at<PageMoves>(table.movesAt).entrances;
    }
    const allowed = view.at<PageMoves>(table.movesAt).from(cell, moveCount);
    const isInTheOpen = <i32>(popcnt(allowed) == moveCount);
    const flag = isInTheOpen * FROM_THE_OPEN;
    const isCanonical = <bool>(isInTheOpen & (<i32>query.isCanonical));
    const moves = allowed & ~view.rules.skippedAfter(node.move, node.isFromTheOpen, isCanonical);
    // The moves that pay the turn cost, if there are any, go second.
    for (let left = moves, some = moves & ~table.turns, costSoFar = node.cost; left != 0; some = left) {
      gains = Gains.collect(query, view, node, some, costSoFar, flag, gains);
      left ^= some;
      costSoFar += view.rules.turnCost;
    }
    ownTotal = node.cost + node.estimate;
    // The key may be that of an older, dearer entry of the node.
    tieKey = lesser(key, ownTotal);

    if (Cell.isIn(table.entrances, cell)) {
      const page = view.at<Page>(table.pageAt);
      query.entrance = id;
      Report.tile(8 * page.x + (cell & 7), 8 * page.y + (cell >> 3), page.z);
      status = Status.AtEntrance;
      break;
    }
  }
  queueGains(query, gains, ownTotal, tieKey);
  return status;
}

/** Continues a search until it ends, needs the caller, or has made `limit` expansions since it started. */
export function run(query: Query, view: View, limit: i32): Status {
  if (query.mode == Mode.Range) return expand(query, view, limit);
  const flood = query.flood;
  while (true) {
    let status = flood.spread(view, query.goals);
    if (status == Status.Paused) status = expand(query, view, min(limit, query.nextTurn));
    if (status != Status.Paused || query.expanded < query.nextTurn) return status;
    query.nextTurn += EXPANSIONS_PER_TURN;
    // For `nearest`, the flood asks whether any tile can be reached that is closer than the closest so far.
    const radius = query.mode == Mode.Nearest ? query.closest - 1 : query.goals.within;
    if (radius != flood.radius) flood.begin(view, radius);
    flood.credit = min(flood.credit, 0) + TESTS_PER_TURN;
  }
}
