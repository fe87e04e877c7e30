// Times changes to the weights of a prepared graph, and the routes that follow them.

import type { Graph } from 'keyheap/path';
import { seededRandom } from '../../workloads/random.js';
import { fixedTarget, unchecked, type Case, type Trial } from '../harness/case.js';
import { checkRoutes, graphOf, routeCost } from '../harness/routes.js';
import { median } from '../harness/statistics.js';
import { readCity, type City, type RoadMap } from '../inputs/cities.js';

const EDITS_PER_RUN = 100;
/** The number of edits before the graph is prepared again, as a share of its edges. */
const EDITED_SHARE = 0.1;

/** A prepared graph that takes random edits. Each edit also goes to `roads`, against which `check` tests its routes. */
class EditedGraph {
  readonly roads: RoadMap;
  readonly graph: Graph;
  readonly #originalWeights: ArrayLike<number>;
  readonly #weights: Float64Array;
  readonly #random = seededRandom(4);

  constructor(roads: RoadMap) {
    this.#originalWeights = roads.weight;
    this.#weights = Float64Array.from(roads.weight);
    this.roads = { ...roads, weight: this.#weights };
    this.graph = graphOf(roads).prepare();
  }

  /** Returns a random integer from 0 to `count - 1`. */
  randomBelow(count: number): number {
    return Math.floor(this.#random() * count);
  }

  randomEdge(): number {
    return this.randomBelow(this.#weights.length);
  }

  /**
   * Sets an edge to between a quarter of its original weight and four times it. Higher and lower are equally likely.
   */
  edit(edge: number): void {
    this.#weights[edge] = this.#originalWeights[edge] * 4 ** (2 * this.#random() - 1);
    this.graph.setWeight(edge, this.#weights[edge]);
  }

  check(): undefined {
    checkRoutes(this.graph, this.roads);
  }
}

/**
 * The figure is the median time of one edit and the route after it. With `isOnRoute`, the edited edge lies on that
 * route, and otherwise it is any edge.
 */
async function editAndRoute(city: City, isOnRoute: boolean): Promise<Trial> {
  const edited = new EditedGraph(await readCity(city));
  const { graph } = edited;
  let times: number[] = [];
  return {
    units: EDITS_PER_RUN,
    run() {
      times = [];
      while (times.length < EDITS_PER_RUN) {
        const [from, to] = [edited.randomBelow(graph.nodeCount), edited.randomBelow(graph.nodeCount)];
        const candidates = isOnRoute ? graph.findPath(from, to)?.edges : [edited.randomEdge()];
        if (!candidates?.length) continue;
        const start = performance.now();
        edited.edit(candidates[edited.randomBelow(candidates.length)]);
        graph.findPath(from, to);
        times.push(performance.now() - start);
      }
      return 0;
    },
    figure: () => median(times),
    remark: () => edited.check(),
  };
}

function oneEditCase(city: City): Case {
  return {
    table: 'setWeight and the next route, median',
    name: city,
    unit: 'ms',
    needsData: true,
    contenders: {
      'a fixed 2 ms': fixedTarget(2),
      'any edge': unchecked(() => editAndRoute(city, false)),
      'an edge of the route': unchecked(() => editAndRoute(city, true)),
    },
    ratios: ['any edge', 'an edge of the route'].map((ours) => ({ ours, against: ['a fixed 2 ms'], atLeast: 1 })),
  };
}

async function prepareAgain(city: City): Promise<Trial> {
  const edited = new EditedGraph(await readCity(city));
  const { graph } = edited;
  return {
    units: 1,
    reset() {
      for (let edit = 0; edit < graph.edgeCount * EDITED_SHARE; edit++) edited.edit(edited.randomEdge());
    },
    // The time includes one route, so that work which is put off until the first query counts too.
    run: () => routeCost(graph.prepare())(0, 1),
    remark: () => edited.check(),
  };
}

function manyEditsCase(city: City): Case {
  return {
    table: 'Preparing a graph again, after one edit for every ten edges',
    name: city,
    unit: 'ms',
    needsData: true,
    coldStarts: 1,
    contenders: { 'a fixed 300 ms': fixedTarget(300), prepare: unchecked(() => prepareAgain(city)) },
    ratios: [{ ours: 'prepare', against: ['a fixed 300 ms'], atLeast: 1 }],
  };
}

export const cases: Case[] = [oneEditCase, manyEditsCase].map((caseOf) => caseOf('Rome'));
