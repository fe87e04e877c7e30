// The manual's two ways to use keyheap on Deno, each followed as it is written.

import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { PORTABLE_ENTRY_POINTS, blockOf, run, tool } from './support.js';

/** Deno refuses an `@ts-expect-error` that has no error, so this fails where a type is `any`. */
const MAIN = `
  import { PriorityMap, topK } from 'keyheap';
  import { DelayQueue } from 'keyheap/async';
  import { Grid } from 'keyheap/path';
  import { SharedPriorityMap } from 'keyheap/shared';
  import { TileWorld } from 'keyheap/tiles';
  import { VectorMap } from 'keyheap/vectors';
  export function neverCalled() {
    // @ts-expect-error A key is a string.
    new PriorityMap<string>().keys().next().value?.toFixed();
    // @ts-expect-error A time is required.
    new DelayQueue().set('a', 1);
    // @ts-expect-error A point has two coordinates.
    new Grid(2, 2).findPath({ x: 0 }, { x: 1, y: 1 });
    // @ts-expect-error A priority is a number.
    new SharedPriorityMap().setPriority('a', 'b');
    // @ts-expect-error The shape is unknown.
    new TileWorld().walker({ costs: {}, moves: 'triangle' });
    // @ts-expect-error The metric is unknown.
    new VectorMap(2, { metric: 'taxi' });
  }
  console.log(topK([1, 3, 2], 1).indices[0]);`;

const WAYS = {
  async npm(folder) {
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', inject('tarball'));
  },
  async 'an import map'(folder) {
    cpSync(inject('tarball'), join(folder, 'keyheap-1.2.3.tgz'));
    writeFileSync(join(folder, 'deno.json'), blockOf('Deno', 'json'));
    expect(Object.keys(JSON.parse(blockOf('Deno', 'json')).imports)).toEqual(PORTABLE_ENTRY_POINTS);
    await run(folder, 'sh', '-ec', blockOf('Deno', 'sh'));
  },
};

describe.each(Object.keys(WAYS))('through %s', (way) => {
  test('deno check finds the types, and the program runs with no permissions', async () => {
    const folder = join(inject('outside'), `deno ${way}`);
    mkdirSync(folder);
    await WAYS[way](folder);
    writeFileSync(join(folder, 'main.ts'), MAIN);
    await run(folder, tool('deno'), 'check', 'main.ts');
    expect(await run(folder, tool('deno'), 'run', '--no-prompt', 'main.ts')).toBe('1');
  });
});
