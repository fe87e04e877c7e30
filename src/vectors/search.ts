// Runs searches in the kernel, a batch of queries at a time. None of the user's code runs here.

import type { NumberArray } from '../support/numbers.js';
import { Block } from '../runtime/arena.js';
import { selectionLimitFor } from '../runtime/capacity.js';
import type { AllowedRows } from './allowed-rows.js';
import { Metric, kernel, runtime, type BatchAddress } from './kernel.js';
import { readNeighbours, type Neighbours } from './neighbours.js';
import type { Table } from './table.js';

/** A batch has at most this many queries, so that their codes stay in the cache. */
const MAX_BATCH_QUERIES = 64;
/** A batch stops taking further queries once it needs this much memory. */
const MAX_BATCH_BYTES = 2 ** 22;
/**
 * A threshold usually leaves few matches, even if k is Infinity. So such a search first makes room for only this many
 * results, and is repeated with the full k for the queries that fill that room.
 */
const FIRST_PASS_K = 1024;

export interface Query {
  vector: NumberArray;
  /** The rows that it may not return, in rising order. */
  excluded?: Int32Array;
}

/** The settings that all the queries of one call share. */
export interface SearchRequest {
  k: number;
  /** The worst score to accept, or `undefined` to accept any. */
  threshold: number | undefined;
  allowed: AllowedRows;
}

/**
 * Returns the best `k` rows for each query. This `k` overrides that of the request. Precondition: there is at least one
 * query, and `k` is from 1 to the number of allowed rows.
 */
function searchInBatches<K>(table: Table<K>, queries: Query[], k: number, request: SearchRequest): Neighbours<K>[] {
  const { dimensions, rows, segments, size } = table;
  const { count: allowedCount, listed, masks } = request.allowed;
  const threshold = request.threshold ?? (table.metric === Metric.Euclidean ? Infinity : -Infinity);
  // The kernel also keeps rows that tie with the k-th best. At most k of them can end up among the results.
  const tieCount = Math.min(k, allowedCount - k);
  const tieLimit = selectionLimitFor(tieCount);
  const maxByMemory = Math.ceil(MAX_BATCH_BYTES / kernel.batchBytesFor(dimensions, k, tieLimit, 1));
  const perBatch = Math.min(queries.length, MAX_BATCH_QUERIES, maxByMemory);
  const batchBytes = kernel.batchBytesFor(dimensions, k, tieLimit, perBatch);
  const allowedData = listed ?? masks;
  const allowedBytes = 16 * Math.ceil((allowedData?.byteLength ?? 0) / 16);
  // One temporary block holds the batch, the list or the masks of the allowed rows, and each query's excluded rows.
  const block = new Block<BatchAddress>();
  try {
    const results: Neighbours<K>[] = [];
    while (results.length < queries.length) {
      const some = queries.slice(results.length, results.length + perBatch);
      const count = some.length;
      const excludedCount = some.reduce((sum, { excluded }) => sum + (excluded?.length ?? 0), 0);
      runtime.resize(block, batchBytes + allowedBytes + 16 * Math.ceil(excludedCount / 4));
      runtime.locateAll([rows, segments, block]);
      const batch = block.address;
      const allowedAt = allowedData ? block.offset + batchBytes : 0;
      if (allowedData) runtime.write(allowedAt, allowedData);
      let excludedAt = block.offset + batchBytes + allowedBytes;
      kernel.initBatch(batch, dimensions, k, tieLimit, count);
      for (let index = 0; index < count; index++) {
        const { vector, excluded } = some[index];
        runtime.floats.set(vector, kernel.queryFloatsOf(batch, index, dimensions) >>> 2);
        kernel.initQuery(batch, index, rows.address, k, tieCount, tieLimit, threshold);
        if (excluded) {
          runtime.words.set(excluded, excludedAt / 4);
          kernel.excludeRows(batch, index, excludedAt, excluded.length);
          excludedAt += excluded.byteLength;
        }
        if (listed) kernel.scoreRows(batch, index, rows.address, allowedAt, listed.length);
      }
      const callCount = listed ? 0 : kernel.scanCallCount(rows.address, size);
      for (let call = 0; call < callCount; call++) {
        kernel.scanSegment(batch, rows.address, segments.address, size, allowedAt, call);
      }
      for (let index = 0; index < count; index++) results.push(readNeighbours(table, batch, index));
    }
    return results;
  } finally {
    runtime.release(block);
  }
}

/** Returns the nearest neighbours of each query. Precondition: the queries have been validated. */
export function search<K>(table: Table<K>, queries: Query[], request: SearchRequest): Neighbours<K>[] {
  const k = Math.min(request.k, request.allowed.count);
  if (k === 0 || queries.length === 0) return queries.map(() => []);
  if (request.threshold === undefined || k <= FIRST_PASS_K) return searchInBatches(table, queries, k, request);
  const results = searchInBatches(table, queries, FIRST_PASS_K, request);
  const isFull = (index: number): boolean => results[index].length === FIRST_PASS_K;
  const unfinished = queries.filter((_, index) => isFull(index));
  if (unfinished.length === 0) return results;
  const secondPass = searchInBatches(table, unfinished, k, request).values();
  return results.map((result, index) => (isFull(index) ? secondPass.next().value! : result));
}
