// Describes what keyheap stores in Redis.
//
// A run is the work that a call of topKAcross asks for, and that call is its caller. A shard is one piece of the input,
// and its winners are its best k items with their scores. A run consists of these jobs in one BullMQ queue:
//
//   run-NAME         The record of the run: a delayed job, whose NAME is a digest of the runId. BullMQ adds an id only
//                    once, so the first caller decides what the runId stands for. If the job ever falls due, the run
//                    was abandoned, and a worker removes it.
//   STEM-0, STEM-1…  One job per shard, which returns the shard's winners. STEM is a digest of the runId, the
//                    settings and all shards, so that no run can read another's winners.
//
// Adding, reading and removing a job are all idempotent, so a run may be interrupted at any point.

import type { RedisQueueBackend } from 'bullmq';
import type { ResolvedScoringOptions } from '../scoring/options.js';

/** Marks the jobs of keyheap, and the version of their data. */
export const FORMAT = 'keyheap/shards 1';

/** How many jobs are added or removed in one round trip. */
export const BATCH_SIZE = 250;

/**
 * New shards have a priority, so BullMQ keeps them in a sorted set and not in its list of waiting jobs. Removing one
 * then needs no search through the shards of other runs. A job without a priority, such as a retry, goes before them
 * all.
 */
export const NEW_SHARD_PRIORITY = 1;

/** The delay before a failed shard is tried again. It lets workers that start together take new shards first. */
export const RETRY_DELAY_MS = 50;

/**
 * This and the next two are results of `isFinished`. MISSING is also the `code` of an error about a job that is gone.
 */
export const MISSING = -1;
export const UNFINISHED = 0;
export const COMPLETED = 1;

/** The settings of the run's `TopK`. A `k` of null stands for Infinity, which JSON cannot hold. */
export type Settings = ResolvedScoringOptions & { k: number | null };

/** What is needed to work out the ids of all jobs of a run. */
export interface RunJobs {
  recordId: string;
  /** The start of the id of every shard job: STEM in the table above. */
  stem: string;
  /** The number of shards. */
  total: number;
}

/** The data of the job that records a run. */
export interface RecordData extends RunJobs {
  format: typeof FORMAT;
  runId: string;
  settings: Settings;
}

/**
 * The result of a finished run. It is stored as the `progress` of the record while the shards are being removed. It
 * names its run by `stem`, because a slow caller may write it to the record of a newer run with the same runId.
 */
export interface SavedAnswer {
  stem: string;
  /** The winners of the whole run, as `pack` returns them. */
  answer: unknown;
}

/** The data of the job that scores one shard. */
export interface ShardData {
  format: typeof FORMAT;
  recordId: string;
  settings: Settings;
  /** The user's shard, as `pack` returns it. */
  shard: unknown;
}

export type JobData = RecordData | ShardData;

/** The requests that keyheap makes of BullMQ, beside those of its `Queue`. */
export interface Backend extends Pick<
  RedisQueueBackend,
  'waitUntilReady' | 'close' | 'getCounts' | 'isFinished' | 'moveToDelayed' | 'remove' | 'updateProgress' | 'trimEvents'
> {
  getJobData(id: string): Promise<{ data: string } | undefined>;
}

/** Makes one round trip to Redis. A caller's version adds timeouts and retries, and a worker's does not. */
export type Send = <Reply>(request: (backend: Backend) => Promise<Reply>) => Promise<Reply>;

export function shardId({ stem }: RunJobs, index: number): string {
  return `${stem}-${index}`;
}

/** Picks this run's shards out of a list of job ids, and returns their indices. */
export function indicesAmong({ stem }: RunJobs, ids: string[]): number[] {
  return ids.filter((id) => id.startsWith(`${stem}-`)).map((id) => Number(id.slice(stem.length + 1)));
}

export function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, offset) => start + offset);
}
