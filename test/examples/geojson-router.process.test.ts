// The example router for GeoJSON, on the built package.

import fc from 'fast-check';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Router, isTunnel, parseRoads, readRoads, unknownOneWays } from '../../examples/geojson-router/index.js';
import { ROOT } from '../support/process.js';
import { pick, range, seededRandom, settings } from '../support/properties.js';
import { PlainRoads, metres, type Place } from './plain-roads.js';

const line = (coordinates: unknown, properties: unknown = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'LineString', coordinates },
});
const collection = (...features: unknown[]) => ({ type: 'FeatureCollection', features });
const routerOf = (...features: unknown[]) => new Router(readRoads(collection(...features)));

/** Tags, and whether they allow travel forward and backward. */
const TAGS: [tags: object, forward: boolean, backward: boolean][] = [
  [{}, true, true],
  [{ oneway: 'yes' }, true, false],
  [{ oneway: 'true' }, true, false],
  [{ oneway: '1' }, true, false],
  [{ oneway: true }, true, false],
  [{ oneway: 1 }, true, false],
  [{ oneway: ' Yes' }, true, false],
  [{ oneway: '-1' }, false, true],
  [{ oneway: -1 }, false, true],
  [{ oneway: 'reverse' }, false, true],
  [{ oneway: 'no' }, true, true],
  [{ oneway: 'alternating' }, true, true],
  [{ oneway: 'reversible' }, false, false],
  [{ junction: 'roundabout' }, true, false],
  [{ junction: 'circular' }, true, false],
  [{ junction: 'roundabout', oneway: 'no' }, true, true],
  [{ highway: 'motorway' }, true, false],
  [{ highway: 'motorway', oneway: null }, true, false],
  [{ highway: 'motorway', oneway: false }, true, true],
  [{ highway: 'motorway', oneway: 0 }, true, true],
  [{ highway: 'motorway', oneway: '-1' }, false, true],
  [{ highway: 'motorway_link' }, true, true],
  [{ tags: { oneway: 'yes' } }, true, false],
  [{ other_tags: '"lanes"=>"2","oneway"=>"-1"' }, false, true],
  [{ other_tags: { oneway: 'yes' } }, true, false],
  [{ other_tags: '{"lanes":"2","oneway":"-1"}' }, false, true],
  [{ all_tags: { junction: 'roundabout' } }, true, false],
  [{ fclass: 'primary', oneway: 'F' }, true, false],
  [{ fclass: 'primary', oneway: 'T' }, false, true],
  [{ fclass: 'primary', oneway: 'B' }, true, true],
  [{ osmid: [1, 2], oneway: 'True', reversed: 'False' }, true, false],
  [{ other_tags: '"cycleway:oneway"=>"yes","oneway:bicycle"=>"yes"' }, true, true],
];

/** Each is a longitude, a latitude, and the width of a town there in degrees. */
const REGIONS = [
  [11.9, 57.7, 0.02],
  [-0.01, -0.01, 0.02],
  [-70.7, -33.5, 0.3],
  [15, 60, 20],
];

/** Random lines through a few shared positions. No two share a segment, on which either would be the nearest. */
function randomTown(random: () => number) {
  const [west, south, width] = pick(random, REGIONS);
  const anywhere = (): Place => [west + random() * width, south + random() * width];
  const shared = range(3 + Math.floor(random() * 14)).map(anywhere);
  const used = new Set<string>();
  const roads = range(1 + Math.floor(random() * 14)).map((road) => {
    const positions = [pick(random, shared)];
    for (let steps = 1 + Math.floor(random() * 4); steps > 0; steps--) {
      const [last, next] = [positions.at(-1)!, pick(random, shared)];
      positions.push(next === last || used.has(`${last} ${next}`) || random() < 0.4 ? anywhere() : next);
      used.add(`${last} ${positions.at(-1)}`).add(`${positions.at(-1)} ${last}`);
    }
    const [tags, forward, backward] = pick(random, road === 0 ? TAGS.slice(0, 2) : TAGS);
    return { positions, tags, forward, backward };
  });
  const router = routerOf(...roads.map(({ positions, tags }) => line(positions, tags)));
  return { roads, anywhere, width, model: new PlainRoads(roads), router: random() < 0.5 ? router.prepare() : router };
}

type Town = ReturnType<typeof randomTown>;

