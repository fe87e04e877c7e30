// Draws the small random grids on which the tests of a changing world run.

import fc from 'fast-check';
import { Grid } from '../../src/path/index.js';
import { PlainGrid, RULES, cellsUnder } from './plain-grid.js';
import { pick, range, seededRandom } from './properties.js';

const COST_KINDS = {
  ones: [1],
  uniform: [0.3],
  specks: [...Array(30).fill(1), 5, 0.25],
  terrain: [1, 1, 2, 3, 9],
  wide: [1, 1, 1, 70, 400, 1e-6, 1e6],
};

export const scenes = fc.record({
  width: fc.constantFrom(1, 2, 3, 9, 17, 30),
  height: fc.constantFrom(1, 2, 8, 19),
  diagonal: fc.constantFrom(...RULES),
  costKind: fc.constantFrom(...Object.keys(COST_KINDS)),
  editKind: fc.constantFrom(undefined, undefined, ...Object.keys(COST_KINDS)),
  wallShare: fc.constantFrom(0, 0.05, 0.25),
  patch: fc.constantFrom(1, 5),
  seed: fc.nat(),
});

/** Makes a grid and its model. `edit` changes a random cell of both, and returns it. */
export function makeScene({ width, height, diagonal, costKind, editKind = costKind, wallShare, patch, seed }) {
  const random = seededRandom(seed);
  const patches = range(height).map(() => range(width).map(() => pick(random, COST_KINDS[costKind])));
  const costAt = (x, y) => (random() < wallShare ? Infinity : patches[Math.floor(y / patch)][Math.floor(x / patch)]);
  const plain = new PlainGrid(
    range(height).map((y) => range(width).map((x) => costAt(x, y))),
    diagonal,
  );
  const grid = Grid.from(plain.rows, { diagonal });
  const drawPoint = () => ({ x: Math.floor(random() * width), y: Math.floor(random() * height) });
  function edit() {
    const { x, y } = drawPoint();
    plain.rows[y][x] = random() < 0.35 ? Infinity : pick(random, COST_KINDS[editKind]);
    grid.setCost(x, y, plain.rows[y][x]);
    return { x, y };
  }
  const points = range(width * height).map((cell) => ({ x: cell % width, y: Math.floor(cell / width) }));
  const shape = pick(random, [{}, {}, {}, { size: 2 }, { body: 2 }, { body: { width: 1, height: 3 } }]);
  return { random, grid, plain, points, shape, drawPoint, edit };
}

/** The squared distance between a goal and a unit at a point, as the options measure it. */
export function gapOf(point, goals, { body, within, nearest }) {
  const cells = body && (within !== undefined || nearest) ? cellsUnder(point, body) : [point];
  return Math.min(...cells.flatMap((cell) => goals.map(({ x, y }) => (x - cell.x) ** 2 + (y - cell.y) ** 2)));
}
