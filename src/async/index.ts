/// <reference lib="es2022" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />

export { QueueClosedError } from '../common/errors.js';
export { AsyncPriorityMap } from './async-priority-map.js';
export { DelayQueue } from './delay-queue.js';
export type { Wait } from './wait.js';
