import type { Point } from 'keyheap/path';
import { TunedAStar } from '../bench/peers/astar.js';
import type { World } from './world.js';

/** A lap lasts until the peer has had this long. */
const LAP_MS = 5;
/** How much of the earlier laps still counts after a new one. */
const MEMORY = 0.9;

/** Times keyheap and the benchmark's JavaScript A* on the same random queries, all of which have a path. */
export class Race {
  readonly #world: World;
  readonly #peer: TunedAStar;
  readonly #cells: number[];
  #paths = 0;
  #ourTime = 0;
  #peerTime = 0;

  constructor(world: World) {
    this.#world = world;
    this.#peer = new TunedAStar(world.grid, world.rule);
    this.#cells = world.reachable(world.start).cells;
  }

  /** Returns the paths per second so far, or `undefined` while there is nothing to go by. */
  lap(): { ours: number; peer: number } | undefined {
    if (this.#cells.length === 0) return undefined;
    const draw = (): Point => this.#world.pointAt(this.#cells[Math.floor(Math.random() * this.#cells.length)]);
    const queries = Array.from({ length: 500 }, () => [draw(), draw()]);

    const start = performance.now();
    let count = 0;
    for (; count < queries.length && performance.now() < start + LAP_MS; count++) {
      this.#peer.findPath(queries[count][0], queries[count][1]);
    }
    const middle = performance.now();
    for (let query = 0; query < count; query++) this.#world.findPath(queries[query][0], queries[query][1]);

    this.#ourTime = MEMORY * this.#ourTime + performance.now() - middle;
    this.#peerTime = MEMORY * this.#peerTime + middle - start;
    this.#paths = MEMORY * this.#paths + count;
    if (this.#ourTime === 0 || this.#peerTime === 0) return undefined;
    return { ours: (1000 * this.#paths) / this.#ourTime, peer: (1000 * this.#paths) / this.#peerTime };
  }
}
