/**
 * This entry point finds cheapest paths in worlds of tiles that have rules and keep changing.
 *
 * @module keyheap/tiles
 */

export { walkingMoves } from './moves.js';
export { TileWorld } from './tile-world.js';
export type {
  CostLayer,
  Move,
  Rules,
  Tile,
  TilePath,
  TilePathOptions,
  TileReach,
  TileReachOptions,
  TileSearch,
  Walker,
  WalkingOptions,
} from './types.js';
