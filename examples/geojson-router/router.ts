// Finds routes from place to place, and gives them as GeoJSON.

import type { Preparing } from 'keyheap/path';
import { isPosition, type Position } from './geometry.js';
import { buildNetwork, findMainland, type Edge, type Network } from './network.js';
import { shortestPath } from './path.js';
import type { Road } from './read.js';
import { RoadIndex, type Snap } from './snap.js';

/** A GeoJSON feature. Its positions are shared with the input, so copy them before you change them. */
export interface Route {
  type: 'Feature';
  properties: {
    /** The length of the line. */
    metres: number;
    /** The metres from `from` to the start of the line. */
    fromOffset: number;
    /** The metres from the end of the line to `to`. */
    toOffset: number;
  };
  geometry: { type: 'LineString'; coordinates: Position[] };
}

export interface RouterOptions {
  /** Whether a route may start or end on a road. By default it may on any. A route can pass through the others. */
  snapsTo?: (road: Road) => boolean;
}

export class Router {
  readonly #network: Network;
  readonly #index: RoadIndex;
  readonly #isOnMainland: (edge: Edge) => boolean;

  /** @throws RangeError if no road is open, or if `snapsTo` accepts none of those. */
  constructor(roads: Road[], { snapsTo = () => true }: RouterOptions = {}) {
    this.#network = buildNetwork(roads, snapsTo);
    this.#index = new RoadIndex(this.#network);
    this.#isOnMainland = findMainland(this.#network);
  }

  /** Makes later routes much faster. For a single route it is not worth the time. */
  prepare(options?: Preparing): this {
    this.#network.graph.prepare(options);
    return this;
  }

  /**
   * The shortest route between the points of road that are nearest to two places. If those have no route, one or both
   * ends step off onto the mainland. It gives `undefined` if there is no mainland to snap to.
   * @throws RangeError if a place is not a longitude and a latitude.
   */
  route(from: Position, to: Position): Route | undefined {
    const [start, goal] = [this.#snap('from', from), this.#snap('to', to)];
    const nearest = this.#connect(start, goal);
    if (nearest) return nearest;

    const [mainStart, mainGoal] = [from, to].map((place) => this.#index.snap(place, this.#isOnMainland));
    if (!mainStart || !mainGoal) return undefined;
    // The start stays where it is if it leads to the mainland, and the goal if the mainland leads to it.
    return this.#connect(start, mainGoal) ?? this.#connect(mainStart, goal) ?? this.#connect(mainStart, mainGoal);
  }

  #snap(name: string, place: Position): Snap {
    if (isPosition(place)) return this.#index.snap(place)!;
    throw new RangeError(`Router.route: ${name} is ${JSON.stringify(place)}, but it must be [longitude, latitude].`);
  }

  #connect(start: Snap, goal: Snap): Route | undefined {
    const path = shortestPath(this.#network, start, goal);
    if (!path) return undefined;
    return {
      type: 'Feature',
      properties: { metres: path.metres, fromOffset: start.offset, toOffset: goal.offset },
      geometry: { type: 'LineString', coordinates: path.positions },
    };
  }
}
