// The entry point of the Wasm binary behind keyheap/tiles. The classes that it calls state the preconditions.

import { Heap } from '../heap/heap';
import { Status } from '../search';
import { WINDOW } from '../window';
import { Cell } from './directory';
import { Bundle } from './estimate';
import { Nodes, Table } from './nodes';
import { Step, lengthOf, measure, straighten, trace } from './path';
import { Mode, Query } from './query';
import { Revisions } from './revisions';
import { Rules } from './rules';
import { EXPANSIONS_PER_TURN } from './search-loop';
import { SHEET_BYTES, TileMap } from './tile-map';
import { View } from './view';

export { arenaStart } from '../memory';
export { WINDOW, WINDOW_BYTES } from '../window';
export { run } from './search-loop';

// Maps.

/** Sets every tile to 0. A value takes 1 byte or 8. */
export function initMap(map: TileMap, bytes: usize, valueBytes: u32): void {
  map.bytes = bytes;
  map.init(valueBytes);
}

/** Returns the size that a map needs for this many more slots, sheets and pages. */
export function mapBytesFor(map: TileMap, slots: i32, sheets: f64, pages: f64): f64 {
  return map.bytesFor(slots, sheets * SHEET_BYTES + pages * map.pageBytes);
}

export function freeBytesOf(map: TileMap): f64 {
  return map.freeBytes;
}

/** The number of sheets with a tile other than 0. */
export function sheetCountOf(map: TileMap): i32 {
  return map.count;
}

/** Precondition: the block has been resized to `bytes`, which is at least what `mapBytesFor` gave for these slots. */
export function growMap(map: TileMap, bytes: usize, slots: i32): void {
  map.bytes = bytes;
  map.makeRoom(slots, 0);
}

export function getTile(map: TileMap, x: i32, y: i32, z: i32): f64 {
  return map.get(x, y, z);
}

/** Returns false, and changes nothing, if the map lacks room for a slot, a sheet and a page. */
export function setTile(map: TileMap, x: i32, y: i32, z: i32, value: f64): bool {
  if (!map.makeRoom(1, SHEET_BYTES + map.pageBytes)) return false;
  map.set(x, y, z, value);
  return true;
}

export function setRectangle(
  map: TileMap,
  x: i32,
  y: i32,
  z: i32,
  width: i32,
  height: i32,
  source: usize,
  value: u8,
): void {
  map.setRectangle(x, y, x + width, y + height, z, source, value);
}

export function touch(revisions: Revisions, x: i32, y: i32, z: i32, width: i32, height: i32, depth: i32): void {
  revisions.touch(x, y, z, width, height, depth);
}

// Rules.

export function rulesBytesFor(moveCount: i32, conditionCount: i32): f64 {
  return <f64>Rules.bytesFor(moveCount, conditionCount);
}

export function initRules(rules: Rules, moveCount: i32, turnCost: f64, commonCost: f64, isHex: bool): void {
  rules.init(moveCount, turnCost, commonCost, isHex);
}

export function addOpenKind(rules: Rules, kind: i32, cost: f64): void {
  rules.costs[kind] = cost;
  rules.addKind(kind, false);
}

export function addSolidKind(rules: Rules, kind: i32): void {
  rules.addKind(kind, true);
}

export function setMove(rules: Rules, index: i32, x: i32, y: i32, z: i32, length: f64, heading: i32, bit: i32): void {
  rules.setMove(index, x, y, z, length, heading, bit);
}

export function findFutileMoves(rules: Rules, hasOneCost: bool): void {
  rules.findFutileMoves(hasOneCost);
}

/** `low` and `high` have a bit for each of the first 32 moves that needs the condition, and for each of the others. */
export function addCondition(rules: Rules, x: i32, y: i32, z: i32, isSolid: bool, low: u32, high: u32): void {
  rules.addCondition(x, y, z, isSolid, (<u64>low) | ((<u64>high) << 32));
}

/** Sets a face, and drops all later ones. x, y and z are counted in `unit`, which is what a move costs at least. */
export function setFace(rules: Rules, index: i32, x: f64, y: f64, z: f64, unit: f64): void {
  rules.faces.set(index, x * unit, y * unit, z * unit);
  rules.faces.negligible = unit / 1024;
}

// Searches. A routine that returns NeedsHeap, NeedsNodes or NeedsPages is to be called again, once that has grown.

/** Tells a search where its blocks lie, and returns the address at which the caller lists those of the layers. */
export function bind(
  query: Query,
  nodes: Nodes,
  nodesBytes: usize,
  view: View,
  viewBytes: usize,
  rules: Rules,
  kinds: TileMap,
  steps: TileMap,
  revisions: Revisions,
  layerCount: i32,
): usize {
  query.nodes = nodes;
  nodes.bytes = nodesBytes;
  view.bytes = viewBytes;
  view.rules = rules;
  view.kinds = kinds;
  view.steps = steps;
  view.revisions = revisions;
  view.layerCount = layerCount;
  return changetype<usize>(view.layers);
}

