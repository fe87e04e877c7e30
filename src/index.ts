/**
 * The main entry point has the three priority queues, and the selection of the best k scores.
 *
 * @module keyheap
 */

export { ConcurrentModificationError } from './support/errors.js';
export type { OrderOptions } from './support/options.js';
export { IndexedHeap, type IndexedHeapOptions, type Ranked } from './queues/indexed-heap.js';
export type { OrderedIterator } from './queues/ordered-iterator.js';
export { naturalOrder } from './queues/natural-order.js';
export { PriorityMap, type MapEntries, type MapOptions } from './queues/priority-map.js';
export { PriorityQueue, type QueueOptions } from './queues/priority-queue.js';
export { GroupedTopK } from './scoring/grouped-top-k.js';
export type { ScoringOptions, TopKOptions } from './scoring/options.js';
export { TopK } from './scoring/streaming-top-k.js';
export { topK, topKBy, type TopKResult } from './scoring/top-k.js';
export { topKRows, type TopKRowsResult } from './scoring/top-k-rows.js';
