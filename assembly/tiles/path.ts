// Turns the parents of a search into a list of steps, straightens it, and gives each its cost.

import { Span } from '../span';
import { Cell } from './directory';
import { Nodes } from './nodes';
import { NO_HEADING, NO_MOVE } from './rules';
import { Page, View } from './view';

export const STEP_BYTES: i32 = 32;
/** A stretch with more different moves than this is not straight. */
const MAX_DISTINCT: i32 = 6;
/** How many steps `interleave` may take back at first. Each step that it makes earns it another eighth. */
const STEPS_BACK: i32 = 24;
/** For each of the different moves of a stretch: the move, how often it occurs, and how often it has been made. */
const SHARES: usize = memory.data(3 * MAX_DISTINCT * sizeof<i32>(), 16);

/** A tile of a path, with the move that enters it. It also serves as a cursor over the path. */
@unmanaged
export class Step {
  x: i32;
  y: i32;
  z: i32;
  move: i32;
  /** At first this is the cost of the tile. `measure` makes it that of the whole step. */
  cost: f64;
  /** While `interleave` works, the index of the move in `SHARES`, and a bit for each that it has tried here. */
  choice: i32;
  tried: i32;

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
    step.cost = node.tileCost;
  }
}

/** Lists the different moves of a stretch in `SHARES`, and returns their number, or 0 if there are too many. */
function countMoves(from: Step, count: i32): i32 {
  const moves = changetype<Span<i32>>(SHARES);
  const shares = moves.from(MAX_DISTINCT);
  let distinct = 0;
  shares.zero(2 * MAX_DISTINCT);
  for (let index = 1; index <= count; index++) {
    let known = 0;
    while (known < distinct && moves[known] != from.plus(index).move) known++;
    if (known == MAX_DISTINCT) return 0;
    if (known == distinct) moves[distinct++] = from.plus(index).move;
    shares.increase(known, 1);
  }
  return distinct;
}

/**
 * Writes to `spare` the same moves as those after `from`, spread evenly as in Bresenham's line, over tiles of the same
 * cost. Where the move that is most overdue is blocked it takes another, and backs out of a dead end, which gets it
 * around small obstacles. Returns whether it found such an order.
 */
function interleave(view: View, from: Step, count: i32, spare: Step): bool {
  const moves = changetype<Span<i32>>(SHARES);
  const shares = moves.from(MAX_DISTINCT);
  const made = shares.from(MAX_DISTINCT);
  const distinct = countMoves(from, count);
  let credit = 8 * STEPS_BACK;
  spare.tried = 0;
  for (let index = 0; index < count;) {
    const step = spare.plus(index);
    const last = index == 0 ? from : step.plus(-1);
    let due = -1;
    let most = i64.MIN_VALUE;
    for (let other = 0; other < distinct; other++) {
      const overdue = <i64>shares[other] * (index + 1) - <i64>made[other] * count;
      if (overdue <= most || made[other] == shares[other] || (step.tried >> other) & 1) continue;
      most = overdue;
      due = other;
    }
    if (due < 0) {
      if (index-- == 0 || (credit -= 9) < 0) return false;
      made.increase(last.choice, -1);
      continue;
    }
    step.tried |= 1 << due;
    if (!view.hasRoom()) return false;
    if (!last.allows(view, moves[due])) continue;
    const move = view.rules.move(moves[due]);
    step.x = last.x + move.x;
    step.y = last.y + move.y;
    step.z = last.z + move.z;
    step.cost = view.costAt(step.x, step.y, step.z);
    if (step.cost != from.plus(1).cost) continue;
    step.move = moves[due];
    step.choice = due;
    step.plus(1).tried = 0;
    made.increase(due, 1);
    credit++;
    index++;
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
    } else if (to + 1 == count || next.move == NO_MOVE || next.cost != path.plus(to).cost) {
      straightenStretch(view, path.plus(from), to - from, path.plus(count));
      from = to;
    }
  }
}

/**
 * Gives each step the cost of its move and its turn, or Infinity if the view does not allow it. A link gets 0 if its end
 * is open, and so does the start. It stops early if the view runs out of room.
 */
export function measure(view: View, path: Step, count: i32): void {
  const rules = view.rules;
  let heading = NO_HEADING;
  for (let index = 0; index < count && view.hasRoom(); index++) {
    const step = path.plus(index);
    step.cost = Infinity;
    if (step.move == NO_MOVE) {
      if (Cell.isIn(view.pageOf(step.x, step.y, step.z).open, Cell.of(step.x, step.y))) step.cost = 0;
      heading = NO_HEADING;
    } else if (step.plus(-1).allows(view, step.move)) {
      const move = rules.move(step.move);
      step.cost =
        (rules.isTurn(heading, move) ? rules.turnCost : 0) + move.length * view.costAt(step.x, step.y, step.z);
      if (move.heading != NO_HEADING) heading = move.heading;
    }
  }
}
