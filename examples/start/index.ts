// Usage: npm start [-- FILE]
// FILE is a Moving AI .map, which is checked against the .scen beside it, or a DIMACS .gr.

import { Graph, Grid } from 'keyheap/path';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { seededRandom } from '../support/random.js';
import { generateRoads } from '../support/roads.js';
import { parseScenarios } from '../support/scenarios.js';
import { checkScenarios, crossGrid } from './grid.js';
import { exploreGraph, exploreTown } from './roads.js';

/** Open ground with long, thin walls. */
function generateGrid(side: number): Grid {
  const random = seededRandom(1);
  const grid = new Grid(side, side);
  for (let wall = 0; wall < side / 2; wall++) {
    const [across, along, isLevel] = [Math.floor(random() * side), Math.floor(random() * side * 0.9), random() < 0.5];
    for (let step = along + 1; step < along + side / 12; step++) {
      grid.setCost(isLevel ? step : across, isLevel ? across : step, Infinity);
    }
  }
  return grid;
}

function solveFile(file: string): void {
  if (/\.gr$/i.test(file)) return exploreGraph(Graph.parseDimacs(readFileSync(file)));
  if (!/\.map$/i.test(file)) throw new Error(`${file} is neither a .map nor a .gr file. Usage: npm start [-- FILE]`);
  const grid = Grid.parse(readFileSync(file));
  const scenarios = [`${file}.scen`, file.replace(/map$/i, 'scen')].find(existsSync);
  if (!scenarios) {
    console.log('There is no .scen file beside the map to check it against.');
    return crossGrid(grid);
  }
  if (!checkScenarios(grid, parseScenarios(readFileSync(scenarios)))) process.exitCode = 1;
}

try {
  if (process.argv.length > 2) {
    // npm runs scripts in the package's folder, and INIT_CWD is the user's.
    for (const file of process.argv.slice(2)) solveFile(resolve(process.env.INIT_CWD ?? '', file));
  } else {
    exploreTown(generateRoads(500, 1));
    crossGrid(generateGrid(1024));
  }
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
