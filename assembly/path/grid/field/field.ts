// Computes the cost between some source cells and every other cell, for `Grid.distances` and the flow fields.

import { DEBUG } from '../../../features';
import { checkRing } from '../../../heap/check';
import { Span } from '../../../span';
import { Search, Status } from '../../../search';
import { Around } from '../around';
import { OPEN } from '../cells';
import { Grid } from '../grid';
import { Direction, NO_DIRECTION, Step } from '../moves';
import { NO_CELL } from '../regions';
import { CellSet } from './cell-set';

/** It has room for the fields of a `LiveField` too. */
const HEADER_BYTES: usize = 32;

/**
 * The result of Dijkstra's algorithm over a whole grid. It has plain arrays where a search has nodes, so that all the
 * neighbours of a cell can be tested at once, and the arrays can be copied out as they are.
 *
 *     | header | the cost of each cell | the parent of each cell |
 */
@unmanaged
export class Field {
  /** The cost on the grid that a cost of 1 here stands for. It is 1 unless all open cells cost the same. */
  unit: f64;
  cells: i32;
  /** Whether the paths lead to the sources, and not from them. */
  isReverse: bool;

  @inline static bytesFor(cells: i32): usize {
    return HEADER_BYTES + Span.bytesFor<f64>(cells) + Span.bytesFor<i32>(cells);
  }

  /** It is Infinity for a cell that has not been reached. */
  @inline get costs(): Span<f64> {
    return changetype<Span<f64>>(changetype<usize>(this) + HEADER_BYTES);
  }

  /** The neighbour on the side of the source. It is NO_CELL for a source, and for a cell that has not been reached. */
  @inline get parents(): Span<i32> {
    return changetype<Span<i32>>(changetype<usize>(this.costs) + Span.bytesFor<f64>(this.cells));
  }

  /** Makes a field in which no cell has been reached. */
  init(cells: i32, isReverse: bool, unit: f64): void {
    this.cells = cells;
    this.isReverse = isReverse;
    this.unit = unit;
    this.costs.fill(Infinity, cells);
    this.parents.fillWithMinusOne(cells);
  }

  /** Makes a cell a source at this cost, and returns true, unless it is a wall or the cost is too high. */
  trySource(search: Search, grid: Grid, cell: i32, cost: f64): bool {
    if (grid.open[cell] == 0 || cost > search.maxCost || cost >= this.costs[cell]) return false;
    this.costs[cell] = cost;
    this.parents[cell] = NO_CELL;
    return true;
  }

  /** Has `spread` try every move from a cell that has been reached. Precondition: the heap has room. */
  spreadFrom(search: Search, cell: i32): void {
    search.ring.pushToHeap(this.costs[cell], Step.of(cell, NO_DIRECTION));
  }

  /**
   * Lowers the costs of cells wherever it can, and adds those cells to `changes`. It pauses after `count` expansions.
   * An entry of the ring is the step by which a cell was entered, and is stale if the cell has since become cheaper.
   */
  spread(search: Search, grid: Grid, changes: CellSet | null, count: i32): Status {
    const ring = search.ring;
    if (DEBUG) checkRing(ring);
    const room = ring.roomFor(8);
    const costs = this.costs;
    const parents = this.parents;
    const maxCost = search.maxCost;
    const isUniform = grid.irregularCells == 0;
    const uniformCost = grid.baseCost / this.unit;
    // A path to the sources enters the cell that is being expanded, and a path from them enters its neighbour.
    const paysNeighbour = !isUniform && !this.isReverse;
    let left = count;
    while (left > 0 && !ring.isEmpty && ring.hasRoom(room)) {
      const entry = ring.pop();
      const cell = Step.cell(entry.slot);
      const cost = costs[cell];
      if (entry.key != reinterpret<i64>(cost)) continue;
      left--;
      if (changes) changes.add(cell);
      const ownCost = isUniform ? uniformCost : grid.costs[cell];
      let moves = grid.movesOnFrom(cell, Step.direction(entry.slot));
      if (grid.open[cell] != OPEN) moves &= this.improvingMoves(grid, cell, moves, cost, ownCost, paysNeighbour);
      for (; moves != 0; moves &= moves - 1) {
        const direction = ctz(moves);
        const next = cell + grid.offset(direction);
        const newCost = cost + Direction.length(direction) * (paysNeighbour ? grid.costs[next] : ownCost);
        if (newCost >= costs[next] || newCost > maxCost) continue;
        costs[next] = newCost;
        parents[next] = cell;
        ring.push(newCost, Step.of(next, direction));
      }
    }
    grid.noteExpansions(count - left);
    return ring.isEmpty ? Status.Done : left == 0 ? Status.Paused : Status.NeedsHeap;
  }

  /**
   * Returns the directions in which a step from `cell` would make the neighbour cheaper. Only the bits of `moves` have
   * a meaning. Few steps do, and the processor cannot predict which, so this tests them all without branching.
   */
  @inline private improvingMoves(grid: Grid, cell: i32, moves: i32, cost: f64, ownCost: f64, paysNeighbour: bool): i32 {
    const size = sizeof<f64>();
    const up = Around.up(grid.width, moves);
    const down = Around.down(grid.width, moves);
    let east = Around.afterSteps(cost, f64x2.splat(ownCost), Math.SQRT2);
    let south = east;
    let west = east;
    let north = east;
    if (paysNeighbour) {
      const entered = changetype<usize>(grid.costs.from(cell));
      east = Around.afterSteps(cost, Around.pair(entered, size, up, down, 0), Math.SQRT2);
      south = Around.afterSteps(cost, Around.pair(entered, size, up, down, 2), Math.SQRT2);
      west = Around.afterSteps(cost, Around.pair(entered, size, up, down, 4), Math.SQRT2);
      north = Around.afterSteps(cost, Around.pair(entered, size, up, down, 6), Math.SQRT2);
    }
    const known = changetype<usize>(this.costs.from(cell));
    return Around.directions(
      f64x2.lt(east, Around.pair(known, size, up, down, 0)),
      f64x2.lt(south, Around.pair(known, size, up, down, 2)),
      f64x2.lt(west, Around.pair(known, size, up, down, 4)),
      f64x2.lt(north, Around.pair(known, size, up, down, 6)),
    );
  }
}
