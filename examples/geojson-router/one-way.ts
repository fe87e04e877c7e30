// Works out from OpenStreetMap's tags which ways a road may be travelled.
// The values are those of https://wiki.openstreetmap.org/wiki/Key:oneway.

import { tagOf, type Properties } from './tags.js';

/** Forward is the order in which a line lists its positions. */
export interface Directions {
  forward: boolean;
  backward: boolean;
}

const BOTH: Directions = { forward: true, backward: true };
const FORWARD: Directions = { forward: true, backward: false };
const BACKWARD: Directions = { forward: false, backward: true };
const NEITHER: Directions = { forward: false, backward: false };

const DIRECTIONS = new Map([
  ['yes', FORWARD],
  ['true', FORWARD],
  ['1', FORWARD],
  ['-1', BACKWARD],
  ['reverse', BACKWARD],
  ['no', BOTH],
  ['false', BOTH],
  ['0', BOTH],
  ['alternating', BOTH],
  // The direction changes with the time of day, which this router does not know.
  ['reversible', NEITHER],
  // Geofabrik's shapefiles say whether traffic goes From the first position, To it, or Both ways.
  ['f', FORWARD],
  ['t', BACKWARD],
  ['b', BOTH],
]);

export function directionsOf(properties: Properties): Directions {
  return DIRECTIONS.get(tagOf(properties, 'oneway')) ?? (isOneWayByDefault(properties) ? FORWARD : BOTH);
}

/** Returns each value of `oneway` that is not understood, with its number of roads. They count as if they had none. */
export function unknownOneWays(roads: { properties: Properties }[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { properties } of roads) {
    const value = tagOf(properties, 'oneway');
    if (value !== '' && !DIRECTIONS.has(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  return counts;
}

function isOneWayByDefault(properties: Properties): boolean {
  const junction = tagOf(properties, 'junction');
  return junction === 'roundabout' || junction === 'circular' || tagOf(properties, 'highway') === 'motorway';
}
