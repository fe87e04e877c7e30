// A* on typed arrays over flatqueue, written once for each world of the benchmark, as fast as we can write it.

import FlatQueue from 'flatqueue';
import type { VoxelMap } from '../../workloads/voxels.js';
import {
  AIR,
  COLONY_COSTS,
  HEX_COSTS,
  SIDE,
  STAIRS_COST,
  STONE,
  indexOf,
  type Colony,
  type Point,
  type World,
} from '../inputs/worlds.js';

/** Rounds a length to 36 binary places. Sums of those are exact, so equally long paths tie. */
function rounded(length: number): number {
  return Math.round(length * 2 ** 36) / 2 ** 36;
}

const [SQRT2, SQRT3] = [rounded(Math.SQRT2), rounded(Math.sqrt(3))];
/** The estimate is multiplied by this, so that ties go to the tile nearer the goal. */
const TIE_BREAK = 1 + 2 ** -36;

export interface Route {
  cost: number;
  points: Point[];
}

/** What the searches share. Each runs in a process of its own, so the engine inlines the methods of its subclass. */
abstract class TypedSearch {
  protected readonly costs: Float64Array;
  protected readonly parents: Int32Array;
  /** A tile's stamp is `generation` while it is queued, and one more once it is expanded. Nothing is ever cleared. */
  protected readonly stamps: Int32Array;
  protected readonly open = new FlatQueue<number>();
  protected generation = 0;
  protected goalX = 0;
  protected goalY = 0;
  protected goalZ = 0;

  constructor(tiles: number) {
    this.costs = new Float64Array(tiles);
    this.parents = new Int32Array(tiles);
    this.stamps = new Int32Array(tiles);
  }

  protected abstract expand(tile: number, cost: number): void;
  protected abstract estimate(tile: number): number;

  protected indexOf(point: Point): number {
    return indexOf(point);
  }

  protected pointOf(tile: number): Point {
    return { x: tile & 255, y: (tile >> 8) & 255, z: tile >> 16 };
  }

  protected relax(tile: number, cost: number, parent: number): void {
    if (this.stamps[tile] >= this.generation && cost >= this.costs[tile]) return;
    this.stamps[tile] = this.generation;
    this.costs[tile] = cost;
    this.parents[tile] = parent;
    this.open.push(tile, cost + this.estimate(tile) * TIE_BREAK);
  }

  findPath(from: Point, to: Point): Route | undefined {
    const { open, stamps, costs, parents } = this;
    const goal = this.indexOf(to);
    const closed = (this.generation += 2) + 1;
    ({ x: this.goalX, y: this.goalY, z: this.goalZ } = to);
    open.clear();
    this.relax(this.indexOf(from), 0, -1);
    while (open.length > 0) {
      const tile = open.pop()!;
      if (tile === goal) {
        const points = [];
        for (let step = goal; step >= 0; step = parents[step]) points.push(this.pointOf(step));
        return { cost: costs[goal], points: points.reverse() };
      }
      if (stamps[tile] === closed) continue;
      stamps[tile] = closed;
      this.expand(tile, costs[tile]);
    }
    return undefined;
  }
}

/** The eight directions, clockwise from east, so that the odd ones are diagonal. Then up and down. */
const COLONY_STEPS = Int32Array.of(
  1,
  SIDE + 1,
  SIDE,
  SIDE - 1,
  -1,
  -SIDE - 1,
  -SIDE,
  1 - SIDE,
  SIDE ** 2,
  -(SIDE ** 2),
);
const COLONY_LENGTHS = Float64Array.of(1, SQRT2, 1, SQRT2, 1, SQRT2, 1, SQRT2);
const [WESTWARDS, UP, DOWN] = [0b111000, 256, 512];

/** It keeps the legal moves of every tile as a mask, and the ground and the danger as one cost. */
export class ColonySearch extends TypedSearch {
  private readonly ground: Float32Array;
  private readonly terrain: Float32Array;
  /** The moves that belts and stairs allow, whatever the ground. */
  private readonly possible: Uint16Array;
  private readonly moves: Uint16Array;

  constructor({ kinds, belts, stairs }: Colony) {
    super(kinds.length);
    this.ground = Float32Array.from(kinds, (kind) => COLONY_COSTS[kind] ?? Infinity);
    this.terrain = this.ground.slice();
    this.possible = new Uint16Array(kinds.length).fill(255);
    for (const tile of belts) this.possible[indexOf(tile)] &= ~WESTWARDS;
    for (const tile of stairs) {
      this.possible[indexOf(tile)] |= UP;
      this.possible[indexOf(tile) + SIDE ** 2] |= DOWN;
    }
    this.moves = new Uint16Array(kinds.length).map((_, tile) => (kinds[tile] === 0 ? 0 : this.movesOf(tile)));
  }