function pointOn(positions: Place[], random: () => number): Place {
  const [index, fraction] = [Math.floor(random() * (positions.length - 1)), random()];
  const [a, b] = positions.slice(index);
  return [a[0] + (b[0] - a[0]) * fraction, a[1] + (b[1] - a[1]) * fraction];
}

/** Ways to draw the two places of a trip. */
const TRIPS: Record<string, (town: Town, random: () => number) => Place[]> = {
  'beside the roads': ({ anywhere }) => [anywhere(), anywhere()],
  'outside the town': ({ anywhere, width }) => [anywhere(), [anywhere()[0] + width, anywhere()[1] - 2 * width]],
  'in the middle of edges': ({ roads }, random) => range(2).map(() => pointOn(pick(random, roads).positions, random)),
  'on junctions and bends': ({ roads }, random) => range(2).map(() => pick(random, pick(random, roads).positions)),
  'both on one road': ({ roads }, random) => {
    const { positions } = pick(random, roads);
    return range(2).map(() => pointOn(positions, random));
  },
};

/** Checks one trip, and says how the model got there. */
function checkTrip({ router, model, width }: Town, from: Place, to: Place) {
  const [route, expected] = [router.route(from, to), model.route(from, to)];
  expect(route === undefined).toBe(expected === undefined);
  if (!route || !expected) return 'no route';
  const { coordinates } = route.geometry;
  expect(route.properties).toEqual({
    metres: expect.closeTo(expected.metres, 4),
    fromOffset: expect.closeTo(expected.start.offset, 4),
    toOffset: expect.closeTo(expected.goal.offset, 4),
  });
  expect(metres(coordinates[0], expected.start.position)).toBeCloseTo(0, 4);
  expect(metres(coordinates.at(-1)!, expected.goal.position)).toBeCloseTo(0, 4);
  expect(coordinates.length).toBeGreaterThan(1);

  // A line of no length has its one position twice.
  const steps = expected.metres === 0 ? [] : coordinates.slice(1).map((next, step) => [coordinates[step], next]);
  expect(steps.filter(([a, b]) => `${a}` === `${b}` || !model.allows(a, b))).toEqual([]);
  // A part of a segment counts as that share of its length, which is less exact the wider the town is.
  const drawn = steps.reduce((sum, [a, b]) => sum + metres(a, b), 0);
  expect(Math.abs(drawn - expected.metres)).toBeLessThanOrEqual((expected.metres * width) / 20);

  return expected.moves === 0 ? 'between the nearest points' : 'off an island';
}

test.each(Object.keys(TRIPS))('routes between places %s agree with a plain model', (kind) => {
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(fc.noBias(fc.nat()), (seed) => {
      const random = seededRandom(seed);
      const town = randomTown(random);
      for (let trip = 0; trip < 8; trip++) {
        const [from, to] = TRIPS[kind](town, random);
        outcomes.add(checkTrip(town, from, to));
      }
    }),
    settings(150),
  );
  expect([...outcomes].sort()).toEqual(['between the nearest points', 'no route', 'off an island']);
});

test('a place snaps to the nearest of thousands of segments, far from the mean latitude too', () => {
  const random = seededRandom(1);
  const anywhere = (): Place => [random() * 40 - 20, random() * 100 - 20];
  const segments = range(3000).map(() => {
    const a = anywhere();
    return { a, b: [a[0] + random() * 3, a[1] + random() * 3 - 1.5] as const, forward: true, backward: true };
  });
  const router = routerOf(...segments.map(({ a, b }) => line([a, b])));
  const model = new PlainRoads([{ ...segments[0], positions: [segments[0].a, segments[0].b] }]);
  for (const place of range(200).map(anywhere)) {
    const [snapped] = router.route(place, place)!.geometry.coordinates;
    expect(metres(snapped, model.snap(place, segments).position)).toBeCloseTo(0, 4);
  }
});

/** The place that is so many 1024ths of a degree east and north of where the equator meets the prime meridian. */
const at = (x: number, y: number): Place => [x / 1024, y / 1024];
const [A, B, C, D] = [at(0, 0), at(8, 0), at(8, 8), at(0, 8)];
const lineOf = (router: Router, from: Place, to: Place) => router.route(from, to)?.geometry.coordinates;

