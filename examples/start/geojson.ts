// Runs the GeoJSON router, either for one route or to time many.

import { interpolate } from '../geojson-router/geometry.js';
import { Router, isTunnel, unknownOneWays, type Position, type Road } from '../geojson-router/index.js';
import type { Trip } from './arguments.js';
import { number, timed } from './report.js';
import { compare, routeAtRandom, showProgress } from './routing.js';

/** A place that is more metres than this from its end of the route may be a mistake. */
const FAR = 1000;
const SHOWN_VALUES = 5;

function warnIfFar(flag: string, metres: number): void {
  if (metres <= FAR) return;
  console.error(`${flag} is ${number(metres / 1000)} km from the route. Check that its longitude comes first.`);
}

/** Warns of the values of `oneway` that are not understood. Places do not snap into tunnels, unless most roads are. */
function routerFor(roads: Road[]): Router {
  const unknown = [...unknownOneWays(roads)].sort((a, b) => b[1] - a[1]);
  for (const [value, count] of unknown.slice(0, SHOWN_VALUES)) {
    console.error(
      `oneway is ${JSON.stringify(value)} on ${number(count)} of the roads. That is not understood, and is ignored.`,
    );
  }
  if (unknown.length > SHOWN_VALUES) console.error(`So are ${number(unknown.length - SHOWN_VALUES)} other values.`);
  const open = roads.filter(({ forward, backward }) => forward || backward);
  const isUnderground = 2 * open.filter(isTunnel).length > open.length;
  return new Router(roads, { snapsTo: (road) => isUnderground || !isTunnel(road) });
}

/** Writes the feature and nothing else to standard output, so that it can be sent to a file. */
export function printRoute(roads: Road[], { from, to }: Trip): void {
  const route = routerFor(roads).route(from, to);
  if (!route) throw new Error('There is no route: the one-way roads do not lead from --from to --to.');
  warnIfFar('--from', route.properties.fromOffset);
  warnIfFar('--to', route.properties.toOffset);
  console.log(JSON.stringify(route));
}

/** Routes between random points of the roads, before and after preparing. Returns whether the lengths agree. */
export function exploreRoads(roads: Road[]): boolean {
  const [router, joining] = timed(() => routerFor(roads));
  const oneWay = roads.filter(({ forward, backward }) => forward !== backward).length;
  console.log(`The file has ${number(roads.length)} roads, ${number(oneWay)} of them one-way.`);

  function anyPlace(random: () => number): Position {
    const { positions } = roads[Math.floor(random() * roads.length)];
    const index = Math.floor(random() * (positions.length - 1));
    const [start, end, fraction] = [positions[index], positions[index + 1], random()];
    return [interpolate(start[0], end[0], fraction), interpolate(start[1], end[1], fraction)];
  }
  const metresOf = (from: Position, to: Position): number | undefined => router.route(from, to)?.properties.metres;
  const unprepared = routeAtRandom(anyPlace, metresOf, 1);
  const [, preparation] = timed(() => router.prepare({ onProgress: showProgress }));
  console.log(`  They were joined and indexed in ${joining}, and prepared in ${preparation}.`);
  return compare('places on the roads', unprepared, routeAtRandom(anyPlace, metresOf, unprepared.routes.length));
}
