// Unpacks the path that a query has found: it replaces each arc by the edges that the arc stands for. An arc is either
// an edge of the same cost, or a lower triangle whose two arcs add up to exactly its cost. The arc's hint says where to
// start looking, and comparing the costs confirms the match.
//
// So a path that can be unpacked is a real path of that cost, even in a hierarchy that is partly stale.

import { Span } from '../../span';
import { WINDOW } from '../../window';
import { Grid } from '../grid/grid';
import { Status } from '../../search';
import { NO_EDGE, findEdge } from './edges';
import { DOWN, EDGE_HINT, Hierarchy, UP } from './hierarchy';
import { UpwardSearch } from './upward-search';

/**
 * What is added to `Hierarchy.work` for each edge of a path, and for each row that is skipped in the search for a lower
 * triangle. Both values were chosen by benchmark.
 */
const WORK_PER_STEP: f64 = 350;
const WORK_PER_ROW: f64 = 40;
/**
 * A plain search of the whole graph was measured to take about as long as unpacking one edge for this many vertices. A
 * path can be that long where edges cost next to nothing, since all the walks among those tie, cycles included.
 */
const VERTICES_PER_EDGE: i32 = 8;
/** A path of this many edges is unpacked however small the graph is. */
const FEW_EDGES: i32 = 512;
const END_OF_LIST: i32 = -1;
const HEADER_BYTES: usize = 16;

/** One arc of the path, in the direction of travel from the vertex `from` to the vertex `to`. */
@unmanaged
class PathArc {
  cost: f64;
  from: i32;
  to: i32;
  /** The index of the next arc in the list, or `END_OF_LIST`. */
  next: i32;
  hint: i32;
}

/**
 * The arcs of a path, as a linked list. An arc that has been unpacked stays in the list, and the two arcs of its lower
 * triangle follow it. The queue holds the indexes of the arcs that are not edges, in the order in which they were
 * added.
 *
 *     | header | arcs | queue |
 */
@unmanaged
class ArcList {
  capacity: i32;
  count: i32;
  /** The number of indexes that have been put in the queue. */
  queued: i32;
  /** The index of the first arc of the path, or `END_OF_LIST`. */
  first: i32;

  @inline at(index: i32): PathArc {
    return changetype<PathArc>(changetype<usize>(this) + HEADER_BYTES + <usize>index * offsetof<PathArc>());
  }

  @inline get queue(): Span<i32> {
    return changetype<Span<i32>>(this.at(this.capacity));
  }

  /** Adds one side of an arc of the hierarchy, queues it unless it is an edge, and returns its index in this list. */
  @inline add(hierarchy: Hierarchy, from: i32, to: i32, side: i32, arcIndex: i32, next: i32): i32 {
    assert(this.count < this.capacity, 'there is room for the arc');
    const arc = this.at(this.count);
    arc.cost = hierarchy.costs(side)[arcIndex];
    arc.from = from;
    arc.to = to;
    arc.next = next;
    arc.hint = hierarchy.hints(side)[arcIndex];
    // To avoid a branch, the index is always written, and is only counted if the arc must be unpacked.
    this.queue[this.queued] = this.count;
    this.queued += <i32>(arc.hint < EDGE_HINT);
    return this.count++;
  }
}

/** The result that `unpack` writes to the transfer window. JavaScript reads it as three doubles. */
@unmanaged
class PathSummary {
  /** The sum of the costs of the edges, added in the order of the path. */
  cost: f64;
  cheapestEdge: f64;
  nodeCount: f64;
}

/** The size of the scratch space that `unpack` needs for a path of up to `maxNodes` nodes. */
export function unpackBytesFor(maxNodes: i32): f64 {
  return <f64>HEADER_BYTES + 2 * <f64>maxNodes * <f64>(offsetof<PathArc>() + sizeof<i32>());
}

/**
 * Adds the arcs by which an upward search reached the ancestor at `depth`, from the highest down. A search stores no
 * predecessors, so they are found by comparing costs. The arcs of the forward search go to the front of the list, and
 * those of the backward search to its end. Precondition: the backward search is added first.
 */
