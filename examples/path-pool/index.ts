// Finds paths on a pool of workers while the grid changes.
// Usage: node build/examples/path-pool/index.js [workers]

import { crossClosingWall } from './closing-wall.js';
import { startWorker } from './on-node.js';

for (const line of await crossClosingWall(Number(process.argv[2] ?? 2), startWorker)) console.log(line);