test.each(TAGS)('%j allows forward: %s, backward: %s', (tags, forward, backward) => {
  const router = routerOf(line([A, B], tags), line([B, C, D, A]));
  expect(lineOf(router, A, B)).toEqual(forward ? [A, B] : [A, D, C, B]);
  expect(lineOf(router, B, A)).toEqual(backward ? [B, A] : [B, C, D, A]);
});

describe('with both places on one edge', () => {
  test('a route goes round a roundabout rather than back', () => {
    const router = routerOf(line([A, B, C, D, A], { junction: 'roundabout' }));
    expect(lineOf(router, at(2, -1), at(4, -1))).toEqual([at(2, 0), at(4, 0)]);
    expect(lineOf(router, at(4, -1), at(2, -1))).toEqual([at(4, 0), B, C, D, A, at(2, 0)]);
  });

  test('a route leaves the edge if that is shorter', () => {
    const router = routerOf(line([A, D, C, B]), line([A, B]));
    expect(lineOf(router, at(0, 1), at(8, 1))).toEqual([at(0, 1), A, B, at(8, 1)]);
  });
});

describe('a street that is drawn twice', () => {
  const ends: Place[] = [
    [10, 50],
    [10.01, 50.003],
  ];
  const pointAt = (share: number): Place => [10 + 0.01 * share, 50 + 0.003 * share];

  test.each([
    [
      'as OSMnx exports it',
      [line(ends, { oneway: false, reversed: false }), line(ends.toReversed(), { oneway: false, reversed: true })],
    ],
    ['as two opposite one-way lines', [line(ends, { oneway: 'yes' }), line(ends.toReversed(), { oneway: 'yes' })]],
    ['as a line that turns back', [line([...ends, ends[0]], { oneway: 'yes' })]],
  ])('%s is one street', (_, features) => {
    const router = routerOf(...features);
    for (const share of range(90).map((step) => step / 100)) {
      expect(router.route(pointAt(share), pointAt(share + 0.1))!.properties.metres).toBeCloseTo(79, 0);
      expect(router.route(pointAt(share + 0.1), pointAt(share))!.properties.metres).toBeCloseTo(79, 0);
    }
  });

  test('a town with each two-way road as two one-way lines has the routes of the plain town', () => {
    const property = fc.property(fc.noBias(fc.nat()), (seed) => {
      const random = seededRandom(seed);
      const town = randomTown(random);
      const lines = town.roads.flatMap(({ positions, forward, backward }) => [
        ...(backward ? [line(positions.toReversed(), { oneway: true })] : []),
        ...(forward ? [line(positions, { oneway: true }), line(positions.slice(-2), { oneway: true })] : []),
      ]);
      const doubled = { ...town, router: routerOf(...lines) };
      for (let trip = 0; trip < 8; trip++) checkTrip(doubled, ...TRIPS['both on one road'](town, random));
    });
    fc.assert(property, settings(100));
  });
});

test('values of oneway that are not understood are counted', () => {
  const values = ['yes', 'FT', undefined, 'ft', [true, false]];
  const roads = readRoads(collection(...values.map((oneway) => line([A, B], { oneway }))));
  expect([...unknownOneWays(roads)]).toEqual([
    ['ft', 2],
    ['true,false', 1],
  ]);
});

test.each([{ tunnel: 'yes' }, { tunnel: 'T' }, { other_tags: '"tunnel"=>"yes"' }])(
  'a house above a road with %j need not snap into it, and routes still pass through',
  (tags) => {
    const roads = readRoads(
      collection(line([A, B], tags), line([A, at(0, 1), at(7, 1)], { tunnel: 'F' }), line([B, C])),
    );
    const router = new Router(roads, { snapsTo: (road) => !isTunnel(road) });
    expect(lineOf(router, at(4, 0), at(5, 1))).toEqual([at(4, 1), at(5, 1)]);
    expect(lineOf(router, A, C)).toEqual([A, B, C]);
    expect(() => new Router(roads, { snapsTo: () => false })).toThrow(/snapsTo must accept/);
  },
);

