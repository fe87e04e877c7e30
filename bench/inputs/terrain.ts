// Gives the open cells of a grid different costs, in one of several patterns. The seed is fixed, and walls stay.

import type { Grid, Point } from 'keyheap/path';
import { seededRandom } from '../../workloads/random.js';

type Painter = (grid: Grid, random: () => number) => void;

/** There is one biome for every `cellsEach` cells of the map. The biomes take these costs in turn. */
const BIOMES = { cellsEach: 2500, costs: [1, 1, 2, 3, 5] };
const MAX_NOISE_COST = 4;

/** Whether the cell is inside the grid and is not a wall. */
export function isOpen(grid: Grid, { x, y }: Point): boolean {
  return x >= 0 && x < grid.width && y >= 0 && y < grid.height && grid.getCost(x, y) < Infinity;
}

/** The larger of the distances in rows and in columns. */
export function chebyshevDistance(a: Point, b: Point): number {
  return Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y));
}

function randomCell({ width, height }: Grid, random: () => number): Point {
  return { x: Math.floor(random() * width), y: Math.floor(random() * height) };
}

/** Returns `count` distinct random cells that `accepts` is true for. It never returns if the grid has fewer. */
export function randomCells(
  grid: Grid,
  count: number,
  random: () => number,
  accepts: (cell: Point) => boolean,
): Point[] {
  const cells = new Map<number, Point>();
  while (cells.size < count) {
    const cell = randomCell(grid, random);
    if (accepts(cell)) cells.set(cell.y * grid.width + cell.x, cell);
  }
  return [...cells.values()];
}

function paintCell(grid: Grid, x: number, y: number, cost: number): void {
  if (grid.getCost(x, y) < Infinity) grid.setCost(x, y, cost);
}

/**
 * Divides the map into regions of one cost each: a cell takes the cost of the nearest of some random centres (a Voronoi
 * diagram). Even a small map gets one centre for each entry of `BIOMES.costs`.
 */
const biomes: Painter = (grid, random) => {
  const { width, height } = grid;
  const length = Math.max(BIOMES.costs.length, Math.round((width * height) / BIOMES.cellsEach));
  const centres = Array.from({ length }, (_, index) => ({
    ...randomCell(grid, random),
    cost: BIOMES.costs[index % BIOMES.costs.length],
  }));
  for (let y = 0; y < height; y++) {
    // With the centres in order of their distance from this row, the search for the nearest can stop early.
    centres.sort((a, b) => Math.abs(a.y - y) - Math.abs(b.y - y));
    for (let x = 0; x < width; x++) {
      let nearestSquare = Infinity;
      let cost = 1;
      for (const centre of centres) {
        const verticalSquare = (centre.y - y) * (centre.y - y);
        if (verticalSquare >= nearestSquare) break;
        const squaredDistance = verticalSquare + (centre.x - x) * (centre.x - x);
        if (squaredDistance >= nearestSquare) continue;
        nearestSquare = squaredDistance;
        cost = centre.cost;
      }
      paintCell(grid, x, y, cost);
    }
  }
};

/** Gives each cell a random whole cost from 1 to `MAX_NOISE_COST`. */
const noise: Painter = (grid, random) => {
  for (let y = 0; y < grid.height; y++) {
    for (let x = 0; x < grid.width; x++) paintCell(grid, x, y, 1 + Math.floor(MAX_NOISE_COST * random()));
  }
};

const PAINTERS = { uniform() {}, biomes, noise };

export type Terrain = keyof typeof PAINTERS;

/** Changes the costs of `grid` in place, and returns it. */
export function paint(grid: Grid, terrain: Terrain): Grid {
  PAINTERS[terrain](grid, seededRandom(1));
  return grid;
}
