// What the first call costs: decoding, compiling and instantiating a binary, and running it cold.

import { IndexedHeap, PriorityMap, topK } from 'keyheap';
import { Grid } from 'keyheap/path';
import { SharedPriorityMap } from 'keyheap/shared';
import { each, type Case } from '../harness/case.js';

const FIRST_USES: Record<string, () => number> = {
  IndexedHeap: () => new IndexedHeap().set(1, 1).pop()!,
  PriorityMap: () => new PriorityMap<string>().set('a', 1).pop()![1],
  topK: () => topK([0, 1], 1).scores[0],
  Grid: () => new Grid(2, 2).findPath({ x: 0, y: 0 }, { x: 1, y: 0 })!.cost,
  SharedPriorityMap: () => new SharedPriorityMap<string>().set('a', 1).pop()![1],
};

export const cases: Case[] = [
  {
    table: 'First use',
    name: 'a new process',
    unit: 'ms',
    isOneShot: true,
    isHeadline: true,
    contenders: each(FIRST_USES, (run) => ({ units: 1, run })),
  },
];
