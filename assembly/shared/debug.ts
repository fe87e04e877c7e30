// What the debug build adds for the tests.

import { checkIdHeap, spendHeapStamps } from '../heap/check';
import { NO_BLOB } from './blobs';
import { Shared } from './layout';
import { Table } from './table';

export * from './index';

export function check(): void {
  const table = Shared.table;
  checkIdHeap(table.heap);
  assert(changetype<usize>(table.blobs) + table.blobs.end <= table.limit, 'the blobs are within the limit');
  for (let slot = 0; slot < table.heap.slots; slot++) {
    if (!table.heap.occupancy.has(slot)) continue;
    for (let owner = Table.keyOf(slot); owner <= Table.valueOf(slot); owner++) {
      const offset = table.references[owner];
      assert(offset == NO_BLOB || table.blobs.at(offset).owner == owner, 'a blob knows its owner');
    }
  }
}

export function spendStamps(left: i32): void {
  spendHeapStamps(Shared.table.heap, left);
}
