// The program of a worker on Node.

import { parentPort } from 'node:worker_threads';
import { serve } from './serve.js';

const handle = serve((reply, transfer) => parentPort!.postMessage(reply, transfer));
parentPort!.on('message', handle);
