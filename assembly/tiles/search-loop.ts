// Runs A* over the tiles, and gives the flood from the goals its turns.

import { DEBUG } from '../features';
import { checkRing } from '../heap/check';
import { Status } from '../search';
import { Cell } from './directory';
import { Node } from './nodes';
import { Mode, Query, ROUNDING } from './query';
import { Report } from './report';
import { MAX_MOVES } from './rules';
import { Page, View } from './view';

/** After this many expansions, the flood may test this many moves. That takes about a twentieth of the time. */
export const EXPANSIONS_PER_TURN: i32 = 256;
const TESTS_PER_TURN: i32 = 48;

/** A move that improves on the path to its node. */
@unmanaged
class Gain {
  cost: f64;
  node: Node;
  move: i32;

  @inline plus(count: i32): Gain {
    return changetype<Gain>(changetype<usize>(this) + <usize>count * offsetof<Gain>());
  }
}

const GAINS: usize = memory.data((MAX_MOVES + 1) * offsetof<Gain>(), 16);

/** Expands nodes until the search ends, needs the caller, or has made `limit` expansions since it started. */
function expand(query: Query, view: View, limit: i32): Status {
  const ring = query.ring;
  const rules = view.rules;
  const moveCount = rules.moveCount;
  const room = ring.roomFor(moveCount);
  if (DEBUG) checkRing(ring);
  while (!ring.isEmpty) {
    if (!ring.hasRoom(room)) return Status.NeedsHeap;
    if (!view.hasRoom()) return Status.NeedsNodes;
    const entry = ring.pop();
    const id = entry.slot;
    const key = reinterpret<f64>(entry.key);
    const node = view.at<Node>(id);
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
      return Status.Paused;
    }
    // A range pauses after each full batch, for the caller to read it.
    if (query.mode == Mode.Range && query.list(view, node)) limit = 0;
    node.close();
    query.expanded++;

    // Few moves gain anything, and the processor cannot predict which. So they are first collected without a branch.
    const page = view.at<Page>(table.pageAt);
    const pageMoves = view.movesOf(page);
    const allowed = pageMoves.from(cell, moveCount);
    const destinations = changetype<usize>(rules.destination(cell, 0));
    let gainsEnd = changetype<Gain>(GAINS);
    let costSoFar = node.cost;
    let turns = allowed & table.turns;
    for (let moves = allowed ^ turns; ;) {
      for (; moves != 0; moves &= moves - 1) {
        const move = <i32>ctz(moves);
        const neighbour = <usize>load<u16>(destinations + 4 * <usize>move);
        let tableAt = <usize>load<u32>(table.neighbours + neighbour);
        if (tableAt == 0) tableAt = query.attach(view, table, <i32>(neighbour / sizeof<u32>()));
        const next = view.at<Node>(tableAt + <usize>load<u16>(destinations + 4 * <usize>move, 2));
        const cost = costSoFar + rules.move(move).length * next.tileCost;
        gainsEnd.cost = cost;
        gainsEnd.node = next;
        gainsEnd.move = move;
        gainsEnd = gainsEnd.plus(<i32>(cost * ROUNDING < next.cost));
      }
      if (turns == 0) break;
      moves = turns;
      turns = 0;
      costSoFar += rules.turnCost;
    }

    // A total that differs from this node's only by rounding gets the same key, so that the search follows one of many
    // equally cheap paths, and not all of them.
    const ownTotal = node.cost + node.estimate;
    const tolerance = ownTotal * (ROUNDING - 1);
    for (let gain = changetype<Gain>(GAINS); gain != gainsEnd; gain = gain.plus(1)) {
      const next = gain.node;
      const cost = gain.cost;
      const total = cost + next.estimate;
      // Two moves may lead to one node.
      if (cost >= next.cost || cost > query.maxCost || total > query.maxTotal) continue;
      next.open(cost, id, gain.move, load<u16>(destinations + 4 * <usize>gain.move, 2) >> 3);
      ring.push(abs(total - ownTotal) < tolerance ? key : total, <i32>view.offsetOf(next));
    }

    if (Cell.isIn(pageMoves.entrances, cell)) {
      query.entrance = id;
      Report.tile(8 * page.x + (cell & 7), 8 * page.y + (cell >> 3), page.z);
      return Status.AtEntrance;
    }
  }
  return Status.NoPath;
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
    if (radius != flood.radius) flood.begin(radius);
    flood.credit = min(flood.credit, 0) + TESTS_PER_TURN;
  }
}
