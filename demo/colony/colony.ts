// Holds the two floors of the colony in a TileWorld, and finds the path of each kind of unit.

import { TileWorld, type Tile, type TilePath } from 'keyheap/tiles';
import { WAYS } from '../steps.js';
import type { State } from '../undo.js';

export type Place = Required<Tile>;
export type Ground = 'floor' | 'wall' | 'door' | 'stairs' | 'belt';
export type Unit = 'guard' | 'visitor';
/** What Undo brings back: the kind of each tile, and the two ends. */
export type Edits = State<{ start: Place; goal: Place }>;

export const [WIDTH, HEIGHT] = [24, 16];
const PLACES: Place[] = Array.from({ length: 2 * WIDTH * HEIGHT }, (_, tile) => ({
  x: tile % WIDTH,
  y: Math.floor(tile / WIDTH) % HEIGHT,
  z: Math.floor(tile / (WIDTH * HEIGHT)),
}));

/** A belt has one of four kinds from this one on, by the way that it runs. */
const KINDS: Record<Ground, number> = { floor: 1, wall: 2, door: 3, stairs: 4, belt: 5 };
const GROUNDS = Object.keys(KINDS) as Ground[];
const STAIRS_COST = 3;
const COSTS = {
  [KINDS.floor]: 1,
  [KINDS.stairs]: 1,
  ...Object.fromEntries(WAYS.map((_, way) => [KINDS.belt + way, 0.5])),
};

const SIGNS: Record<string, Ground> = { '.': 'floor', '#': 'wall', D: 'door', H: 'stairs' };
const BELT_SIGNS = '>v<^';
/** Each row shows the ground floor, and then the upper floor. */
const PLAN = [
  '.......#........#....... ........................',
  '.......#........#....... ........................',
  '...H...#........#...H... ...H>>>>>>>>>>>>>>>>H...',
  '.......#........#....... ........................',
  '.......#........#....... ....<<<<<<<<<<<<<<<<....',
  '.......#...##...#....... ........................',
  '.......#...##...#....... #########......#########',
  '.......#...##...#....... ........#......#........',
  '.......D...##...D....... ........D......D........',
  '.......#...##...#....... ........#......#........',
  '.......#........#....... ........#......#........',
  '.......#........#....... ........#......#........',
  '###.####........####.### ........#......#........',
  '.......#........#....... ...H....#......#....H...',
  '.......#........#....... ........#......#........',
  '.......#........#....... ........#......#........',
];

function groundOf(kind: number): Ground {
  return GROUNDS[Math.min(kind, KINDS.belt) - 1];
}

export class Colony {
  start: Place = { x: 2, y: 9, z: 0 };
  goal: Place = { x: 21, y: 9, z: 0 };
  readonly #world = new TileWorld();
  readonly #walkers = {
    guard: this.#world.walker({ costs: { ...COSTS, [KINDS.door]: 2 }, moves: 'square4' }),
    visitor: this.#world.walker({ costs: COSTS, moves: 'square4' }),
  };

  constructor() {
    this.#world.setKinds({ x: 0, y: 0 }, { width: WIDTH, height: HEIGHT, depth: 2 }, KINDS.floor);
    PLAN.forEach((rows, y) =>
      rows.split(' ').forEach((row, z) =>
        [...row].forEach((sign, x) => {
          if (sign !== '.') this.paint({ x, y, z }, SIGNS[sign] ?? 'belt', BELT_SIGNS.indexOf(sign));
        }),
      ),
    );
  }

  groundAt(place: Place): Ground {
    return groundOf(this.#world.getKind(place));
  }

  /** Returns the way in which the belt at a place runs, or a number below 0 if there is none. */
  beltAt(place: Place): number {
    return this.#world.getKind(place) - KINDS.belt;
  }

  /** `way` counts only for a belt. Stairs stand on both floors, and go from both when either end is painted over. */
  paint(place: Place, ground: Ground, way: number): void {
    const other = { ...place, z: 1 - place.z };
    const isStairs = ground === 'stairs';
    if (isStairs || this.groundAt(place) === 'stairs') this.#setKind(other, isStairs ? KINDS.stairs : KINDS.floor);
    this.#setKind(place, ground === 'belt' ? KINDS.belt + way : KINDS[ground]);
    const cost = isStairs ? STAIRS_COST : Infinity;
    this.#world.setLink(place, other, cost).setLink(other, place, cost);
  }

  saveEdits(): Edits {
    const cells = Float32Array.from(PLACES, (place) => this.#world.getKind(place));
    return { cells, details: { start: this.start, goal: this.goal } };
  }

  restoreEdits({ cells, details }: Edits): void {
    PLACES.forEach((place, tile) => {
      const kind = cells[tile];
      if (kind !== this.#world.getKind(place)) this.paint(place, groundOf(kind), kind - KINDS.belt);
    });
    Object.assign(this, details);
  }

  pathOf(unit: Unit): TilePath | undefined {
    return this.#walkers[unit].findPath(this.start, this.goal);
  }

  /** Sets a tile, and closes those steps to and from it that go against a belt at either end. */
  #setKind(place: Place, kind: number): void {
    this.#world.setKind(place, kind);
    WAYS.forEach(({ x, y }, way) => {
      const next = { x: place.x + x, y: place.y + y, z: place.z };
      const belts = [this.beltAt(place), this.beltAt(next)];
      this.#world.setStep(place, next, !belts.includes((way + 2) % 4)).setStep(next, place, !belts.includes(way));
    });
  }
}
