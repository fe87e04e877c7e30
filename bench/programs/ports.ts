// What a user would change in each published package to move it over, as docs/migrating.md says.

/** Text that must occur exactly once, and what takes its place. */
export type Edit = [find: string, replace: string];

export interface Program {
  /** The module that uses a queue, under bench/node_modules. */
  file: string;
  exportName: string;
  /** The edits of each port, by the name of its contender. */
  ports: Record<string, Edit[]>;
}

interface TinyQueueUse {
  /** The name under which it imports tinyqueue. */
  className: string;
  items: string;
  compare: string;
  /** The options that give the same order without `compare`. */
  byPriority: string;
  /** The condition in which it reads the queue's `length`. */
  lengthTest?: string;
}

function fromTinyQueue({ className, items, compare, byPriority, lengthTest }: TinyQueueUse): Program['ports'] {
  const withOptions = (options: string): Edit[] => [
    [`import ${className} from 'tinyqueue';`, `import { PriorityQueue } from 'keyheap';`],
    [`new ${className}(${items}, ${compare})`, `new PriorityQueue(${items}, { ${options} })`],
    ...(lengthTest ? [[lengthTest, lengthTest.replace('.length', '.size')] satisfies Edit] : []),
  ];
  return { priority: withOptions(byPriority), compare: withOptions(`compare: ${compare}`) };
}

const NEAREST_FIRST = { compare: 'compareDist', byPriority: 'priority: (item) => item.dist' };

/** Each call of ngraph.path's own heap becomes one call of ours. */
function fromNodeHeap(className: string, set: (state: string) => string, pop: string): Edit[] {
  return [
    [`import NodeHeap from './NodeHeap.js';`, `import { ${className} } from 'keyheap';`],
    [
      'new NodeHeap({\n      compare: defaultSettings.compareFScore,\n      setNodeId: defaultSettings.setHeapIndex\n    })',
      `new ${className}()`,
    ],
    ['openSet.push(startNode)', set('startNode')],
    ['openSet.push(otherSearchState)', set('otherSearchState')],
    ['openSet.updateItem(otherSearchState.heapIndex)', set('otherSearchState')],
    ['openSet.length', 'openSet.size'],
    ['openSet.pop()', pop],
  ];
}

export const PROGRAMS: Record<string, Program> = {
  'rbush-knn': {
    file: 'rbush-knn/index.js',
    exportName: 'default',
    ports: fromTinyQueue({ ...NEAREST_FIRST, className: 'Queue', items: 'undefined', lengthTest: 'queue.length &&' }),
  },
  geokdbush: {
    file: 'geokdbush/index.js',
    exportName: 'around',
    ports: fromTinyQueue({ ...NEAREST_FIRST, className: 'TinyQueue', items: '[]' }),
  },
  concaveman: {
    file: 'concaveman/index.js',
    exportName: 'default',
    ports: fromTinyQueue({ ...NEAREST_FIRST, className: 'Queue', items: '[]', lengthTest: 'queue.length &&' }),
  },
  polylabel: {
    file: 'polylabel/polylabel.js',
    exportName: 'default',
    ports: fromTinyQueue({
      className: 'Queue',
      items: '[]',
      compare: '(a, b) => b.max - a.max',
      byPriority: `order: 'max', priority: (cell) => cell.max`,
      lengthTest: 'cellQueue.length',
    }),
  },
  graphlib: {
    file: 'graphlib/lib/alg/dijkstra.js',
    exportName: 'default',
    ports: {
      PriorityMap: [
        ['var PriorityQueue = require("../data/priority-queue");', `import { PriorityMap } from 'keyheap';`],
        ['module.exports = dijkstra;', 'export default dijkstra;'],
        ['new PriorityQueue()', 'new PriorityMap()'],
        ['pq.add(v, distance)', 'pq.set(v, distance)'],
        ['pq.decrease(w, distance)', 'pq.set(w, distance)'],
        ['pq.size()', 'pq.size'],
        ['pq.removeMin()', 'pq.pop()[0]'],
      ],
    },
  },
  'topojson-simplify': {
    file: 'topojson-simplify/src/presimplify.js',
    exportName: 'default',
    ports: {
      PriorityMap: [
        ['import newHeap from "./heap.js";', `import { PriorityMap } from 'keyheap';`],
        ['heap = newHeap()', 'heap = new PriorityMap()'],
        ['heap.push(triangle);\n    }', 'heap.set(triangle, triangle[1][2]);\n    }'],
        ['heap.pop()', 'heap.pop()?.[0]'],
        ['heap.remove(triangle);', ''],
        ['heap.push(triangle)', 'heap.set(triangle, triangle[1][2])'],
      ],
    },
  },
  'ngraph.path': {
    file: 'ngraph.path/a-star/a-star.js',
    exportName: 'default',
    ports: {
      PriorityMap: fromNodeHeap(
        'PriorityMap',
        (state) => `openSet.set(${state}.node.id, ${state}, ${state}.fScore)`,
        'openSet.pop()[1]',
      ),
      IndexedHeap: fromNodeHeap(
        'IndexedHeap',
        (state) => `openSet.set(${state}.node.id, ${state}.fScore)`,
        'nodeState.get(openSet.pop())',
      ),
    },
  },
};
