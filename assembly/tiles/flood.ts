// The flood that spreads backwards from the goals, and takes turns with a search. If the goals are walled in, it ends
// long before the search would.

import { Status } from '../search';
import { Cell } from './directory';
import { Goals } from './goals';
import { Report } from './report';
import { Page, View } from './view';

/** Looking for seeds in one page counts as this many tests of a move. */
const TESTS_PER_PAGE: i32 = 8;

/**
 * The "seeds" are the open tiles within `radius` of a goal. A tile is "flooded" if a seed can be reached from it, and
 * "pending" until the moves that lead to it have been tested. The pages with pending tiles form a stack.
 */
@unmanaged
export class Flood {
  /** A squared distance, as in `Goals`. */
  radius: f64;
  /** The number of this flood among those of its view, so that it need not clear the marks of the others. */
  round: i32;
  /** How many more moves it may test in this turn. */
  credit: i32;
  /** The offset of the page on top of the stack, or 0. */
  top: usize;
  /** The goal whose seeds are next, and the number of pages around it that have been looked at. */
  goal: i32;
  pages: i32;
  /** The page and the board of the start of the search. */
  startAt: usize;
  start: u64;
  hasMetStart: bool;

  /** Starts a new round. */
  begin(view: View, radius: f64): void {
    this.radius = radius;
    this.round = ++view.floods;
    this.top = this.goal = this.pages = 0;
    this.hasMetStart = false;
  }

  /** Floods those tiles of a board that are open. Precondition: the view has room. */
  add(view: View, page: Page, board: u64): void {
    if ((board & page.open) == 0) return;
    const marks = view.movesOf(page);
    if (marks.round != this.round) marks.flooded = marks.pending = 0;
    marks.round = this.round;
    board &= page.open & ~marks.flooded;
    if (board == 0) return;
    if (view.offsetOf(page) == this.startAt && (board & this.start) != 0) this.hasMetStart = true;
    if (marks.pending == 0) {
      marks.nextPending = this.top;
      this.top = view.offsetOf(page);
    }
    marks.flooded |= board;
    marks.pending |= board;
  }

  /** Spreads until its credit is spent. Returns Paused, CutOff, AtExit or NeedsPages. */
  spread(view: View, goals: Goals): Status {
    while (this.credit > 0 && !this.hasMetStart) {
      if (!view.hasRoom()) return Status.NeedsPages;
      if (this.top != 0) {
        const status = this.spreadFromTile(view);
        if (status != Status.Paused) return status;
      } else if (this.goal < goals.count) {
        this.addSeeds(view, goals);
      } else {
        return Status.CutOff;
      }
    }
    return Status.Paused;
  }

  /** Floods the seeds in the next page of the box around a goal. */
  private addSeeds(view: View, goals: Goals): void {
    const goal = goals.at(this.goal);
    const extent = goals.extentOf(this.radius);
    const left = (goal.x - extent) >> 3;
    const top = (goal.y - extent) >> 3;
    const columns = ((goal.x + extent) >> 3) - left + 1;
    const rows = ((goal.y + extent) >> 3) - top + 1;
    const x = left + (this.pages % columns);
    const y = top + ((this.pages / columns) % rows);
    const z = goal.z - extent + this.pages / columns / rows;
    this.credit -= TESTS_PER_PAGE;
    this.pages++;
    if (z > goal.z + extent) {
      this.goal++;
      this.pages = 0;
      return;
    }
    const page = view.pageOf(8 * x, 8 * y, z);
    if (page.open != 0) this.add(view, page, goals.boardAround(goal, this.radius, extent, x, y, z));
  }

  /** Floods the tiles from which a move leads to a pending tile. Returns Paused, AtExit or NeedsPages. */
  private spreadFromTile(view: View): Status {
    const rules = view.rules;
    const page = view.at<Page>(this.top);
    const marks = view.movesOf(page);
    const cell = <i32>ctz(marks.pending);
    const x = 8 * page.x + (cell & 7);
    const y = 8 * page.y + (cell >> 3);
    marks.pending &= marks.pending - 1;
    if (marks.pending == 0) this.top = marks.nextPending;
    for (let index = 0; index < rules.moveCount; index++) {
      if (!view.hasRoom()) {
        // The tile is flooded anew, so that it is pending again when there is room.
        marks.flooded &= ~Cell.boardOf(x, y);
        this.add(view, page, Cell.boardOf(x, y));
        return Status.NeedsPages;
      }
      const move = rules.move(index);
      const before = view.pageOf(x - move.x, y - move.y, page.z - move.z);
      const from = Cell.of(x - move.x, y - move.y);
      if (!Cell.isIn(before.open, from) || !view.movesOf(before).allows(from, index, rules.moveCount)) continue;
      this.add(view, before, Cell.boardOf(x - move.x, y - move.y));
    }
    this.credit -= rules.moveCount;
    if (!Cell.isIn(marks.exits, cell)) return Status.Paused;
    Report.tile(x, y, page.z);
    return Status.AtExit;
  }
}
