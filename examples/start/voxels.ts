import { TileWorld, type Walker } from 'keyheap/tiles';
import { VOXEL_TOLERANCE, type VoxelMap, type VoxelScenario } from '../../workloads/voxels.js';
import { checkCosts, number, timed } from './report.js';

const [OPEN, BLOCKED] = [1, 2];

function load({ size, blocked }: VoxelMap): { world: TileWorld; walker: Walker } {
  const [world, time] = timed(() => {
    const world = new TileWorld().setKinds({ x: 0, y: 0, z: 0 }, size, OPEN);
    for (const voxel of blocked) world.setKind(voxel, BLOCKED);
    return world;
  });
  const { width, height, depth } = size;
  console.log(`Built ${width} × ${height} × ${depth} voxels, ${number(blocked.length)} of them blocked, in ${time}.`);
  return { world, walker: world.walker({ costs: { [OPEN]: 1 }, moves: 'cube26' }) };
}

/** Finds the path between the first open voxel and the last. */
export function crossVoxels(map: VoxelMap): void {
  const { world, walker } = load(map);
  const { width, height, depth } = map.size;
  const count = width * height * depth;
  const voxelAt = (index: number): VoxelScenario['from'] => ({
    x: index % width,
    y: Math.floor(index / width) % height,
    z: Math.floor(index / width / height),
  });
  let [first, last] = [0, count - 1];
  while (first < count && world.getKind(voxelAt(first)) !== OPEN) first++;
  if (first === count) return console.log('Every voxel is blocked.');
  while (world.getKind(voxelAt(last)) !== OPEN) last--;

  const [path, time] = timed(() => walker.findPath(voxelAt(first), voxelAt(last)));
  const [from, to] = [first, last].map((index) => Object.values(voxelAt(index)).join(', '));
  console.log(`From (${from}) to (${to}): ${path ? `cost ${path.cost.toFixed(3)}` : 'no path'}, in ${time}.`);
}

/** Returns whether every query costs what the scenario file says. */
export function checkVoxelScenarios(map: VoxelMap, scenarios: VoxelScenario[]): boolean {
  const { walker } = load(map);
  return checkCosts(scenarios, VOXEL_TOLERANCE, ({ from, to }) => walker.findPath(from, to)?.cost ?? Infinity);
}
