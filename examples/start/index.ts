// What `npm start` runs.

import { Graph, Grid } from 'keyheap/path';
import { basename, resolve } from 'node:path';
import { parseRoads } from '../geojson-router/index.js';
import { seededRandom } from '../../workloads/random.js';
import { generateRoads } from '../../workloads/roads.js';
import { parseScenarios, type Scenario } from '../../workloads/scenarios.js';
import { decodeText } from '../../workloads/text.js';
import { parseVoxelMap, parseVoxelScenarios } from '../../workloads/voxels.js';
import { parseArguments, type Trip } from './arguments.js';
import { firstTailOf, mapFileOf, readBytes, scenarioFilesOf, voxelPartnerOf } from './files.js';
import { exploreRoads, printRoute } from './geojson.js';
import { checkScenarios, crossGrid } from './grid.js';
import { exploreGraph, exploreTown } from './roads.js';
import { checkVoxelScenarios, crossVoxels } from './voxels.js';

const USAGE = `Usage: npm start [-- FILE...]
       npm start -- NAME.geojson --from LON,LAT --to LON,LAT

With no file, it searches a generated town and a generated grid.

  NAME.map   A Moving AI map. It is checked against the scenarios beside it:
             NAME.map.scen, NAME.scen, NAME-random-1.scen and the like.
  NAME.scen  Moving AI scenarios, which are checked on the map beside them.
  NAME.3dmap, NAME.3dscen
             A Moving AI map of voxels, or its scenarios. Each finds the other
             beside it, and the costs are checked.
  NAME.gr    A DIMACS graph, which is searched from where its first arc starts.
             Random routes are timed before and after preparing, and compared.
  NAME.geojson, NAME.json
             Roads as GeoJSON lines. With --from and --to, the shortest route is
             written as a GeoJSON feature. Without them, random routes are timed.

It exits with 1 if a file cannot be read, there is no route, or a cost differs from what it is checked against.`;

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

function check(grid: Grid, scenarios: Scenario[]): void {
  if (!checkScenarios(grid, scenarios)) process.exitCode = 1;
}

function solveMap(file: string): void {
  const grid = Grid.parse(readBytes(file));
  const scenarioFiles = scenarioFilesOf(file);
  for (const scenarioFile of scenarioFiles) {
    if (scenarioFiles.length > 1) console.log(`${basename(scenarioFile)}:`);
    check(grid, parseScenarios(readBytes(scenarioFile)));
  }
  if (scenarioFiles.length > 0) return;
  console.log('There is no .scen file beside the map to check it against.');
  crossGrid(grid);
}

function solveScenarios(file: string): void {
  const scenarios = parseScenarios(readBytes(file));
  check(Grid.parse(readBytes(mapFileOf(file, scenarios[0].map))), scenarios);
}

function solveVoxels(file: string): void {
  const bytes = readBytes(file);
  const partner = voxelPartnerOf(file);
  const isMap = /\.3dmap$/i.test(file);
  if (partner) {
    const [mapBytes, scenarioBytes] = isMap ? [bytes, readBytes(partner)] : [readBytes(partner), bytes];
    const map = parseVoxelMap(mapBytes);
    if (!checkVoxelScenarios(map, parseVoxelScenarios(scenarioBytes, map))) process.exitCode = 1;
  } else if (isMap) {
    const map = parseVoxelMap(bytes);
    console.log('There is no .3dscen file beside the map to check it against.');
    crossVoxels(map);
  } else {
    throw new Error(`${file} holds queries for a .3dmap file of the same name. Put that beside it.`);
  }
}

function solveGraph(file: string): void {
  const bytes = readBytes(file);
  if (!exploreGraph(Graph.parseDimacs(bytes), firstTailOf(bytes))) process.exitCode = 1;
}

function solveGeoJson(file: string, trip: Trip | undefined): void {
  const roads = parseRoads(decodeText(readBytes(file)));
  if (trip) printRoute(roads, trip);
  else if (!exploreRoads(roads)) process.exitCode = 1;
}

function solve(argument: string, trip: Trip | undefined): void {
  // npm runs scripts in the package's folder, and INIT_CWD is the user's.
  const file = resolve(process.env.INIT_CWD ?? '', argument);
  if (/\.(geo)?json$/i.test(file)) solveGeoJson(file, trip);
  else if (trip) throw new Error(`--from and --to are for a .geojson file, which ${argument} is not.`);
  else if (/\.map$/i.test(file)) solveMap(file);
  else if (/\.scen$/i.test(file)) solveScenarios(file);
  else if (/\.3d(map|scen)$/i.test(file)) solveVoxels(file);
  else if (/\.gr$/i.test(file)) solveGraph(file);
  else {
    throw new Error(
      `${argument} is not a .geojson, .map, .scen, .3dmap, .3dscen or .gr file. See npm start -- --help.`,
    );
  }
}

const args = process.argv.slice(2);
try {
  if (args.includes('--help') || args.includes('-h')) {
    console.log(USAGE);
  } else if (args.length > 0) {
    const { files, trip } = parseArguments(args);
    for (const file of files) solve(file, trip);
  } else {
    exploreTown(generateRoads(500, 1));
    crossGrid(generateGrid(1024));
  }
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
