// Times shortest paths on the roads of Rome and Delhi: from one node to all, between two nodes, and between many.

import { IndexedHeap } from 'keyheap';
import type { Graph } from 'keyheap/path';
import { nba } from 'ngraph.path';
import { dijkstra } from '../../examples/dijkstra.js';
import { toAdjacency, type Adjacency } from '../../workloads/roads.js';
import { each, type Case, type Trial } from '../harness/case.js';
import { FEW_ROUTES, MANY_ROUTES, checkRoutes, graphOf, routeCost, routes } from '../harness/routes.js';
import {
  CITIES,
  referenceDijkstra,
  randomNodes,
  readCity,
  readRome,
  type City,
  type RoadMap,
} from '../inputs/cities.js';
import { lazyDijkstra } from '../peers/dijkstra.js';
import { ngraphCost } from '../peers/ngraph.js';
import { TYPED_PEERS, type MakeQueue } from '../peers/queues.js';
import { roadAStar } from '../peers/road-astar.js';

const SOURCES = 4;
const MATRIX_SIDE = 1000;
/** Filling a whole matrix with `distances` would take too long, so it is timed on this many rows and scaled up. */
const SAMPLED_ROWS = 10;

/** The checksum adds up the distances to the first source. They are capped, since an unreachable node has Infinity. */
function sourcesTrial(sources: number[], search: (source: number) => Float64Array): Trial {
  return {
    units: sources.length,
    run: () => sources.reduce((sum, source) => sum + Math.min(search(source)[sources[0]], 1e9), 0),
  };
}

/**
 * Times the search that `setUp` returns, from several sources. Afterwards it throws unless every distance from the
 * first source equals that of the reference Dijkstra.
 */
async function distancesTrial(
  setUp: (graph: Adjacency, rome: RoadMap) => (source: number) => Float64Array,
): Promise<Trial> {
  const rome = await readRome();
  const graph = toAdjacency(rome);
  const sources = randomNodes(graph, SOURCES, 1);
  const search = setUp(graph, rome);
  return {
    ...sourcesTrial(sources, search),
    remark() {
      const expected = referenceDijkstra(graph, sources[0]);
      const wrong = search(sources[0]).findIndex((distance, node) => distance !== expected[node]);
      if (wrong >= 0) throw new Error(`The distance to node ${wrong} differs from a plain Dijkstra's.`);
      return undefined;
    },
  };
}

function overIndexedHeap(graph: Adjacency): (source: number) => Float64Array {
  const open = new IndexedHeap({ initialCapacity: graph.nodeCount });
  return (source) => dijkstra(graph, source, open);
}

function overPeer(makeQueue: MakeQueue): typeof overIndexedHeap {
  return (graph) => {
    const open = makeQueue(graph.target.length);
    return (source) => lazyDijkstra(graph, source, open);
  };
}

function routeCase(city: City): Case {
  return {
    table: 'A route between random nodes',
    name: city,
    unit: 'µs',
    needsData: true,
    headline: city === 'Delhi' ? undefined : ['prepared', 'unprepared', 'A* by hand'],
    contenders: {
      async prepared() {
        const roads = await readCity(city);
        const graph = graphOf(roads).prepare();
        return { ...routes(roads, MANY_ROUTES, routeCost(graph)), remark: () => checkRoutes(graph, roads) };
      },
      async unprepared() {
        const roads = await readCity(city);
        return routes(roads, FEW_ROUTES, routeCost(graphOf(roads)));
      },
      async 'A* by hand'() {
        const roads = await readCity(city);
        return routes(roads, FEW_ROUTES, roadAStar(roads));
      },
      async 'ngraph.path NBA*'() {
        const roads = await readCity(city);
        return routes(roads, FEW_ROUTES, ngraphCost(roads, nba));
      },
    },
    ratios: ['A* by hand', 'ngraph.path NBA*'].flatMap((peer) =>
      ['unprepared', 'prepared'].map((ours) => ({ ours, against: [peer] })),
    ),
  };
}

function sumOfFinite(costs: ArrayLike<number>): number {
  return Array.from(costs).reduce((sum, cost) => (cost < Infinity ? sum + cost : sum), 0);
}

/** Compares `matrix` with one call of `distances` for each row. The checksum covers only the sampled rows. */
function matrixCase(city: City): Case {
  async function setUp(): Promise<[graph: Graph, from: number[], to: number[]]> {
    const roads = await readCity(city);
    return [graphOf(roads), randomNodes(roads, MATRIX_SIDE, 1), randomNodes(roads, MATRIX_SIDE, 2)];
  }
  return {
    table: 'A matrix of 1,000 × 1,000 costs',
    name: city,
    unit: 'ms',
    needsData: true,
    contenders: {
      async matrix() {
        const [graph, from, to] = await setUp();
        graph.prepare();
        return { units: 1, run: () => sumOfFinite(graph.matrix(from, to).subarray(0, SAMPLED_ROWS * MATRIX_SIDE)) };
      },
      async distances() {
        const [graph, from, to] = await setUp();
        function rowOf(source: number): number[] {
          const costs = graph.distances(source);
          return to.map((target) => costs[target]);
        }
        return {
          units: SAMPLED_ROWS / MATRIX_SIDE,
          run: () => sumOfFinite(from.slice(0, SAMPLED_ROWS).flatMap(rowOf)),
          remark: () => `scaled from ${SAMPLED_ROWS} calls`,
        };
      },
    },
    ratios: [{ ours: 'matrix', against: ['distances'], atLeast: 20 }],
  };
}

export const cases: Case[] = [
  {
    table: 'Dijkstra from one source',
    name: 'Rome',
    unit: 'ms',
    needsData: true,
    headline: ['Graph.distances', 'IndexedHeap', 'flatqueue', 'heapify'],
    contenders: {
      'Graph.distances': () =>
        distancesTrial((_, rome) => {
          const graph = graphOf(rome);
          return (source) => graph.distances(source);
        }),
      IndexedHeap: () => distancesTrial(overIndexedHeap),
      'IndexedHeap, no initialCapacity': () => distancesTrial((graph) => (source) => dijkstra(graph, source)),
      ...each(TYPED_PEERS, (makeQueue) => distancesTrial(overPeer(makeQueue))),
    },
    ratios: [
      { ours: 'IndexedHeap', against: Object.keys(TYPED_PEERS), atLeast: 1.15 },
      { ours: 'Graph.distances', against: ['flatqueue'], atLeast: 1.5 },
    ],
  },
  ...CITIES.map(routeCase),
  matrixCase('Rome'),
];
