// Each row of docs/migrating.md, against the library that it names. Java's are in platforms/java.package.test.ts.

import FlatQueue from 'flatqueue';
import { Heap } from 'heap-js';
import PF from 'pathfinding';
import TinyQueue from 'tinyqueue';
import { describe, expect, test } from 'vitest';
import { IndexedHeap, PriorityQueue, naturalOrder, topKBy } from '../../src/index.js';
import { Grid } from '../../src/path/index.js';
import { range, seededRandom } from '../support/properties.js';

const ITEMS = range(40).map((n) => (n * 17) % 40);
const compare = (a, b) => a - b;
const popAll = (queue) => ITEMS.map(() => queue.pop());

describe('tinyqueue', () => {
  test.each([{ compare }, { priority: (item) => item }])(
    'the constructor, push, pop, peek and length, with %o',
    (options) => {
      const [theirs, ours] = [new TinyQueue([...ITEMS], compare), new PriorityQueue(ITEMS, options)];
      for (const queue of [theirs, ours]) queue.push(-1);
      expect([ours.size, ours.peek(), popAll(ours)]).toEqual([theirs.length, theirs.peek(), popAll(theirs)]);
    },
  );

  test('strings need naturalOrder', () => {
    const words = ITEMS.map(String);
    expect(popAll(new PriorityQueue(words, { compare: naturalOrder }))).toEqual(popAll(new TinyQueue([...words])));
  });
});

test('flatqueue: push, peekValue, length and shrink', () => {
  const [theirs, queue, heap] = [new FlatQueue(), new PriorityQueue(), new IndexedHeap()];
  ITEMS.forEach((priority, id) => [theirs.push(id, priority), queue.push(id, priority), heap.set(id, priority)]);
  for (const each of [theirs, queue, heap]) each.pop();
  theirs.shrink();
  heap.trim();
  expect(heap.capacity).toBe(theirs.ids.length);
  const expected = [theirs.peekValue(), theirs.length, popAll(theirs)];
  for (const ours of [queue, heap]) expect([ours.peekPriority(), ours.size, popAll(ours)]).toEqual(expected);
});

describe('heap-js', () => {
  function pair(theirCompare = compare, options = { compare }) {
    const theirs = new Heap(theirCompare);
    theirs.init(ITEMS);
    return [theirs, new PriorityQueue(ITEMS, options)];
  }

  test.each([
    ['size', (heap) => heap.size(), (queue) => queue.size],
    ['contains', (heap) => [heap.contains(3), heap.contains(99)], (queue) => [queue.has(3), queue.has(99)]],
    ['remove', (heap) => heap.remove(3), (queue) => queue.delete(3)],
    ['push', (heap) => void heap.push(50, -1, 7.5), (queue) => void queue.pushAll([50, -1, 7.5])],
    ['push of one', (heap) => void heap.push(50), (queue) => void queue.push(50, 50, 51)],
    ['addAll', (heap) => void heap.addAll([50, -1]), (queue) => void queue.pushAll([50, -1])],
    ['pushpop', (heap) => [heap.pushpop(-1), heap.pushpop(9.5)], (queue) => [queue.pushPop(-1), queue.pushPop(9.5)]],
    ['replace', (heap) => heap.replace(-1), (queue) => queue.replace(-1)],
    ['for … of', (heap) => [...heap], (queue) => [...queue.drain()]],
  ])('%s', (_, useTheirs, useOurs) => {
    const [theirs, ours] = pair();
    expect([useOurs(ours), popAll(ours)]).toEqual([useTheirs(theirs), popAll(theirs)]);
  });

  test('maxComparator', () => {
    const [theirs, ours] = pair(Heap.maxComparator, { order: 'max' });
    expect(popAll(ours)).toEqual(popAll(theirs));
  });

  test.each([
    [5, 5],
    [0, undefined],
  ])('a limit of %i', (limit, maxSize) => {
    const theirs = new Heap(compare);
    theirs.limit = limit;
    theirs.addAll(ITEMS);
    expect([...new PriorityQueue(ITEMS, { maxSize })]).toEqual(range(theirs.size()));
  });

  test('nlargest and nsmallest', () => {
    const ours = [{ order: 'min' }, {}].map((options) => topKBy(ITEMS, 3, (item) => item, options).sort(compare));
    expect(ours).toEqual([Heap.nlargest(3, ITEMS).sort(compare), Heap.nsmallest(3, ITEMS).sort(compare)]);
  });
});

describe('PathFinding.js', () => {
  const cost = (cell) => (cell ? Infinity : 1);
  const lengthOf = (points) => (points.length > 0 ? PF.Util.pathLength(points) : undefined);

  test.each([
    [undefined, 'never'],
    ['Never', 'never'],
    ['OnlyWhenNoObstacles', undefined],
    ['IfAtMostOneObstacle', 'one-corner'],
    ['Always', 'always'],
  ])('the rule %s, edits, a start on a wall and no path', (movement, diagonal) => {
    const random = seededRandom(1);
    const matrix = range(9).map(() => range(12).map(() => +(random() < 0.35)));
    const [theirs, ours] = [new PF.Grid(matrix), Grid.from(matrix, { cost, diagonal })];
    theirs.setWalkableAt(5, 5, false);
    ours.setCost(5, 5, Infinity);
    const finder = new PF.AStarFinder({ diagonalMovement: PF.DiagonalMovement[movement] });
    for (const [x, y, toX, toY] of range(200).map(() => [12, 9, 12, 9].map((side) => Math.floor(random() * side)))) {
      const path = ours.findPath({ x, y }, { x: toX, y: toY }, { leaveWall: true });
      expect(path?.cost.toFixed(9)).toBe(lengthOf(finder.findPath(x, y, toX, toY, theirs.clone()))?.toFixed(9));
    }
  });

  test('smoothenPath', () => {
    const path = new PF.AStarFinder({ diagonalMovement: PF.DiagonalMovement.Always }).findPath(
      0,
      0,
      8,
      3,
      new PF.Grid(9, 4),
    );
    const { waypoints } = new Grid(9, 4).findPath({ x: 0, y: 0 }, { x: 8, y: 3 }, { smooth: true });
    expect(waypoints.map(({ x, y }) => [x, y])).toEqual(PF.Util.smoothenPath(new PF.Grid(9, 4), path));
  });
});
