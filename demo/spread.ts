import type { GridPath, Search } from 'keyheap/path';
import type { World } from './world.js';

const FRAMES = 120;

/**
 * The search from the start to the goal, and the ground that it has covered. A search does not tell which cells it has
 * seen, so those are worked out from a distance field: they come up in the order of cost plus estimate.
 */
export class Spread {
  /** In the order in which they come up. */
  readonly cells: number[];
  /** From 0 to 1. */
  progress = 1;
  path: GridPath | undefined;
  readonly #world: World;
  readonly #expansions: number;
  #search: Search | undefined;

  constructor(world: World) {
    const { start, goal, rule, algorithm } = world;
    this.#world = world;
    this.path = world.findPath(start, goal);
    this.#expansions = this.path?.expanded ?? 0;

    const { cells, costs } = world.reachable(start);
    const totals = costs.map((cost, cell) => {
      const { x, y } = world.pointAt(cell);
      const [across, down] = [Math.abs(x - goal.x), Math.abs(y - goal.y)];
      const saving = rule === 'never' ? 0 : (2 - Math.SQRT2) * Math.min(across, down);
      return algorithm === 'dijkstra' ? cost : cost + across + down - saving;
    });
    this.cells = cells
      .filter((cell) => totals[cell] < (this.path?.cost ?? 0) - 1e-9)
      .sort((a, b) => totals[a] - totals[b]);
  }

  /** Runs the search again, a slice per frame. */
  replay(): void {
    const { grid, start, goal, algorithm } = this.#world;
    this.#search = grid.startSearch(start, goal, { algorithm });
    this.path = undefined;
    this.progress = 0;
  }

  get isRunning(): boolean {
    return this.#search !== undefined;
  }

  get expanded(): number {
    return Math.round(this.progress * this.#expansions);
  }

  advance(): void {
    if (!this.#search) return;
    const before = this.expanded;
    this.progress = Math.min(this.progress + 1 / FRAMES, 1);
    if (this.#search.step(this.progress < 1 ? this.expanded - before : Infinity) === 'running') return;
    this.path = this.#search.path;
    this.progress = 1;
    this.#search = undefined;
  }
}
