// Times `TileWorld` in open space: the paths of a public voxel map, and the building of a very large one.

import { search } from 'keyheap/path';
import { sampleEvenly } from '../../workloads/scenarios.js';
import { VOXEL_TOLERANCE, parseVoxelMap, parseVoxelScenarios, type VoxelMap } from '../../workloads/voxels.js';
import { count, each, type Case, type Trial } from '../harness/case.js';
import { readData } from '../inputs/data.js';
import { loadVoxels } from '../inputs/tile-worlds.js';
import { diceOf, type Point } from '../inputs/worlds.js';
import { Space, SpaceSearch } from '../peers/world-searches.js';

const MAP = 'Complex.3dmap';
const QUERIES = 40;
const BOX = { width: 500, height: 500, depth: 400 };
const BLOCKED = 150_000;

type Finder = (from: Point, to: Point) => { cost: number } | undefined;

const FINDERS: Record<string, (map: VoxelMap) => Finder> = {
  TileWorld(map) {
    const { world, rules } = loadVoxels(map);
    const walker = world.walker(rules);
    return (from, to) => walker.findPath(from, to);
  },
  search(map) {
    const space = new Space(map);
    const { steps, lengths, boxes } = space;
    function neighbors(voxel: number): [number, number][] {
      const closed = space.closedAround(voxel);
      const found: [number, number][] = [];
      for (let move = 0; move < 26; move++) {
        if ((closed & boxes[move]) === 0) found.push([voxel + steps[move], lengths[move]]);
      }
      return found;
    }
    return (from, to) => {
      const goal = space.indexOf(to);
      return search({
        start: space.indexOf(from),
        isGoal: (voxel) => voxel === goal,
        estimate: (voxel) => space.distance(voxel, to.x, to.y, to.z),
        neighbors,
      });
    };
  },
  'A* by hand'(map) {
    const peer = new SpaceSearch(new Space(map));
    return (from, to) => peer.findPath(from, to);
  },
};

async function pathTrial(finderOn: (map: VoxelMap) => Finder): Promise<Trial> {
  const map = parseVoxelMap(await readData(`voxels/${MAP}`));
  const queries = sampleEvenly(parseVoxelScenarios(await readData(`voxels/${MAP}.3dscen`), map), QUERIES);
  const find = finderOn(map);
  function costOf({ from, to, cost }: (typeof queries)[number]): number {
    const found = find(from, to)!.cost;
    if (Math.abs(found - cost) > VOXEL_TOLERANCE) throw new Error(`A path costs ${found}, and not ${cost}.`);
    return found;
  }
  return { units: queries.length, run: () => queries.reduce((sum, query) => sum + costOf(query), 0) };
}

/** The blocked voxels are scattered, which is the most that they can cost. */
function buildTrial(): Trial {
  const roll = diceOf(41);
  const blocked = Array.from({ length: BLOCKED }, () => ({
    x: roll(0, BOX.width - 1),
    y: roll(0, BOX.height - 1),
    z: roll(0, BOX.depth - 1),
  }));
  return {
    units: 1,
    run() {
      const { world } = loadVoxels({ size: BOX, blocked });
      const kind = world.getKind(blocked[0]);
      world.dispose();
      return kind;
    },
  };
}

export const cases: Case[] = [
  {
    table: 'Paths among voxels, in 26 directions',
    name: MAP,
    unit: 'µs per path',
    needsData: true,
    contenders: each(FINDERS, pathTrial),
    ratios: [
      { ours: 'TileWorld', against: ['search'], atLeast: 5 },
      { ours: 'TileWorld', against: ['A* by hand'] },
    ],
  },
  {
    table: 'Building a world of voxels',
    name: `100 million open, and ${count(BLOCKED)} blocked`,
    unit: 'ms',
    contenders: { TileWorld: buildTrial },
  },
];
