// Loads the large and native packages of bench/heavy, whose installation is optional. It works only on Node.

import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT } from './paths.js';

const FOLDER = join(ROOT, 'bench/heavy');
const MANIFEST = join(FOLDER, 'package.json');

export const HEAVY_INSTALL =
  'Install the heavy packages: ONNXRUNTIME_NODE_INSTALL=skip CXXFLAGS=-march=native npm ci --prefix bench/heavy';

export const requireHeavy: (name: string) => unknown = createRequire(MANIFEST);

export function hasHeavyPackages(): boolean {
  const { dependencies } = JSON.parse(readFileSync(MANIFEST, 'utf8')) as { dependencies: Record<string, string> };
  return Object.keys(dependencies).every((name) => existsSync(join(FOLDER, 'node_modules', name)));
}
