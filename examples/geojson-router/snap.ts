// Finds the point of a road that is nearest to a place, with an R-tree of the roads' straight segments.

import Flatbush from 'flatbush';
import { interpolate, longitudeScale, metresBetween, type Position } from './geometry.js';
import type { Edge, Network } from './network.js';

/** A point on an edge, to which a place was moved. */
export interface Snap {
  edge: Edge;
  position: Position;
  /** The metres from the start of the edge's road. */
  along: number;
  /** The metres from the place. */
  offset: number;
}

/** The point of a segment that is nearest to a place. */
interface Projection {
  /** Its id in the tree. */
  segment: number;
  /** From 0 at the start of the segment to 1 at its end. */
  fraction: number;
  /** In degrees of latitude. */
  distance: number;
}

export class RoadIndex {
  readonly #network: Network;
  readonly #tree: Flatbush;
  /** Longitudes in the tree are multiplied by this, so that its distances are nearly true to scale. */
  readonly #scale: number;
  /** For each segment, the number of its edge. */
  readonly #edges: Uint32Array;
  /** For each segment, where it starts in the network's `positions`. It ends at the next position. */
  readonly #starts: Uint32Array;

  constructor(network: Network) {
    const { edges, positions } = (this.#network = network);
    const meanLatitude = edges.reduce((sum, { first }) => sum + positions[first][1], 0) / edges.length;
    const scale = (this.#scale = longitudeScale(meanLatitude));
    const segmentCount = edges.reduce((count, { first, last, canSnap }) => count + (canSnap ? last - first : 0), 0);
    this.#tree = new Flatbush(segmentCount);
    this.#edges = new Uint32Array(segmentCount);
    this.#starts = new Uint32Array(segmentCount);
    edges.forEach(({ first, last, canSnap }, edge) => {
      if (!canSnap) return;
      for (let index = first; index < last; index++) {
        const start = positions[index];
        const end = positions[index + 1];
        const segment = this.#tree.add(
          Math.min(start[0], end[0]) * scale,
          Math.min(start[1], end[1]),
          Math.max(start[0], end[0]) * scale,
          Math.max(start[1], end[1]),
        );
        this.#edges[segment] = edge;
        this.#starts[segment] = index;
      }
    });
    this.#tree.finish();
  }

  /** The nearest point on an edge that passes `accepts`, or `undefined` if no edge does. */
  snap(place: Position, accepts?: (edge: Edge) => boolean): Snap | undefined {
    const [x, y, scale] = [place[0] * this.#scale, place[1], longitudeScale(place[1])];
    const isAccepted = accepts && ((segment: number) => accepts(this.#edgeOf(segment)));
    const [first] = this.#tree.neighbors(x, y, 1, Infinity, isAccepted);
    if (first === undefined) return undefined;

    // The tree knows only bounding boxes, so its nearest segment may not be the nearest. But the box of any nearer one
    // lies within that segment's distance, once we allow for the tree's scale.
    let nearest = this.#project(place, scale, first);
    const radius = nearest.distance * Math.max(this.#scale / scale, 1);
    for (const segment of this.#tree.neighbors(x, y, Infinity, radius, isAccepted)) {
      const other = this.#project(place, scale, segment);
      if (other.distance < nearest.distance) nearest = other;
    }
    return this.#snapOf(place, nearest);
  }

  #edgeOf(segment: number): Edge {
    return this.#network.edges[this.#edges[segment]];
  }

  /** Works on a flat map that is true to scale at the place, where `scale` is its `longitudeScale`. */
  #project(place: Position, scale: number, segment: number): Projection {
    const start = this.#network.positions[this.#starts[segment]];
    const end = this.#network.positions[this.#starts[segment] + 1];
    const endX = (end[0] - start[0]) * scale;
    const endY = end[1] - start[1];
    const placeX = (place[0] - start[0]) * scale;
    const placeY = place[1] - start[1];
    const fraction = Math.min(Math.max((placeX * endX + placeY * endY) / (endX * endX + endY * endY), 0), 1);
    return { segment, fraction, distance: Math.hypot(placeX - fraction * endX, placeY - fraction * endY) };
  }

  #snapOf(place: Position, { segment, fraction }: Projection): Snap {
    const { positions, along } = this.#network;
    const index = this.#starts[segment];
    const [start, end] = [positions[index], positions[index + 1]];
    const position: Position = [interpolate(start[0], end[0], fraction), interpolate(start[1], end[1], fraction)];
    return {
      edge: this.#edgeOf(segment),
      position,
      along: interpolate(along[index], along[index + 1], fraction),
      offset: metresBetween(place, position),
    };
  }
}
