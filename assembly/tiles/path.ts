// Turns the parents of a search into a list of steps, straightens it, and adds up its cost.

import { Span } from '../span';
import { Cell } from './directory';
import { Nodes } from './nodes';
import { NO_HEADING, NO_MOVE } from './rules';
import { Page, View } from './view';

export const STEP_BYTES: i32 = 24;
/** A stretch with more different moves than this is not straight. */
const MAX_DISTINCT: i32 = 6;
/** For each of the different moves of a stretch: the move, how often it occurs, and how overdue it is. */
const SHARES: usize = memory.data(3 * MAX_DISTINCT * sizeof<i32>(), 16);

/** A tile of a path, with the move that enters it. It also serves as a cursor over the path. */
@unmanaged
export class Step {
  x: i32;
  y: i32;
  z: i32;
  move: i32;
  tileCost: f64;

  @inline plus(count: i32): Step {
    return changetype<Step>(changetype<usize>(this) + <usize>(count * STEP_BYTES));
  }

  /** Whether the view allows a move from this tile. Precondition: the view has room. */
  allows(view: View, move: i32): bool {
    const moves = view.movesOf(view.pageOf(this.x, this.y, this.z));
    return moves.allows(Cell.of(this.x, this.y), move, view.rules.moveCount);
  }
}

/** Returns the number of tiles on the path to a node, with both ends. */
export function lengthOf(nodes: Nodes, end: i32): i32 {
  let count = 0;
  for (let id = end; id != 0; id = nodes.at(id).parent) count++;
  return count;
}

export function trace(view: View, nodes: Nodes, end: i32, path: Step, count: i32): void {
  for (let id = end; id != 0; id = nodes.at(id).parent) {
    const node = nodes.at(id);
    const page = view.at<Page>(node.table.pageAt);
    const step = path.plus(--count);
    step.x = 8 * page.x + (node.cell & 7);
    step.y = 8 * page.y + (node.cell >> 3);
    step.z = page.z;
    step.move = node.move;
    step.tileCost = node.tileCost;
  }
}

/**
 * Writes to `spare` the same moves as those after `from`, spread evenly as in Bresenham's line. Returns whether they
 * can be made in that order, over tiles of the same cost.
 */
function interleave(view: View, from: Step, count: i32, spare: Step): bool {
  const moves = changetype<Span<i32>>(SHARES);
  const shares = moves.from(MAX_DISTINCT);
  const overdue = shares.from(MAX_DISTINCT);
  let distinct = 0;
  for (let index = 1; index <= count; index++) {
    let known = 0;
    while (known < distinct && moves[known] != from.plus(index).move) known++;
    if (known == MAX_DISTINCT) return false;
    if (known == distinct) {
      moves[distinct++] = from.plus(index).move;
      shares[known] = overdue[known] = 0;
    }
    shares[known]++;
  }
  for (let index = 0, last = from; index < count; last = spare.plus(index++)) {
    let due = 0;
    for (let other = 0; other < distinct; other++)
      {if (overdue.increase(other, shares[other]) > overdue[due]) due = other;}
    overdue[due] -= count;
    const move = view.rules.move(moves[due]);
    const step = spare.plus(index);
    step.x = last.x + move.x;
    step.y = last.y + move.y;
    step.z = last.z + move.z;
    step.move = moves[due];
    if (!view.hasRoom() || !last.allows(view, step.move)) return false;
    step.tileCost = view.costAt(step.x, step.y, step.z);
    if (step.tileCost != from.plus(1).tileCost) return false;
  }
  return true;
}

/** Straightens the `count` moves after `from`, or else each half of them. */
function straightenStretch(view: View, from: Step, count: i32, spare: Step): void {
  if (count < 3) return;
  if (interleave(view, from, count, spare)) {
    memory.copy(changetype<usize>(from.plus(1)), changetype<usize>(spare), count * STEP_BYTES);
    return;
  }
  straightenStretch(view, from, count / 2, spare);
  straightenStretch(view, from.plus(count / 2), count - count / 2, spare);
}

/**
 * Reorders the moves of each stretch of one cost, so that they stay near its straight line. That leaves the cost as it
 * is. Precondition: the walker has no turn cost, and there is space for as many steps again behind the path.
 */
export function straighten(view: View, path: Step, count: i32): void {
  for (let from = 0, to = 1; to < count; to++) {
    const next = path.plus(to + 1);
    if (path.plus(to).move == NO_MOVE) {
      from = to;
    } else if (to + 1 == count || next.move == NO_MOVE || next.tileCost != path.plus(to).tileCost) {
      straightenStretch(view, path.plus(from), to - from, path.plus(count));
      from = to;
    }
  }
}

/**
 * Returns the cost of the moves and turns of a path, without that of its links, or Infinity if the view does not allow
 * it. The result means nothing if the view has run out of room.
 */
export function costOf(view: View, path: Step, count: i32): f64 {
  const rules = view.rules;
  let cost: f64 = 0;
  let heading = NO_HEADING;
  for (let index = 0; index < count && view.hasRoom(); index++) {
    const step = path.plus(index);
    if (step.move == NO_MOVE) {
      if (!Cell.isIn(view.pageOf(step.x, step.y, step.z).open, Cell.of(step.x, step.y))) return Infinity;
      heading = NO_HEADING;
      continue;
    }
    if (!step.plus(-1).allows(view, step.move)) return Infinity;
    const move = rules.move(step.move);
    if (rules.isTurn(heading, move)) cost += rules.turnCost;
    if (move.heading != NO_HEADING) heading = move.heading;
    cost += move.length * view.costAt(step.x, step.y, step.z);
  }
  return cost;
}
