// How many copies of each class a program gets, and what two copies make of each other.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { ENTRY_POINTS, OTHER_NODES, PORTABLE_ENTRY_POINTS, exportsIn, nodesOf, run } from './support.js';

const app = inject('app');

/** For each export of an entry point, whether `import` and `require` give the same value. */
async function compareImportAndRequire(entry, node, ...flags) {
  const folder = PORTABLE_ENTRY_POINTS.includes(entry) ? app : inject('appWithPeers');
  const source = `
    const required = require('${entry}');
    import('${entry}').then((imported) => {
      const names = [...new Set([...Object.keys(imported), ...Object.keys(required)])];
      const compare = (name) => (!(name in imported && name in required) ? 'missing' : imported[name] === required[name] ? 'same' : 'copy');
      console.log(JSON.stringify(names.map(compare)));
    });`;
  return new Set(JSON.parse(await run(folder, node, ...flags, '--input-type=commonjs', '--eval', source)));
}

describe.each(ENTRY_POINTS)('%s', (entry) => {
  test.each([['this Node', process.execPath], ...OTHER_NODES])(
    'gives %s the same classes by import and by require',
    async (_, node) => {
      expect(await compareImportAndRequire(entry, node)).toEqual(new Set(['same']));
    },
  );

  test.each(nodesOf('22.11'))('gives %s two copies, as the manual says', async (_, node) => {
    expect(await compareImportAndRequire(entry, node)).toEqual(new Set(['copy']));
  });

  test('has the same exports in its CommonJS build', async () => {
    expect(await compareImportAndRequire(entry, process.execPath, '--no-experimental-require-module')).toEqual(
      new Set(['copy']),
    );
  });
});

describe('two copies of the package', () => {
  cpSync(join(app, 'node_modules/keyheap'), join(app, 'other/node_modules/keyheap'), { recursive: true });
  const [ours, theirs] = [exportsIn(app), exportsIn(join(app, 'other'))];

  test("match each other's errors, and no others", async () => {
    expect(theirs.QueueClosedError).not.toBe(ours.QueueClosedError);
    const queue = new theirs.AsyncPriorityMap();
    queue.close();
    const closed = await queue.take().catch((error) => error);
    const errors = [closed, new theirs.ConcurrentModificationError(), new Error(), null];
    expect(errors.map((error) => error instanceof ours.QueueClosedError)).toEqual([true, false, false, false]);
    expect(errors.map((error) => error instanceof ours.ConcurrentModificationError)).toEqual([
      false,
      true,
      false,
      false,
    ]);
  });

  test.each(['QueueClosedError', 'ConcurrentModificationError'])('have a %s that is tagged as any Error is', (name) => {
    const error = new ours[name]();
    expect(Object.prototype.toString.call(error)).toBe('[object Error]');
    expect(error).to.be.an('error');
  });

  test("refuse to merge each other's TopK, with a remedy that works", () => {
    const [best, other] = [new ours.TopK(1).add('a', 1), new theirs.TopK(1).add('b', 2)];
    expect(() => best.merge(other)).toThrow(/another copy of keyheap.*TopK\.fromJSON/);
    expect(best.merge(ours.TopK.fromJSON(other.toJSON())).result()).toEqual([['b', 2]]);
  });
});
