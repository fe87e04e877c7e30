// A "face" is a vector n such that no move or stairs with an offset d can cost less than n · d. So neither can any path
// of those, and the greatest n · d over the faces is a lower bound. src/tiles/faces.ts finds them.

import { Span } from '../span';

/** Leaving out a face only lowers the bound. */
export const MAX_FACES: i32 = 128;
/** The offsets of a face's y and z from its x. */
export const Y_AT: usize = MAX_FACES * sizeof<f64>();
export const Z_AT: usize = 2 * Y_AT;
export const FACES_BYTES: usize = 16 + 3 * Y_AT;

/** | header | the x of each face | the y of each | the z of each | */
@unmanaged
export class Faces {
  /** A bound below this counts as 0, since it may be all rounding error, and links can cost less than any such error. */
  negligible: f64;
  /** It is even, since faces are read in pairs. */
  count: i32;

  /** The address of the x of the first face. */
  @inline get first(): usize {
    return changetype<usize>(this) + 16;
  }

  /** Sets a face, and drops all later ones. An odd number of faces ends with a copy of the last. */
  set(index: i32, x: f64, y: f64, z: f64): void {
    for (this.count = index; this.count <= (index | 1); this.count++) {
      const face = changetype<Span<f64>>(this.first).from(this.count);
      face[0] = x;
      face[MAX_FACES] = y;
      face[2 * MAX_FACES] = z;
    }
  }
}
