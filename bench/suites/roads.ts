// Shortest paths on the roads of Rome.

import { IndexedHeap } from 'keyheap';
import { dijkstra } from '../../examples/dijkstra.js';
import { toAdjacency, type Adjacency } from '../../examples/support/roads.js';
import { each, type Case, type Trial } from '../harness/case.js';
import { plainDijkstra, randomNodes, readRome, type Rome } from '../inputs/rome.js';
import { lazyDijkstra } from '../peers/dijkstra.js';
import { PEERS } from '../peers/queues.js';

const SOURCES = 8;

/** Times `search` from several sources, and then holds each distance to a plain Dijkstra's. */
async function distances(prepare: (graph: Adjacency, rome: Rome) => (source: number) => Float64Array): Promise<Trial> {
  const rome = await readRome();
  const graph = toAdjacency(rome);
  const sources = randomNodes(graph, SOURCES, 1);
  const search = prepare(graph, rome);
  return {
    units: sources.length,
    run: () => sources.reduce((sum, source) => sum + Math.min(search(source)[sources[0]], 1e9), 0),
    remark() {
      const expected = plainDijkstra(graph, sources[0]);
      const wrong = search(sources[0]).findIndex((distance, node) => distance !== expected[node]);
      if (wrong >= 0) throw new Error(`The distance to node ${wrong} differs from a plain Dijkstra's.`);
      return undefined;
    },
  };
}

export const cases: Case[] = [
  {
    table: 'Dijkstra from one source',
    name: 'Rome',
    unit: 'ms',
    needsData: true,
    isHeadline: true,
    contenders: {
      IndexedHeap: () =>
        distances((graph) => {
          const open = new IndexedHeap({ initialCapacity: graph.nodeCount });
          return (source) => dijkstra(graph, source, open);
        }),
      'IndexedHeap, no hint': () => distances((graph) => (source) => dijkstra(graph, source)),
      ...each(PEERS, (makeQueue) =>
        distances((graph) => {
          const open = makeQueue(graph.target.length);
          return (source) => lazyDijkstra(graph, source, open);
        }),
      ),
    },
    ratios: [{ ours: 'IndexedHeap', against: Object.keys(PEERS), atLeast: 1.15 }],
  },
];