  setKind(at: Point, kind: number): void {
    const tile = indexOf(at);
    const danger = this.ground[tile] < Infinity ? this.terrain[tile] - this.ground[tile] : 0;
    this.ground[tile] = COLONY_COSTS[kind] ?? Infinity;
    this.terrain[tile] = this.ground[tile] + danger;
    for (let way = 0; way < 8; way++) this.moves[tile + COLONY_STEPS[way]] = this.movesOf(tile + COLONY_STEPS[way]);
  }

  setDanger(at: Point, extra: number): void {
    this.terrain[indexOf(at)] = this.ground[indexOf(at)] + extra;
  }

  private movesOf(tile: number): number {
    let open = 0;
    for (let way = 0; way < 8; way++) open |= +(this.ground[tile + COLONY_STEPS[way]] < Infinity) << way;
    const diagonals = open & 0xaa & (open << 1) & ((open >> 1) | (open << 7));
    return ((open & 0x55) | diagonals | UP | DOWN) & this.possible[tile];
  }

  protected expand(tile: number, cost: number): void {
    const { terrain } = this;
    for (let moves = this.moves[tile]; moves !== 0; moves &= moves - 1) {
      const way = 31 - Math.clz32(moves & -moves);
      const next = tile + COLONY_STEPS[way];
      this.relax(next, cost + (way < 8 ? COLONY_LENGTHS[way] * terrain[next] : STAIRS_COST), tile);
    }
  }

  protected estimate(tile: number): number {
    const x = Math.abs((tile & 255) - this.goalX);
    const y = Math.abs(((tile >> 8) & 255) - this.goalY);
    return Math.max(x, y) + (SQRT2 - 1) * Math.min(x, y) + STAIRS_COST * Math.abs((tile >> 16) - this.goalZ);
  }
}

/** The levels of a column lie together, since a move reads several of them. */
const HILL_STEPS = Int32Array.of(64, -64, 64 * SIDE, -64 * SIDE);
const FALL_LENGTHS = Float64Array.of(1, 2, 5, 10).map((square) => rounded(Math.sqrt(square)));

/** A walker two tiles tall, which jumps one level and falls three. */
export class HillSearch extends TypedSearch {
  private readonly kinds: Uint8Array;

  constructor({ kinds }: World) {
    super(kinds.length);
    this.kinds = kinds.map((_, tile) => kinds[indexOf(this.pointOf(tile))]);
  }

  setKind(at: Point, kind: number): void {
    this.kinds[this.indexOf(at)] = kind;
  }

  protected override indexOf({ x, y, z }: Point): number {
    return (y << 14) | (x << 6) | z;
  }

  protected override pointOf(tile: number): Point {
    return { x: (tile >> 6) & 255, y: tile >> 14, z: tile & 63 };
  }

  protected expand(tile: number, cost: number): void {
    const { kinds } = this;
    for (let way = 0; way < 4; way++) {
      let next = tile + HILL_STEPS[way];
      if (kinds[next + 1] !== AIR) continue;
      let length = SQRT2;
      if (kinds[next] === STONE) {
        if (kinds[tile + 2] !== AIR || kinds[++next + 1] !== AIR) continue;
      } else {
        let fall = 0;
        while (fall < 4 && kinds[next - fall - 1] === AIR) fall++;
        if (fall === 4) continue;
        next -= fall;
        length = FALL_LENGTHS[fall];
      }
      this.relax(next, cost + length, tile);
    }
  }

  protected estimate(tile: number): number {
    const across = Math.abs(((tile >> 6) & 255) - this.goalX) + Math.abs((tile >> 14) - this.goalY);
    return across + (SQRT2 - 1) * Math.abs((tile & 63) - this.goalZ);
  }
}

const HEX_STEPS = Int32Array.of(1, -1, SIDE, -SIDE, SIDE - 1, 1 - SIDE);

export class HexSearch extends TypedSearch {
  private readonly terrain: Float32Array;
  private readonly positions = new Int32Array(SIDE ** 2);

  constructor({ kinds }: World) {
    super(kinds.length);
    this.terrain = Float32Array.from(kinds, (kind) => HEX_COSTS[kind] ?? Infinity);
  }

  setKind(at: Point, kind: number): void {
    this.terrain[indexOf(at)] = HEX_COSTS[kind];
  }

