// What the debug build adds for the tests.

export { checkHeap as check, spendHeapStamps as spendStamps } from '../heap/check';
export * from './index';
