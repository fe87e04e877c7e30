// Drives one path query in the kernel. assembly/path/grid/query/query.ts does all the steering.

import type { Block } from '../../runtime/arena.js';
import { Algorithm, QueryFlag, QueryReport, Status, kernel, runtime } from '../kernel.js';
import type { Workspace } from '../workspace.js';
import type { GridBlock } from './grid-block.js';
import type { Landmarks } from './landmarks.js';
import { overlayWordsFor, writeOverlay } from './overlay.js';
import { goalPositions, readPath, type Query } from './path.js';
import { squaredRadiusOn } from './points.js';
import type { GridPath } from './types.js';

const ALGORITHMS = {
  auto: Algorithm.Auto,
  astar: Algorithm.AStar,
  jps: Algorithm.JumpPoints,
  dijkstra: Algorithm.Dijkstra,
};

/** Returns a figure of the last step. */
function reported(figure: QueryReport): number {
  return runtime.doubles[runtime.window + figure];
}

/** A query that has been set up in a workspace. Its results are in `cost` and `path` once a step returns `Found`. */
export class KernelQuery {
  cost = Infinity;
  /** It is set only with `QueryFlag.Points`. */
  path: GridPath | undefined = undefined;
  /** An estimate of the time of the steps so far, in the unit of `Hierarchy.work`. */
  work = 0;
  private expansions = 0;
  private readonly query: Query;
  readonly landmarks: Landmarks | undefined;
  private readonly workspace: Workspace;
  private readonly flags: number;

  /** `map` is that of the unit. `flags` may have `QueryFlag.Points` and `QueryFlag.FollowsEdits`. */
  constructor(query: Query, map: GridBlock, landmarks: Landmarks | undefined, workspace: Workspace, flags: number) {
    const { from, options } = query;
    if (options.nearest) flags |= QueryFlag.Nearest;
    if (options.smooth) flags |= QueryFlag.Smooth;
    if (options.shape.isBody) flags |= QueryFlag.Body;
    if (workspace.isSparse) flags |= QueryFlag.Sparse;
    this.query = query;
    this.landmarks = landmarks;
    this.workspace = workspace;
    this.flags = flags;

    const goals = goalPositions(query.goals, options, map);
    const overlayWords = overlayWordsFor(options, +options.leaveWall, map);
    workspace.start([map], map.cells, 1, Infinity, kernel.queryBytesFor(goals.length, overlayWords));
    const { address } = workspace.search;
    const within = squaredRadiusOn(map, options.within);
    const algorithm = ALGORITHMS[options.algorithm];
    runtime.writeWords(
      kernel.beginQuery(address, from, goals.length, within, options.maxCost, algorithm, flags),
      goals,
    );
    if (overlayWords > 0) writeOverlay(kernel.overlayOf(address), options, options.leaveWall ? [from] : [], map);
  }

  /**
   * Continues the query for up to `count` expansions, and returns `Found`, `NoPath` or `Paused`. No goal scan gets more
   * effort than `maxEffort`. `hasEdits` says whether the map has changed since the last step that did not throw.
   */
  step(map: GridBlock, count: number, maxEffort: number, hasEdits: boolean): Status {
    const { workspace, landmarks, expansions } = this;
    const blocks: Block[] = landmarks ? [map, landmarks] : [map];
    let status: Status;
    do {
      workspace.locate(blocks);
      const { search, nodes, scratch } = workspace;
      status = kernel.stepQuery(
        search.address,
        map.address,
        landmarks?.address ?? 0,
        nodes.address,
        scratch.address,
        scratch.bytes / 4,
        expansions + count,
        maxEffort,
        +hasEdits,
      );
      hasEdits = false;
      this.expansions = reported(QueryReport.Expansions);
      if (status === Status.NeedsScratch) workspace.reserveScratch(blocks, reported(QueryReport.NeededWords));
    } while (status === Status.NeedsScratch || workspace.growFor(status));
    this.work = reported(QueryReport.Work);
    if (status === Status.Found) this.read(map);
    return status;
  }

  private read(map: GridBlock): void {
    this.cost = reported(QueryReport.Cost);
    if ((this.flags & QueryFlag.Points) === 0) return;
    this.path = readPath(this.query, map, {
      cost: this.cost,
      points: this.workspace.scratch.address,
      pointCount: reported(QueryReport.PointCount) | 0,
      waypointCount: reported(QueryReport.WaypointCount) | 0,
      reached: reported(QueryReport.HasReachedGoal) === 1,
      expanded: this.expansions,
    });
  }
}