  /** Dijkstra's algorithm. It lists the hexes in plain arrays, which are quicker to make than typed ones. */
  reach(from: Point, maxCost: number): { tiles: number[]; costs: number[]; parents: number[] } {
    const { open, stamps, costs, parents, terrain, positions } = this;
    const generation = (this.generation += 2);
    const range = { tiles: [] as number[], costs: [] as number[], parents: [] as number[] };
    const start = indexOf(from);
    open.clear();
    open.push(start, 0);
    stamps[start] = generation;
    costs[start] = 0;
    while (open.length > 0) {
      const tile = open.pop()!;
      positions[tile] = range.tiles.push(tile) - 1;
      range.costs.push(costs[tile]);
      range.parents.push(tile === start ? -1 : positions[parents[tile]]);
      for (let way = 0; way < 6; way++) {
        // Every move into a hex costs the same, so the first that reaches it is the cheapest.
        const next = tile + HEX_STEPS[way];
        const cost = costs[tile] + terrain[next];
        if (stamps[next] === generation || cost > maxCost) continue;
        stamps[next] = generation;
        costs[next] = cost;
        parents[next] = tile;
        open.push(next, cost);
      }
    }
    return range;
  }

  protected expand(tile: number, cost: number): void {
    const { terrain } = this;
    for (let way = 0; way < 6; way++) {
      const next = tile + HEX_STEPS[way];
      if (terrain[next] < Infinity) this.relax(next, cost + terrain[next], tile);
    }
  }

  protected estimate(tile: number): number {
    const x = (tile & 255) - this.goalX;
    const y = (tile >> 8) - this.goalY;
    return (Math.abs(x) + Math.abs(y) + Math.abs(x + y)) >> 1;
  }
}

/** A map of voxels with a closed border, at a byte each, for `SpaceSearch` and for `search`. A side is under 1,023. */
export class Space {
  readonly isOpen: Uint8Array;
  readonly row: number;
  readonly level: number;
  /** For each of the 26 moves: what it adds to an index, its length, and a bit for each move within its box. */
  readonly steps: Int32Array;
  readonly lengths: Float64Array;
  readonly boxes: Int32Array;

  constructor({ size: { width, height, depth }, blocked }: VoxelMap) {
    this.row = width + 2;
    this.level = this.row * (height + 2);
    this.isOpen = new Uint8Array(this.level * (depth + 2));
    for (let z = 0; z < depth; z++) {
      for (let y = 0; y < height; y++) {
        this.isOpen.fill(1, this.indexOf({ x: 0, y, z }), this.indexOf({ x: width, y, z }));
      }
    }
    for (const voxel of blocked) this.isOpen[this.indexOf(voxel)] = 0;
    const around = [-1, 0, 1];
    const moves = around
      .flatMap((x) => around.flatMap((y) => around.map((z) => [x, y, z])))
      .filter((move) => move.some(Boolean));
    this.steps = Int32Array.from(moves, ([x, y, z]) => x + y * this.row + z * this.level);
    this.lengths = Float64Array.from(moves, (move) => rounded(Math.hypot(...move)));
    this.boxes = Int32Array.from(moves, (move) =>
      moves.reduce((box, other, bit) => box | (+other.every((part, axis) => !part || part === move[axis]) << bit), 0),
    );
  }

  indexOf({ x, y, z }: Point): number {
    return x + 1 + (y + 1) * this.row + (z + 1) * this.level;
  }

  pointOf(voxel: number): Point {
    return {
      x: (voxel % this.row) - 1,
      y: (((voxel % this.level) / this.row) | 0) - 1,
      z: ((voxel / this.level) | 0) - 1,
    };
  }

  /** Returns a bit for each move whose end is closed. */
  closedAround(voxel: number): number {
    let closed = 0;
    for (let move = 0; move < 26; move++) closed |= (this.isOpen[voxel + this.steps[move]] ^ 1) << move;
    return closed;
  }

  /** Returns the cost from a voxel to a goal in empty space. */
  distance(voxel: number, goalX: number, goalY: number, goalZ: number): number {
    const point = this.pointOf(voxel);
    const x = Math.abs(point.x - goalX);
    const y = Math.abs(point.y - goalY);
    const z = Math.abs(point.z - goalZ);
    const most = Math.max(x, y, z);
    const least = Math.min(x, y, z);
    return most + (SQRT2 - 1) * (x + y + z - most - least) + (SQRT3 - SQRT2) * least;
  }
}

export class SpaceSearch extends TypedSearch {
  private readonly space: Space;

  constructor(space: Space) {
    super(space.isOpen.length);
    this.space = space;
  }

  protected override indexOf(point: Point): number {
    return this.space.indexOf(point);
  }

  protected override pointOf(voxel: number): Point {
    return this.space.pointOf(voxel);
  }

  protected expand(voxel: number, cost: number): void {
    const { steps, lengths, boxes } = this.space;
    const closed = this.space.closedAround(voxel);
    for (let move = 0; move < 26; move++) {
      if ((closed & boxes[move]) === 0) this.relax(voxel + steps[move], cost + lengths[move], voxel);
    }
  }

  protected estimate(voxel: number): number {
    return this.space.distance(voxel, this.goalX, this.goalY, this.goalZ);
  }
}
