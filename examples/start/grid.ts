import type { Grid, Point } from 'keyheap/path';
import { COST_TOLERANCE, type Scenario } from '../support/scenarios.js';
import { number, reachOf, timed } from './report.js';

/** Finds the path from the first open cell to the farthest, with each algorithm. */
export function crossGrid(grid: Grid): void {
  const pointAt = (cell: number): Point => ({ x: cell % grid.width, y: Math.floor(cell / grid.width) });
  const isOpen = ({ x, y }: Point): boolean => grid.getCost(x, y) < Infinity;
  let first = 0;
  while (first < grid.width * grid.height && !isOpen(pointAt(first))) first++;
  if (first === grid.width * grid.height) return console.log('Every cell is a wall.');

  const [from, to] = [pointAt(first), pointAt(reachOf(grid.distances(pointAt(first))).farthest)];
  console.log(`On the ${grid.width} × ${grid.height} grid, from (${from.x}, ${from.y}) to (${to.x}, ${to.y}):`);
  for (const algorithm of ['dijkstra', 'astar', 'jps'] as const) {
    const [path, time] = timed(() => grid.findPath(from, to, { algorithm })!);
    console.log(`  ${algorithm}: cost ${path.cost.toFixed(3)}, ${number(path.expanded)} cells expanded, in ${time}.`);
  }
}

/** Returns whether every query costs what the scenario file says. */
export function checkScenarios(grid: Grid, scenarios: Scenario[]): boolean {
  const showsProgress = (done: number): boolean =>
    done % Math.ceil(scenarios.length / 20) === 0 || done === scenarios.length;
  const [wrong, time] = timed(() =>
    scenarios.flatMap(({ from, to, cost }, index) => {
      const found = grid.findPath(from, to)?.cost ?? Infinity;
      if (showsProgress(index + 1)) process.stderr.write(`\rSolved ${index + 1} of ${scenarios.length}`);
      return Math.abs(found - cost) <= COST_TOLERANCE
        ? []
        : [`Query ${index + 1} costs ${found}, but the file says ${cost}.`];
    }),
  );
  process.stderr.write('\n');
  for (const line of wrong.slice(0, 10)) console.log(line);
  console.log(
    `${number(scenarios.length - wrong.length)} of ${number(scenarios.length)} queries match their published cost, in ${time}.`,
  );
  return wrong.length === 0;
}
