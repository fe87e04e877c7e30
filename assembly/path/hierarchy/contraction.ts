// Contracts the vertices in order of rank, to find which arcs the hierarchy has. Contracting a vertex joins all its
// higher neighbours to each other. So a vertex has an arc to each of its own higher neighbours, and to each head of its
// children in the elimination tree. Sparse matrix solvers call this symbolic factorization.

import { Span } from '../../span';
import { Columns } from '../columns';
import { Topology } from '../ordering/topology';
import { Status } from '../../search';

/** Depths and degrees must be below this, because they are stored in 16 bits. */
export const MAX_TREE_HEIGHT: i32 = 65535;

export const enum ContractionColumn {
  /** For each vertex, the number of its arcs, and where the list of its supernode starts and ends in `Heads`. */
  Degrees,
  ListStarts,
  ListEnds,
  /**
   * For each vertex, a linked list of its children, ended by -1. It leaves out a child that is the vertex just before.
   */
  FirstChildren,
  NextSiblings,
  /** For each vertex, the stamp of the last list of heads that it was put on. This keeps repeats out of a list. */
  Stamps,
  /** The heads of the first vertex of each supernode, unsorted. This column is last, so that it can grow. */
  Heads,
}

/** The state of a contraction, which can be paused and continued. */
@unmanaged
export class Contraction extends Columns {
  arcCount: f64;
  /** The number of entries of `Heads` that are in use. */
  headCount: i32;
  headCapacity: i32;
  /** The number of vertices that have been contracted. */
  done: i32;
  /** Identifies the list of heads that is being collected. */
  stamp: i32;

  /** Lays out the columns. Calling it again with a greater `headCapacity` keeps their contents. */
  layOut(vertexCount: i32, headCapacity: i32): void {
    this.headCapacity = headCapacity;
    this.clearLayout<Contraction>();
    for (let column = 0; column < ContractionColumn.Heads; column++) this.add<i32>(column, vertexCount + 1);
    this.add<i32>(ContractionColumn.Heads, headCapacity);
  }

  begin(vertexCount: i32): void {
    this.arcCount = 0;
    this.headCount = this.done = this.stamp = 0;
    this.ints(ContractionColumn.FirstChildren).fillWithMinusOne(vertexCount);
    this.ints(ContractionColumn.Stamps).fillWithMinusOne(vertexCount + 1);
  }

  /** Whether a vertex belongs to the supernode of the one before it. */
  @inline continuesSupernode(vertex: i32): bool {
    const starts = this.ints(ContractionColumn.ListStarts);
    return vertex > 0 && starts[vertex] == starts[vertex - 1] && this.ints(ContractionColumn.Degrees)[vertex - 1] > 0;
  }

  /**
   * Contracts the vertices below `limit`. Returns Done, Paused at the limit, NeedsHeads, or OverBudget if there are
   * more than `maxArcs` arcs or a degree is too large. Precondition: `listNeighbours` has been called for the final
   * order.
   */
  run(topology: Topology, limit: i32, maxArcs: f64): Status {
    assert(topology.eliminated == 0, 'the lists have every node');
    for (; this.done < topology.nodeCount; this.done++) {
      if (this.done >= limit) return Status.Paused;
      if (this.headCapacity - this.headCount < topology.nodeCount - this.done) return Status.NeedsHeads;
      const degree = this.contract(topology, this.done);
      this.arcCount += degree;
      if (this.arcCount > maxArcs || degree >= MAX_TREE_HEIGHT) return Status.OverBudget;
    }
    return Status.Done;
  }

  /** Finds the heads of a vertex, and returns their number. */
  private contract(topology: Topology, vertex: i32): i32 {
    const degrees = this.ints(ContractionColumn.Degrees);
    const starts = this.ints(ContractionColumn.ListStarts);
    const ends = this.ints(ContractionColumn.ListEnds);
    const heads = this.ints(ContractionColumn.Heads);
    const start = this.headCount;
    // If the previous vertex is a child of this one, its heads keep their stamp, so only additional heads are appended.
    const followsChild = this.ints(ContractionColumn.Stamps)[vertex] == this.stamp;
    if (!followsChild) this.stamp++;
    this.appendNew(topology.neighbours, topology.first[vertex], topology.first[vertex + 1], vertex);
    const siblings = this.ints(ContractionColumn.NextSiblings);
    for (let child = this.ints(ContractionColumn.FirstChildren)[vertex]; child >= 0; child = siblings[child]) {
      this.appendNew(heads, starts[child], ends[child], vertex);
    }

    if (followsChild && this.headCount == start) {
      // There are no additional heads, so the vertex continues its child's supernode and shares its list.
      starts[vertex] = starts[vertex - 1];
      degrees[vertex] = degrees[vertex - 1] - 1;
    } else {
      if (followsChild) {
        for (let at = starts[vertex - 1]; at < start; at++) if (heads[at] > vertex) heads[this.headCount++] = heads[at];
      }
      starts[vertex] = start;
      degrees[vertex] = this.headCount - start;
    }
    ends[vertex] = this.headCount;
    if (degrees[vertex] > 0 && this.ints(ContractionColumn.Stamps)[vertex + 1] != this.stamp) this.linkToParent(vertex);
    return degrees[vertex];
  }

  /**
   * Appends to the current list each of `vertices[start..end)` that is higher than `vertex` and not yet on the list.
   */
  private appendNew(vertices: Span<i32>, start: i32, end: i32, vertex: i32): void {
    const stamps = this.ints(ContractionColumn.Stamps);
    const heads = this.ints(ContractionColumn.Heads);
    for (let at = start; at < end; at++) {
      const head = vertices[at];
      if (head <= vertex || stamps[head] == this.stamp) continue;
      stamps[head] = this.stamp;
      heads[this.headCount++] = head;
    }
  }

  /** Adds a vertex to the children of its parent, which is its lowest head. */
  private linkToParent(vertex: i32): void {
    const heads = this.ints(ContractionColumn.Heads);
    const firstChildren = this.ints(ContractionColumn.FirstChildren);
    let parent = i32.MAX_VALUE;
    for (let at = this.ints(ContractionColumn.ListStarts)[vertex]; at < this.headCount; at++) {
      if (heads[at] > vertex) parent = min(parent, heads[at]);
    }
    this.ints(ContractionColumn.NextSiblings)[vertex] = firstChildren[parent];
    firstChildren[parent] = vertex;
  }
}
