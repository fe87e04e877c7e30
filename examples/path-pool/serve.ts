// The side of a worker: it holds a copy of the grid, takes edits, and answers with paths.

import { Grid, type Point } from 'keyheap/path';

export type Edit = [x: number, y: number, cost: number];

/** The first request is the grid. Messages arrive in order, so a trip is searched after the edits sent before it. */
export type Request = { bytes: Uint8Array } | { edits: Edit[] } | { from: Point; to: Point };

/** Each cell is `y * width + x`. A typed array passes between threads far faster than an array of points. */
export interface PackedPath {
  cost: number;
  cells: Int32Array<ArrayBuffer>;
}

/** A trip gets one reply, and the other requests get none. */
export type Reply = { path: PackedPath | undefined } | { error: unknown };

function findPackedPath(grid: Grid, from: Point, to: Point): PackedPath | undefined {
  const path = grid.findPath(from, to);
  if (!path) return undefined;
  const cells = new Int32Array(path.points.length);
  path.points.forEach(({ x, y }, index) => (cells[index] = y * grid.width + x));
  return { cost: path.cost, cells };
}

/** Returns the function that a worker calls with each request. */
export function serve(send: (reply: Reply, transfer: ArrayBuffer[]) => void): (request: Request) => void {
  let grid: Grid;
  return (request) => {
    if ('bytes' in request) {
      grid = Grid.fromBytes(request.bytes);
    } else if ('edits' in request) {
      for (const [x, y, cost] of request.edits) grid.setCost(x, y, cost);
    } else {
      try {
        const path = findPackedPath(grid, request.from, request.to);
        send({ path }, path ? [path.cells.buffer] : []);
      } catch (error) {
        send({ error }, []);
      }
    }
  };
}
