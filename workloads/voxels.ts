// Parses the voxel maps and scenario files of the Moving AI pathfinding benchmarks (Brewer and Sturtevant).

import type { Tile } from 'keyheap/tiles';
import { linesOf } from './text.js';

/** The costs in voxel scenario files are rounded, so a correct cost may differ from them by up to this much. */
export const VOXEL_TOLERANCE = 1e-4;

/** A box of voxels from (0, 0, 0) on, of which all are open but the blocked ones. */
export interface VoxelMap {
  size: { width: number; height: number; depth: number };
  blocked: Required<Tile>[];
}

/** One query of a scenario file. */
export interface VoxelScenario {
  from: Required<Tile>;
  to: Required<Tile>;
  /** The optimal cost, for moves in 26 directions that cut no corner. */
  cost: number;
}

const HEADER = /^voxel\s+(\d+)\s+(\d+)\s+(\d+)$/i;
const VOXEL = /^(\d+)\s+(\d+)\s+(\d+)$/;
/** Matches six coordinates and a cost. The last field, the ratio of the cost to its estimate, is not used. */
const QUERY = /^((?:\d+\s+){6})((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(?:\s+\S+)?$/i;

/** Returns the lines that are not blank, with their numbers. */
function numberedLines(bytes: Uint8Array): [line: string, number: number][] {
  return linesOf(bytes).flatMap((line, index) => (line ? [[line, index + 1]] : []));
}

function voxelIn({ width, height, depth }: VoxelMap['size'], [x, y, z]: number[], where: string): Required<Tile> {
  if (x < width && y < height && z < depth) return { x, y, z };
  throw new RangeError(`${where} has a voxel outside the ${width} × ${height} × ${depth} map.`);
}

/** Returns the map of a .3dmap file. Throws a RangeError if a line is invalid. */
export function parseVoxelMap(bytes: Uint8Array): VoxelMap {
  const [first, ...lines] = numberedLines(bytes);
  const [width, height, depth] =
    HEADER.exec(first?.[0] ?? '')
      ?.slice(1)
      .map(Number) ?? [];
  if (!(width > 0 && height > 0 && depth > 0)) {
    throw new RangeError('A voxel map must begin with "voxel WIDTH HEIGHT DEPTH", each a whole number from 1 up.');
  }
  const size = { width, height, depth };
  const blocked = lines.map(([line, number]) => {
    const fields = VOXEL.exec(line);
    if (!fields) throw new RangeError(`Line ${number} of the map is not "x y z", with whole numbers from 0 up.`);
    return voxelIn(size, fields.slice(1).map(Number), `Line ${number} of the map`);
  });
  return { size, blocked };
}

/** Returns the queries of a .3dscen file. Throws a RangeError if a line is invalid, or if there are no queries. */
export function parseVoxelScenarios(bytes: Uint8Array, { size }: VoxelMap): VoxelScenario[] {
  const lines = numberedLines(bytes);
  // The queries follow a line with the version, and one with the name of the map.
  if (/^version\b/i.test(lines[0]?.[0] ?? '')) lines.shift();
  if (lines.length > 0 && !/^\d+\s+\d+(\s|$)/.test(lines[0][0])) lines.shift();
  if (lines.length === 0) throw new RangeError('The scenario file has no queries. Remove it, or pass a whole one.');
  return lines.map(([line, number]) => {
    const [, integers, cost] = QUERY.exec(line) ?? [];
    if (!cost) {
      throw new RangeError(
        `Scenario line ${number} is not "startX startY startZ goalX goalY goalZ cost ratio", with six whole numbers.`,
      );
    }
    const coordinates = integers.trim().split(/\s+/).map(Number);
    const [from, to] = [0, 3].map((first) => voxelIn(size, coordinates.slice(first), `Scenario line ${number}`));
    return { from, to, cost: Number(cost) };
  });
}