describe('islands', () => {
  const router = routerOf(line([A, B, C]), line([at(2, 2), at(6, 2)]), line([C, at(8, 16)], { oneway: 'yes' }));

  test('a route steps off one', () => {
    expect(lineOf(router, at(4, 2), C)).toEqual([at(4, 0), B, C]);
    expect(router.route(C, at(4, 2))!.properties.toOffset).toBeCloseTo(metres(at(4, 2), at(4, 0)), 6);
  });

  test('a route stays on one that has both places', () =>
    expect(lineOf(router, at(2, 2), at(4, 2))).toEqual([at(2, 2), at(4, 2)]));

  test('a one-way dead end can be entered, but is stepped off to leave', () => {
    expect(lineOf(router, at(4, 2), at(8, 12))).toEqual([at(4, 0), B, C, at(8, 12)]);
    expect(lineOf(router, at(8, 12), B)).toEqual([C, B]);
  });

  test('lines that cross without a shared position do not join', () =>
    expect(lineOf(routerOf(line([A, B]), line([at(4, -1), at(4, 2)])), A, at(4, 2))).toEqual([A, at(4, 0)]));

  test('lines that miss each other by a millimetre do not join', () =>
    expect(lineOf(routerOf(line([A, B]), line([[B[0] + 1e-8, 0], at(9, 0)])), A, at(9, 0))).toEqual([A, B]));
});

describe('reading', () => {
  const positionsOf = (geojson: unknown) => readRoads(geojson).map(({ positions }) => positions);
  const feature = (geometry: unknown) => ({ type: 'Feature', properties: null, geometry });

  test('only lines with a length are roads', () => {
    const geojson = collection(
      feature(null),
      feature({ type: 'Point', coordinates: A }),
      feature({ type: 'MultiPoint', coordinates: [A, B] }),
      feature({ type: 'Polygon', coordinates: [[A, B, C, A]] }),
      feature({ type: 'MultiPolygon', coordinates: [[[A, B, C, A]]] }),
      ...[[], [A], [A, A], [A, A, B, B]].map((coordinates) => line(coordinates, null)),
      feature({
        type: 'GeometryCollection',
        geometries: [
          {
            type: 'MultiLineString',
            coordinates: [
              [B, C],
              [C, D],
            ],
          },
        ],
      }),
    );
    expect(positionsOf(geojson)).toEqual([
      [A, B],
      [B, C],
      [C, D],
    ]);
  });

  test('a feature or a geometry may stand alone', () => {
    expect(positionsOf(line([A, B]))).toEqual([[A, B]]);
    expect(positionsOf(line([A, B]).geometry)).toEqual([[A, B]]);
  });

  test("each part of a MultiLineString has the feature's tags", () => {
    const properties = { oneway: 'yes' };
    const roads = readRoads({
      ...feature({
        type: 'MultiLineString',
        coordinates: [
          [A, B],
          [C, D],
        ],
      }),
      properties,
    });
    expect(roads).toMatchObject(Array(2).fill({ properties, forward: true, backward: false }));
  });

  test('heights are dropped, and do not keep lines apart', () =>
    expect(
      lineOf(
        routerOf(
          line([A, [...B, 5]]),
          line([
            [...B, 9],
            [...C, null, 1],
          ]),
        ),
        A,
        C,
      ),
    ).toEqual([A, B, C]));

  test('a byte-order mark is skipped', () =>
    expect(parseRoads(`\ufeff${JSON.stringify(line([A, B]))}`)).toMatchObject([{ positions: [A, B] }]));

  test.each([
    [null, 'GeoJSON.type is missing'],
    [{ type: 'Topology' }, 'GeoJSON.type is "Topology"'],
    [{ type: 'FeatureCollection' }, 'GeoJSON.features is missing, but it must be an array.'],
    [collection(line([A, B]), line([A, ['1', '2']])), 'GeoJSON.features[1].geometry.coordinates[1] is ["1","2"]'],
    [line([[319_000, 6_400_000], A]), 'in degrees (EPSG:4326)'],
  ])('%j is refused', (geojson, message) => expect(() => readRoads(geojson)).toThrow(message));
});

test.each([[[0, 91]], [[NaN, 0]], [undefined]])('the place %j is refused', (place) =>
  expect(() => routerOf(line([A, B])).route(A, place as never)).toThrow(
    /^Router.route: to is .*\[longitude, latitude]/,
  ),
);

test('the folder imports nothing from outside itself but keyheap and flatbush', () => {
  const folder = join(ROOT, 'examples/geojson-router');
  const imports = readdirSync(folder).flatMap((file) =>
    [...readFileSync(join(folder, file), 'utf8').matchAll(/ from '(?!\.\/)(.+)';/g)].map(([, name]) => name),
  );
  expect(new Set(imports)).toEqual(new Set(['flatbush', 'keyheap/path']));
});
