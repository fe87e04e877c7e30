// Finds the faces from which a search estimates costs. assembly/tiles/estimate.ts says how it uses them.
//
// The vectors n for which n · offset ≤ cost holds for every move form a convex solid, whose corners are the faces of
// the convex hull of offset ÷ cost. It is found by cutting a large cube with the plane of one move after another.

import type { Point } from './checks.js';

/** The plane n · (x, y, z) = cost of a move or of stairs. The unit of a cost is the least length of a move. */
export interface Plane extends Point {
  cost: number;
}

/** A corner of the solid, with the planes that it lies on. */
export interface Face extends Point {
  planes: Plane[];
}

/**
 * The cube limits the estimate for one tile, in a direction in which no move leads. A larger one would guide such a
 * search little better, and would add to the rounding errors of the others.
 */
const MAX_SLOPE = 4096;
/** A corner lies on a plane if it misses it by less than this share of the terms that were added up. */
const ON_PLANE = 1e-14;

const AXES = ['x', 'y', 'z'] as const;

/** Returns 1 if a corner lies beyond a plane, -1 if it lies within, and 0 if it lies on it. */
function sideOf(face: Point, { x, y, z, cost }: Plane): number {
  const excess = face.x * x + face.y * y + face.z * z - cost;
  const size = Math.abs(face.x * x) + Math.abs(face.y * y) + Math.abs(face.z * z) + Math.max(cost, 1);
  return Math.abs(excess) <= ON_PLANE * size ? 0 : Math.sign(excess);
}

function cross(a: Point, b: Point): Point {
  return { x: a.y * b.z - a.z * b.y, y: a.z * b.x - a.x * b.z, z: a.x * b.y - a.y * b.x };
}

/**
 * Returns the corner at which `plane` cuts the edge that `planes` share, if they share one. Offsets are whole numbers,
 * so Cramer's rule rounds only in its last sums.
 */
function cornerOf(planes: Plane[], plane: Plane): Face | undefined {
  const [first, ...others] = planes;
  for (const second of others) {
    const [a, b, c] = [cross(second, plane), cross(plane, first), cross(first, second)];
    const determinant = plane.x * c.x + plane.y * c.y + plane.z * c.z;
    if (determinant === 0) continue;
    const [x, y, z] = AXES.map(
      (axis) => (first.cost * a[axis] + second.cost * b[axis] + plane.cost * c[axis]) / determinant,
    );
    return { x, y, z, planes: [...planes, plane] };
  }
  return undefined;
}

/** Returns the corners that a solid has once all that lies beyond a plane is cut off. */
function cut(faces: Face[], plane: Plane): Face[] {
  const beyond = faces.filter((face) => sideOf(face, plane) > 0);
  if (beyond.length === 0) return faces;
  const kept: Face[] = [];
  for (const face of faces) {
    const side = sideOf(face, plane);
    if (side === 0) kept.push({ ...face, planes: [...face.planes, plane] });
    if (side >= 0) continue;
    kept.push(face);
    for (const other of beyond) {
      let shared = 0;
      for (const one of face.planes) if (other.planes.includes(one)) shared++;
      const corner =
        shared >= 2 &&
        cornerOf(
          face.planes.filter((one) => other.planes.includes(one)),
          plane,
        );
      if (corner) kept.push(corner);
    }
  }
  return kept;
}

function cube(): Face[] {
  const [xs, ys, zs] = AXES.map((axis) => [-1, 1].map((sign) => ({ x: 0, y: 0, z: 0, [axis]: sign, cost: MAX_SLOPE })));
  return xs.flatMap((a) =>
    ys.flatMap((b) =>
      zs.map((c) => ({ x: a.x * MAX_SLOPE, y: b.y * MAX_SLOPE, z: c.z * MAX_SLOPE, planes: [a, b, c] })),
    ),
  );
}

/** Returns the faces for some planes, together with those that gave `known`. */
export function facesOf(planes: readonly Plane[], known: Face[] = cube()): Face[] {
  return planes.reduce(cut, known);
}

/**
 * Returns what a search uses: the faces that rounding has not spoiled, and the longest vector each way along each axis.
 * Those six make the estimate closer for a target that is a large box.
 */
export function usableFaces(faces: Face[], planes: readonly Plane[]): Point[] {
  const alongAxes = AXES.flatMap((axis) =>
    [-1, 1].map((sign) => {
      let slope = MAX_SLOPE;
      for (const plane of planes) {
        if (sign * plane[axis] > 0) slope = Math.min(slope, plane.cost / (sign * plane[axis]));
      }
      return { x: 0, y: 0, z: 0, [axis]: sign * slope };
    }),
  );
  return [...faces.filter((face) => planes.every((plane) => sideOf(face, plane) <= 0)), ...alongAxes];
}
