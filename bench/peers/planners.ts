// Gives one interface, `Planner`, to the grid searches of keyheap and of the other pathfinding libraries.

import EasyStar from 'easystarjs';
import fastAStarBinary from 'fast-astar/astar.wasm';
import { AstarGrid, initSync } from 'fast-astar/wasm.js';
import type { Grid, PathOptions, Point } from 'keyheap/path';
import createPlanner from 'l1-path-finder';
import ndarray from 'ndarray';
import PF from 'pathfinding';
import { TunedAStar } from './astar.js';
import { TunedJumpPoints } from './jump-points.js';

export interface Planner<Path = unknown> {
  /** Searches for a path, and returns it in the library's own form. This is the call that is timed. */
  find(from: Point, to: Point): Path;
  /** Converts a path to cells that are joined by straight or diagonal lines. It is not timed. */
  pointsOf(path: Path): Point[];
  /** Resets the library's state after each search. It is not timed. */
  reset?(): void;
}

export type MakePlanner = (grid: Grid) => Planner;

const asIs = (points: Point[]): Point[] => points;

/** Converts a flat list x, y, x, y, … to points. */
function fromPairs(pairs: ArrayLike<number>): Point[] {
  return Array.from({ length: pairs.length / 2 }, (_, index) => ({ x: pairs[2 * index], y: pairs[2 * index + 1] }));
}

/** Converts a grid with no terrain to rows of numbers: 1 for a wall, and 0 for an open cell. */
function wallRowsOf(grid: Grid): number[][] {
  return Array.from({ length: grid.height }, (_, y) =>
    Array.from({ length: grid.width }, (_, x) => +(grid.getCost(x, y) > 1)),
  );
}

export function keyheap(options?: PathOptions): MakePlanner {
  return (grid): Planner<Point[]> => ({ find: (from, to) => grid.findPath(from, to, options)!.points, pointsOf: asIs });
}

/** Searches after `prepare()`, which computes landmarks: cells with known distances, which improve the heuristic. */
export function prepared(grid: Grid): Planner {
  return keyheap()(grid.prepare());
}

export const MAX_BYTES = 256 * 2 ** 20;

/** Searches after `prepare({ maxBytes })`, which also builds a contraction hierarchy if that makes searches faster. */
export function withMaxBytes(grid: Grid): Planner {
  return keyheap()(grid.prepare({ maxBytes: MAX_BYTES }));
}

export function tunedAStar(grid: Grid): Planner<Point[]> {
  const search = new TunedAStar(grid, 'no-corner-cutting');
  return { find: (from, to) => search.findPath(from, to)!, pointsOf: asIs };
}

export function tunedJumpPoints(grid: Grid): Planner<Point[]> {
  const search = new TunedJumpPoints(grid);
  return { find: (from, to) => search.findPath(from, to)!, pointsOf: asIs };
}

/** Resets the fields that a search of PathFinding.js writes on a node. */
function resetNode(node: object): void {
  const state = node as { g: number; h: number; f: number; opened: boolean; closed: boolean; parent: unknown };
  state.g = 0;
  state.h = 0;
  state.f = 0;
  state.opened = false;
  state.closed = false;
  state.parent = undefined;
}

/**
 * PathFinding.js leaves its search state on the grid's nodes, and its manual says to clone the grid for each search. To
 * spare it that cost, this records the nodes that a search touches, and resets them outside the timed code.
 */
export function pathfindingJs(Finder: PF.AStarFinder | PF.JumpPointFinder): MakePlanner {
  return (map): Planner<number[][]> => {
    const touched: (object | object[])[] = [];
    const grid = new PF.Grid(wallRowsOf(map));
    for (let y = 0; y < map.height; y++) {
      for (let x = 0; x < map.width; x++) resetNode(grid.getNodeAt(x, y));
    }
    const [getNodeAt, getNeighbors] = [grid.getNodeAt.bind(grid), grid.getNeighbors.bind(grid)];
    grid.getNodeAt = (x, y) => (touched[touched.length] = getNodeAt(x, y));
    grid.getNeighbors = (node, movement) => (touched[touched.length] = getNeighbors(node, movement));
    const finder = new (Finder as PF.AStarFinder)({
      diagonalMovement: PF.DiagonalMovement.OnlyWhenNoObstacles,
      heuristic: PF.Heuristic.octile,
    });
    return {
      find: (from, to) => finder.findPath(from.x, from.y, to.x, to.y, grid),
      pointsOf: (path) => fromPairs(path.flat()),
      reset() {
        for (const nodes of touched.splice(0)) {
          if (Array.isArray(nodes)) nodes.forEach(resetNode);
          else resetNode(nodes);
        }
      },
    };
  };
}

export function easyStar(grid: Grid): Planner<Point[]> {
  const finder = new EasyStar.js();
  finder.setGrid(wallRowsOf(grid));
  finder.setAcceptableTiles([0]);
  finder.enableDiagonals();
  finder.disableCornerCutting();
  finder.enableSync();
  return {
    find(from, to) {
      let points: Point[] = [];
      finder.findPath(from.x, from.y, to.x, to.y, (path) => (points = path));
      finder.calculate();
      return points;
    },
    pointsOf: asIs,
  };
}

/**
 * Calls fast-astar's Wasm class directly, without its asynchronous wrapper. The argument `true` asks for optimal paths.
 */
export function fastAStar(grid: Grid): Planner<Int32Array> {
  initSync({ module: fastAStarBinary });
  const finder = new AstarGrid(grid.width, grid.height);
  wallRowsOf(grid).forEach((row, y) => row.forEach((isWall, x) => finder.setObstacle(x, y, isWall === 1)));
  return { find: (from, to) => finder.findPath(from.x, from.y, to.x, to.y, true), pointsOf: fromPairs };
}

/** l1-path-finder returns only the corners of a path, and puts the row before the column. */
export function l1PathFinder(grid: Grid): Planner<number[]> {
  const planner = createPlanner(ndarray(Uint8Array.from(wallRowsOf(grid).flat()), [grid.height, grid.width]));
  return {
    find(from, to) {
      const path: number[] = [];
      planner.search(from.y, from.x, to.y, to.x, path);
      return path;
    },
    pointsOf: (path) => fromPairs(path).map(({ x, y }) => ({ x: y, y: x })),
  };
}