function addSearchArcs(hierarchy: Hierarchy, list: ArcList, search: UpwardSearch, depth: i32): void {
  const costs = search.costs;
  const arcCosts = hierarchy.costs(search.side);
  let headsEnd = -1;
  let fromEnd = 0;
  for (let below = depth + 1; below <= search.depth; below++) {
    if (costs[below] > costs[depth]) continue;
    const tail = hierarchy.vertex(search.vertices[below]);
    // A head has the same position in all rows of a supernode, so it is looked up once for each supernode.
    if (tail.headsEnd != headsEnd) {
      headsEnd = tail.headsEnd;
      fromEnd = hierarchy.findHead(headsEnd, tail.degree, depth);
    }
    const arcIndex = tail.next.firstArc - fromEnd;
    if (fromEnd == 0 || costs[below] + arcCosts[arcIndex] != costs[depth]) continue;
    if (search.side == UP) {
      list.first = list.add(hierarchy, search.vertices[below], search.vertices[depth], UP, arcIndex, list.first);
    } else {
      if (list.count > 0) list.at(list.count - 1).next = list.count;
      else list.first = 0;
      list.add(hierarchy, search.vertices[depth], search.vertices[below], DOWN, arcIndex, END_OF_LIST);
    }
    depth = below;
    headsEnd = -1;
  }
}

/**
 * Loads into the cache what `unpackArc` will read for `count` arcs, and changes nothing but `scratch`. Each of those
 * reads depends on the one before, so `unpackArc` would wait for every cache miss in turn. Here each read has a short
 * loop of its own, in which the misses overlap.
 */
function prefetch(hierarchy: Hierarchy, list: ArcList, arcs: Span<i32>, count: i32, scratch: Span<i32>): void {
  for (let index = 0; index < count; index++) {
    const arc = list.at(arcs[index]);
    const tail = hierarchy.vertex(min(arc.from, arc.to));
    scratch[index] = max(min(tail.firstLowerRows + arc.hint, tail.next.firstLowerRows - 1), 0);
  }
  for (let index = 0; index < count; index++) scratch[index] = hierarchy.lowerRows(scratch[index]).firstTail;
  for (let index = 0; index < count; index++) {
    const first = hierarchy.vertex(scratch[index]);
    scratch[index] = first.next.firstArc - 1;
    scratch[count + index] = first.headsEnd - 1;
  }
  const depths = hierarchy.headDepths;
  for (let index = count; index < 2 * count; index++) scratch[index] = depths[scratch[index]];
  for (let side = 0; side < hierarchy.sides; side++) {
    const costs = changetype<Span<i64>>(hierarchy.costs(side));
    const hints = hierarchy.hints(side);
    for (let index = 0; index < count; index++) {
      scratch[count + index] = <i32>costs[scratch[index]] + hints[scratch[index]];
    }
  }
}

/** Inserts the two arcs of a lower triangle after `arc`. Returns false if no lower triangle has the cost of `arc`. */
function unpackArc(hierarchy: Hierarchy, list: ArcList, arc: PathArc): bool {
  const isUp = arc.from < arc.to;
  const tail = hierarchy.vertex(min(arc.from, arc.to));
  const headDepth = <i32>hierarchy.vertex(max(arc.from, arc.to)).depth;
  const cost = arc.cost;
  for (let index = tail.firstLowerRows + arc.hint, end = tail.next.firstLowerRows; index < end; index++) {
    const rows = hierarchy.lowerRows(index);
    const tailFromEnd = <i32>rows.fromEnd;
    const first = hierarchy.vertex(rows.firstTail);
    const headFromEnd = hierarchy.findHead(first.headsEnd, tailFromEnd - 1, headDepth);
    if (headFromEnd == 0) continue;
    const downFromEnd = select(tailFromEnd, headFromEnd, isUp);
    const upFromEnd = select(headFromEnd, tailFromEnd, isUp);
    const downCosts = hierarchy.costs(DOWN).from(-downFromEnd);
    const upCosts = hierarchy.costs(UP).from(-upFromEnd);
    // `rowEnd` is the index just past the arcs of the current row. Each row is one arc shorter than the one before.
    for (let row = 0, rowEnd = first.next.firstArc; row < <i32>rows.count; rowEnd += first.degree - ++row) {
      if (downCosts[rowEnd] + upCosts[rowEnd] != cost) continue;
      hierarchy.work += WORK_PER_ROW * row;
      const middle = rows.firstTail + row;
      const upArc = list.add(hierarchy, middle, arc.to, UP, rowEnd - upFromEnd, arc.next);
      arc.next = list.add(hierarchy, arc.from, middle, DOWN, rowEnd - downFromEnd, upArc);
      return true;
    }
  }
  return false;
}

