// Builds the contraction hierarchy of a graph, unless it would be too large or slower than landmarks.

import { Builder, OverBudget, tryWithinBudget } from '../hierarchy/builder.js';
import type { WithBuilder } from '../hierarchy/hierarchy-bytes.js';
import { Hierarchy } from '../hierarchy/hierarchy.js';
import { TopologyColumn, kernel, runtime } from '../kernel.js';
import { progressRange, type ProgressCallback } from '../preparing.js';
import type { Edges } from './edges.js';
import type { KernelGraph } from './kernel-graph.js';

/**
 * The search space of a node is the number of arcs that an upward search from it relaxes. The mean may be this many for
 * each node of the graph, plus the spare ones. Beyond that, landmarks were measured to be faster.
 */
const SEARCH_SPACE_PER_NODE = 8;
const SPARE_SEARCH_SPACE = 4096;
const SAMPLED_NODES = 32;
/**
 * A hierarchy may have this many arcs for each node and each edge, plus the spare ones. A full lattice needs about a
 * third of that.
 */
const ARCS_PER_ELEMENT = 24;
const SPARE_ARCS = 65536;

/** The share of the reported progress that goes to ordering. The rest goes to customization. */
const ORDERING_SHARE = 0.7;

/** Returns a function that provides a `Builder` filled with these edges. */
export function builderFor({ nodeCount, from, to, weight }: Edges): WithBuilder {
  return (limits, work) =>
    Builder.use({ nodeCount, edgeCount: from.length, width: 0 }, limits, (builder) => {
      builder.write(TopologyColumn.From, from);
      builder.write(TopologyColumn.To, to);
      builder.write(TopologyColumn.Weights, weight);
      work(builder);
    });
}

/** Estimates the mean size of a search space, from a sample of nodes. */
function meanSearchSpace(hierarchy: Hierarchy, { from }: Edges): number {
  let arcs = 0;
  for (let sample = 0; sample < SAMPLED_NODES; sample++) {
    arcs += kernel.arcsAbove(hierarchy.locate(), from[Math.floor((sample * from.length) / SAMPLED_NODES)]);
  }
  return arcs / SAMPLED_NODES;
}

/**
 * Returns `undefined` if the graph has no small separators, or if memory runs out. Precondition: the graph has an edge.
 */
export function makeHierarchy(kernelGraph: KernelGraph, report: ProgressCallback): Hierarchy | undefined {
  const { edges } = kernelGraph;
  const maxSearchSpace = SEARCH_SPACE_PER_NODE * edges.nodeCount + SPARE_SEARCH_SPACE;
  const limits = {
    bytes: Infinity,
    arcs: ARCS_PER_ELEMENT * (edges.nodeCount + edges.from.length) + SPARE_ARCS,
    // The arcs within a separator are about half the square of its size.
    separatorSize: Math.floor(Math.sqrt(2 * maxSearchSpace)),
  };
  return tryWithinBudget(report, (report) => {
    const hierarchy = new Hierarchy(edges.nodeCount, edges.directed, undefined);
    builderFor(edges)(limits, (builder) => {
      builder.setRanks(kernelGraph.vertices);
      builder.order(progressRange(report, 0, ORDERING_SHARE));
      builder.build(hierarchy);
    });
    try {
      if (meanSearchSpace(hierarchy, edges) > maxSearchSpace) throw new OverBudget();
      hierarchy.customize(progressRange(report, ORDERING_SHARE, 1));
      // One query shows that there is memory for its scratch space too.
      hierarchy.path(edges.from[0], edges.to[0]);
      return hierarchy;
    } catch (error) {
      runtime.release(hierarchy);
      throw error;
    }
  });
}
