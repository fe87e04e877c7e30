import { expectTypeOf } from 'expect-type';
import { IndexedHeap, PriorityMap, PriorityQueue, naturalOrder, type MapOptions, type OrderedIterator } from 'keyheap';

interface Job {
  due: number;
}
declare const jobs: Job[];
const compare = (a: Job, b: Job) => a.due - b.due;

expectTypeOf(new PriorityMap([['a', 1]])).toEqualTypeOf<PriorityMap<string, number, number>>();
expectTypeOf(new PriorityMap([['a', jobs[0]]], { priority: (job) => job.due })).toEqualTypeOf<
  PriorityMap<string, Job>
>();
expectTypeOf(new PriorityMap<string, Job>({ priority: (job) => job.due }).pop()).toEqualTypeOf<
  [string, Job] | undefined
>();
expectTypeOf(
  new PriorityMap([['a', 1]], { priority: (_, key) => key, compare: naturalOrder }).peekPriority(),
).toEqualTypeOf<string | undefined>();
expectTypeOf(new PriorityMap<string, Job>({ compare }).get('a')).toEqualTypeOf<Job | undefined>();
expectTypeOf(new PriorityMap<string, string>({ compare: (a, b) => b - a }).keys()).toEqualTypeOf<
  OrderedIterator<string>
>();
expectTypeOf(
  new PriorityMap<string, Job, Date>({ compare: (a, b) => a.getTime() - b.getTime() }).priorityOf('a'),
).toEqualTypeOf<Date | undefined>();
expectTypeOf(new PriorityMap({} as MapOptions<string, Job, bigint>)).toEqualTypeOf<PriorityMap<string, Job, bigint>>();
expectTypeOf(PriorityMap.fromJSON<string, Job>({}, { priority: (job) => job.due })).toEqualTypeOf<
  PriorityMap<string, Job>
>();
expectTypeOf(new PriorityMap([['a', 'x']], { compare: (a, b) => a.localeCompare(b) })).toEqualTypeOf<
  PriorityMap<string, string, string>
>();
expectTypeOf(
  new PriorityMap([['a', jobs[0]]], { compare: (a, b) => a.due - b.due }).between(jobs[0], jobs[1]),
).toEqualTypeOf<[string, Job][]>();
expectTypeOf(new PriorityMap([['a', 'x', 1n]], { compare: naturalOrder }).get('a')).toEqualTypeOf<string | undefined>();
expectTypeOf(new PriorityMap<string, string>({ compare: new Intl.Collator().compare }).get('a')).toEqualTypeOf<
  string | undefined
>();
expectTypeOf(
  new PriorityMap<string, string>([['a', 'b']], { compare: new Intl.Collator().compare }).get('a'),
).toEqualTypeOf<string | undefined>();
expectTypeOf(PriorityMap.fromJSON<string, string>({}, { compare: new Intl.Collator().compare }).get('a')).toEqualTypeOf<
  string | undefined
>();
export const makeMap = <K, T>(order: (a: T, b: T) => number) => new PriorityMap<K, T>({ compare: order });
export const map: Map<string, Job> = new PriorityMap<string, Job>();
export const readonlyMap: ReadonlyMap<string, number> = new PriorityMap<string>();

expectTypeOf(new PriorityQueue([1, 2])).toEqualTypeOf<PriorityQueue<number>>();
expectTypeOf(new PriorityQueue<Job>({ compare }).pop()).toEqualTypeOf<Job | undefined>();
expectTypeOf(new PriorityQueue<Job>({ compare: (a, b) => a.due - b.due }).pop()).toEqualTypeOf<Job | undefined>();
expectTypeOf(new PriorityQueue<string>({ compare: (a, b) => a.localeCompare(b) }).pop()).toEqualTypeOf<
  string | undefined
>();
expectTypeOf(new PriorityQueue({ compare })).toEqualTypeOf<PriorityQueue<Job, Job>>();
expectTypeOf(new PriorityQueue(jobs, { compare: (a, b) => a.due - b.due })).toEqualTypeOf<PriorityQueue<Job, Job>>();
expectTypeOf(new PriorityQueue<Job>(jobs, { compare: (a, b) => a.due - b.due }).pop()).toEqualTypeOf<Job | undefined>();
expectTypeOf(new PriorityQueue(['a'], { compare: naturalOrder }).peekPriority()).toEqualTypeOf<string | undefined>();
expectTypeOf(new PriorityQueue({ priority: (job: Job) => job.due })).toEqualTypeOf<PriorityQueue<Job>>();
expectTypeOf(
  new PriorityQueue(jobs, { priority: (job) => `${job.due}`, compare: (a, b) => a.localeCompare(b) }),
).toEqualTypeOf<PriorityQueue<Job, string>>();
export class JobQueue extends PriorityQueue<Job> {}

expectTypeOf([...new IndexedHeap()]).toEqualTypeOf<[id: number, priority: number][]>();
{
  using heap = new IndexedHeap();
  expectTypeOf(heap.pop()).toEqualTypeOf<number | undefined>();
}

// @ts-expect-error: there is no such order
new PriorityMap({ order: 'up' });
// @ts-expect-error: a comparator goes in the options
new PriorityQueue<Job>(compare);
// @ts-expect-error: a comparator returns a number
new PriorityQueue<number>({ compare: (a, b) => a > b });
// @ts-expect-error: the priority is of the wrong type
new PriorityMap<string, Job>().set('a', jobs[0], 'soon');
