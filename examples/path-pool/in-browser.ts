// Starts the workers of a `PathPool` in a browser.

import type { StartWorker } from './pool.js';

export const startWorker: StartWorker = (onReply, onFailure) => {
  const worker = new Worker(new URL('./browser-worker.js', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }) => onReply(data);
  // The event has no message if the script could not be loaded.
  worker.onerror = ({ message }) => onFailure(new Error(message ?? 'A worker could not be started.'));
  return worker;
};