export function beginView(view: View, keepsPages: bool): void {
  view.begin(keepsPages);
}

/** Closes a tile in this view. Precondition: the view has no moves yet, and no later search keeps its pages. */
export function avoid(view: View, x: i32, y: i32, z: i32): Status {
  if (!view.hasRoom()) return Status.NeedsPages;
  view.pageOf(x, y, z).open &= ~Cell.boardOf(x, y);
  return Status.Done;
}

export function queryBytesFor(goalCount: i32, capacity: i32): f64 {
  return <f64>Query.heapAtFor(goalCount) + <f64>Heap.bytesFor(capacity, 0);
}

/** Starts a search, and returns the address at which the caller lists the goals. `aim` must follow. */
export function beginQuery(
  query: Query,
  mode: Mode,
  goalCount: i32,
  capacity: i32,
  bucketWidth: f64,
  maxCost: f64,
  maxTotal: f64,
): usize {
  query.begin(Query.heapAtFor(goalCount), capacity, maxCost);
  query.ring.init(bucketWidth);
  query.nodes.clear();
  query.mode = mode;
  query.maxTotal = maxTotal;
  query.closest = Infinity;
  query.listed = query.entrance = query.flood.credit = 0;
  query.flood.radius = -1;
  query.nextTurn = EXPANSIONS_PER_TURN;
  query.goals.count = goalCount;
  return changetype<usize>(query.goals.at(0));
}

/** Works out the targets. `within` is a squared distance. The window holds the bundles of portals. */
export function aim(
  query: Query,
  rules: Rules,
  within: f64,
  bundleCount: i32,
  hasStairs: bool,
  isCanonical: bool,
): void {
  query.isCanonical = isCanonical;
  query.estimate.turnCost = hasStairs ? 0 : rules.turnCost;
  query.maxTie = query.mode == Mode.Range ? 0 : rules.faces.negligible;
  query.goals.within = within;
  query.goals.isHex = rules.isHex;
  query.goals.extent = query.goals.extentOf(within);
  query.estimate.init(query.goals, rules.faces);
  query.estimate.addPortals(changetype<Bundle>(WINDOW), bundleCount);
}

/** Precondition: the block has been resized to hold a heap of this capacity. */
export function growHeap(query: Query, capacity: i32): void {
  query.heap.grow(capacity, 0);
}

/** Adds a start or, after AtEntrance, the end of a link of this cost. */
export function enter(query: Query, view: View, x: i32, y: i32, z: i32, cost: f64): Status {
  if (!query.ring.hasRoom(1)) return Status.NeedsHeap;
  if (!query.nodes.hasRoom(Table.bytesFor(view.rules))) return Status.NeedsNodes;
  if (!view.hasRoom()) return Status.NeedsPages;
  query.enter(view, x, y, z, cost);
  return Status.Done;
}

/** After AtExit, floods the entrance of a link. */
export function floodTile(query: Query, view: View, x: i32, y: i32, z: i32): Status {
  if (!view.hasRoom()) return Status.NeedsPages;
  query.flood.add(view, view.pageOf(x, y, z), Cell.boardOf(x, y));
  return Status.Done;
}

export function expandedBy(query: Query): i32 {
  return query.expanded;
}

export function listedBy(query: Query): i32 {
  return query.listed;
}

/** The squared distance from the closest tile so far to a goal. */
export function closestOf(query: Query): f64 {
  return query.closest;
}

export function goalClosestTo(query: Query, x: i32, y: i32, z: i32): i32 {
  return query.goals.closestTo(x, y, z);
}

// Paths.

/** Returns the number of tiles on the path that the search has found, or 0 if it has none. */
export function pathLengthOf(query: Query): i32 {
  return query.end < 0 ? 0 : lengthOf(query.nodes, query.end);
}

/** The cost that the search has recorded for its path. */
export function foundCostOf(query: Query): f64 {
  return query.nodes.at(query.end).cost;
}

/** Writes the path of `count` tiles to a block that has space for twice as many. */
export function writePath(query: Query, view: View, path: Step, count: i32): Status {
  trace(view, query.nodes, query.end, path, count);
  if (view.rules.turnCost == 0) straighten(view, path, count);
  return view.hasRoom() ? Status.Done : Status.NeedsPages;
}

/** Gives each step of a path the cost that it has in a view. */
export function measurePath(view: View, path: Step, count: i32): Status {
  measure(view, path, count);
  return view.hasRoom() ? Status.Done : Status.NeedsPages;
}
