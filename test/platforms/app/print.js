import { PriorityMap } from 'keyheap';
import { useEverything } from './use.js';

console.log(new PriorityMap([['a', 1]]));
useEverything().then((answers) => console.log(JSON.stringify(answers)));
