import type { Grid, Point } from 'keyheap/path';
import { COST_TOLERANCE, type Scenario } from '../../workloads/scenarios.js';
import { checkCosts, number, reachOf, timed } from './report.js';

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
  const misfit = scenarios.find(({ width, height }) => width !== grid.width || height !== grid.height);
  if (misfit) {
    throw new Error(
      `The scenarios are for ${misfit.map} at ${misfit.width} × ${misfit.height}, but the map is ${grid.width} × ${grid.height}. Use files that belong together.`,
    );
  }
  return checkCosts(scenarios, COST_TOLERANCE, ({ from, to }) => grid.findPath(from, to)?.cost ?? Infinity);
}
