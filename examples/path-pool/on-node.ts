// Starts the workers of a `PathPool` on Node.

import { Worker } from 'node:worker_threads';
import type { StartWorker } from './pool.js';

export const startWorker: StartWorker = (onReply, onFailure) =>
  new Worker(new URL('node-worker.js', import.meta.url)).on('message', onReply).on('error', onFailure);
