import { expectTypeOf } from 'expect-type';
import { TopK, topK, topKBy } from 'keyheap';
import { AsyncPriorityMap, DelayQueue, type DueTime, type Wait } from 'keyheap/async';
import { Graph, Grid, type GridPath, type Search } from 'keyheap/path';
import { SharedPriorityMap, type SharedHandle } from 'keyheap/shared';

expectTypeOf(topK([1], 1, { nan: 'skip' }).indices).toExtend<Uint32Array>();
expectTypeOf(topKBy(['a'], 1, (word) => word.length)).toEqualTypeOf<string[]>();
expectTypeOf(new TopK<string>(1).result()).toEqualTypeOf<[item: string, score: number][]>();

declare const wait: Wait;
expectTypeOf(new AsyncPriorityMap<string, Date>({ priority: (date) => +date }).take(wait)).toEqualTypeOf<
  Promise<[string, Date]>
>();
expectTypeOf(new DelayQueue<string, number>().set('a', 1, { at: new Date() }).poll()).toEqualTypeOf<
  [string, number] | undefined
>();

const grid = Grid.from(['.#'], { cost: (cell) => (cell === '#' ? Infinity : 1) });
expectTypeOf(grid.findPath({ x: 0, y: 0 }, [{ x: 1, y: 0 }])).toEqualTypeOf<GridPath | undefined>();
expectTypeOf(grid.startSearch({ x: 0, y: 0 }, { x: 1, y: 0 }, { onEdit: 'continue' })).toEqualTypeOf<Search>();
expectTypeOf(grid.liveFlowField({ x: 0, y: 0 }, { goalCosts: [1] })).toExtend<Disposable>();
expectTypeOf(Graph.parseDimacs('').distances([0])).toExtend<Float64Array>();

declare const handle: SharedHandle;
expectTypeOf(SharedPriorityMap.attach<string, Uint8Array>(handle).pop()).toEqualTypeOf<
  [string, Uint8Array] | undefined
>();

// @ts-expect-error: an object cannot be shared
new SharedPriorityMap<string, Date>();
// @ts-expect-error: a time is needed
new DelayQueue<string, number>().set('a', 1);
// @ts-expect-error: only one time may be given
new DelayQueue<string, number>().set('a', 1, { delay: 5, at: 5 });
// @ts-expect-error: only one time may be given
new DelayQueue<string, number>().improve('a', 1, { delay: 5, at: new Date() });

declare const when: DueTime;
new DelayQueue<string, number>().set('a', 1, when).set('b', 1, { delay: 5, at: undefined });
expectTypeOf('delay' in when ? when.delay : when.at).toEqualTypeOf<number | Date>();
