// Measures the time and memory to build, prepare and load a graph.

import { Graph } from 'keyheap/path';
import type { Roads } from '../../workloads/roads.js';
import { fixedTarget, type Case, type Trial } from '../harness/case.js';
import { format } from '../harness/format.js';
import { bytesPerEntry } from '../harness/memory.js';
import { graphOf } from '../harness/routes.js';
import { CITIES, randomNodes, readCity, type City } from '../inputs/cities.js';

/**
 * Times `make` and one route, so that work which is put off until the first query counts too. The cost of the route is
 * the checksum.
 */
function buildTrial(roads: Roads, make: () => Graph): Trial {
  const [from, to] = randomNodes(roads, 2, 1);
  return { units: 1, run: () => make().findPath(from, to)!.cost };
}

function storedSize(bytes: Uint8Array, { nodeCount }: Roads): string {
  return `stored in ${format(bytes.length / nodeCount)} bytes per node`;
}

function buildCase(city: City): Case {
  return {
    table: 'Building a graph, and its first route',
    name: city,
    unit: 'ms',
    needsData: true,
    coldStarts: 1,
    contenders: {
      'a fixed 3,000 ms': fixedTarget(3000),
      async fromEdges() {
        const roads = await readCity(city);
        return buildTrial(roads, () => graphOf(roads));
      },
      async 'fromEdges and prepare'() {
        const roads = await readCity(city);
        let reports = 0;
        const trial = buildTrial(roads, () => graphOf(roads).prepare({ onProgress: () => void reports++ }));
        return { ...trial, remark: () => `${reports} calls of onProgress` };
      },
      async fromBytes() {
        const roads = await readCity(city);
        const original = graphOf(roads).prepare();
        const bytes = original.toBytes();
        return { ...buildTrial(roads, () => Graph.fromBytes(bytes)), remark: () => storedSize(bytes, roads) };
      },
    },
    ratios: [
      { ours: 'fromEdges and prepare', against: ['a fixed 3,000 ms'], atLeast: 1 },
      { ours: 'fromBytes', against: ['fromEdges and prepare'], atLeast: 10 },
    ],
  };
}

/**
 * Wasm memory never shrinks, so the figure includes the temporary memory used in preparing and in finding one route.
 */
async function memoryTrial(city: City, make: (roads: Roads) => Graph): Promise<Trial> {
  const roads = await readCity(city);
  const [from, to] = randomNodes(roads, 2, 1);
  return bytesPerEntry(roads.nodeCount, () => {
    const graph = make(roads);
    graph.findPath(from, to);
    return graph;
  });
}

function memoryCase(city: City): Case {
  return {
    table: 'The memory of a graph, including working memory',
    name: city,
    unit: 'bytes per node',
    needsData: true,
    coldStarts: 1,
    contenders: {
      unprepared: () => memoryTrial(city, graphOf),
      prepared: () => memoryTrial(city, (roads) => graphOf(roads).prepare()),
    },
  };
}

export const cases: Case[] = [...CITIES.map(buildCase), memoryCase('Rome')];
