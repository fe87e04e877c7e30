import { useThreads } from './threads.js';

console.log(JSON.stringify(await useThreads()));