/**
 * Writes the nodes and then the edges of a fully unpacked path to `output`, and its summary to the transfer window.
 * `start` is its first vertex. Returns Found, or Stale if an edge no longer has the cost of its arc.
 */
function writePath(hierarchy: Hierarchy, grid: Grid | null, list: ArcList, start: i32, output: Span<i32>): Status {
  // The queue is no longer needed, so its memory is reused to list the arcs that are edges, in the order of the path.
  const edges = list.queue;
  let count = 0;
  for (let index = list.first; index != END_OF_LIST; index = list.at(index).next) {
    edges[count] = index;
    count += <i32>(list.at(index).hint >= EDGE_HINT);
  }
  // As in `prefetch`, this loop only makes the cache misses on a graph's edges overlap.
  for (let step = 0; step < count && !grid; step++) {
    const arc = list.at(edges[step]);
    output[step] = hierarchy.edge(hierarchy.vertex(min(arc.from, arc.to)).firstEdge).id;
  }
  let sum: f64 = 0;
  let cheapest = Infinity;
  output[0] = hierarchy.vertex(start).node;
  for (let step = 0; step < count; step++) {
    const arc = list.at(edges[step]);
    const edge = findEdge(hierarchy, grid, arc.from, arc.to, arc.cost, arc.hint - EDGE_HINT);
    if (edge == NO_EDGE) return Status.Stale;
    output[step + 1] = hierarchy.vertex(arc.to).node;
    output[count + 1 + step] = edge;
    sum += arc.cost;
    if (arc.cost < cheapest) cheapest = arc.cost;
  }
  const summary = changetype<PathSummary>(WINDOW);
  summary.cost = sum;
  summary.cheapestEdge = cheapest;
  summary.nodeCount = count + 1;
  return Status.Found;
}

/**
 * Unpacks the path of cost `cost` that `searchHierarchy` has just found. It writes the nodes and then the edges to
 * `output`, and a `PathSummary` to the transfer window. Returns Found, Stale, NeedsScratch if the path may have
 * more than `maxNodes` nodes, or OverBudget if it is too long to be worth unpacking.
 */
export function unpack(
  hierarchy: Hierarchy,
  grid: Grid | null,
  searches: usize,
  cost: f64,
  scratch: usize,
  output: Span<i32>,
  maxNodes: i32,
): Status {
  const forward = changetype<UpwardSearch>(searches);
  const backward = forward.offsetBy(hierarchy, 1);
  if (maxNodes <= forward.depth + backward.depth) return Status.NeedsScratch;
  let meetingDepth = forward.commonAncestorDepth(backward);
  while (meetingDepth > 0 && forward.costs[meetingDepth] + backward.costs[meetingDepth] != cost) meetingDepth--;
  const list = changetype<ArcList>(scratch);
  list.capacity = 2 * maxNodes;
  list.count = list.queued = 0;
  list.first = END_OF_LIST;
  addSearchArcs(hierarchy, list, backward, meetingDepth);
  addSearchArcs(hierarchy, list, forward, meetingDepth);

  // The arcs are unpacked breadth first, so that each level can be prefetched. Unpacking one adds one edge to the path.
  for (let done = 0, edgeCount = list.count; done < list.queued;) {
    const end = list.queued;
    edgeCount += end - done;
    if (edgeCount > max(hierarchy.vertexCount / VERTICES_PER_EDGE, FEW_EDGES)) return Status.OverBudget;
    if (edgeCount >= maxNodes) return Status.NeedsScratch;
    prefetch(hierarchy, list, list.queue.from(done), end - done, output);
    for (; done < end; done++) if (!unpackArc(hierarchy, list, list.at(list.queue[done]))) return Status.Stale;
  }
  hierarchy.work += (WORK_PER_STEP * list.count) / 2;
  return writePath(hierarchy, grid, list, forward.vertices[forward.depth], output);
}
