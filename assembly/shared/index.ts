// The exports of the binary behind keyheap/shared. Each view of a map has its own instance, on the map's memory.
//
// Every function from `unlock` on needs the lock. A slot is the index under which an entry is stored. The length of a
// key or value is in bytes, and is -1 if it is a number. A string key is passed as its 32-bit hash.

import { Key, NO_SLOT } from '../heap/entry';
import {
  ensureStamp,
  beginOrderedRead as beginHeapRead,
  endOrderedRead as endHeapRead,
  nextInOrder,
} from '../heap/ordered-read';
import { NO_BLOB, extentFor } from './blobs';
import { FutexWaiter } from './wait-queue';
import { EntryPart, Refusal, Layout } from './layout';
import { Table } from './table';

/** The high half of the id of every string key. It makes the id a NaN pattern that no number key has. */
const STRING_IDS: i64 = (<i64>-1) << 32;

/** Returns the 64-bit id under which the hash index stores a key: the bits of a number, or the hash of a string. */
function idOf(key: f64, isString: bool): i64 {
  if (isString) return STRING_IDS | (<i64>key);
  // As in a Map, all NaNs are one key. Adding 0 turns -0 into 0.
  return reinterpret<i64>(isNaN(key) ? NaN : key + 0);
}

/** Returns the address of the lock's words, which `LockWord` indexes. */
export function lockAt(): usize {
  return changetype<usize>(Layout.lock);
}

/** Returns the address of the array that `expose` fills. */
export function exposedAt(): usize {
  return changetype<usize>(Layout.exposed);
}

/** Sets up a new memory. `flags` gives the order and the ties, and `limit` is the most bytes that it may take. */
export function init(flags: i32, capacity: i32, limit: u32, seed: u32): void {
  const table = Layout.table;
  Layout.limits.capacity = capacity;
  table.limit = limit;
  table.pages = memory.size();
  table.flags = flags;
  table.seed = seed;
  // `revoke` tells two maps apart by their heartbeats, so each starts from a random value.
  Layout.lock.heartbeat = seed;
  table.clear();
}

/** Returns the seed with which every thread must hash string keys. */
export function seed(): i32 {
  return Layout.table.seed;
}

/** Returns whether an empty map would have enough memory for an entry with these lengths. */
export function fitsAlone(keyLength: i32, valueLength: i32): bool {
  return Layout.table.fitsAlone(extentOf(keyLength) + extentOf(valueLength));
}

/**
 * Tries once to take the lock. Returns the size of the memory in pages, or 0 if the lock is held or `epoch` has ended.
 * With `willSleep`, the holder will wake a thread when it releases the lock.
 */
export function tryLock(epoch: i32, willSleep: bool): i32 {
  return Layout.lock.tryAcquire(epoch, willSleep) ? Layout.table.pages : 0;
}

/** Wakes the waiters that the current call has made work for, and releases the lock. */
export function unlock(): void {
  if (!Layout.waitQueue.isEmpty) Layout.waitQueue.wakeForChanges(size(), Layout.limits.capacity - size());
  Layout.lock.release();
}

/** Makes every view, waiting or not, check whether it is revoked before it next gets the lock. */
export function endEpoch(): void {
  Layout.lock.endEpoch();
  Layout.waitQueue.wakeAll();
}

/** Shows the threads that wait for the lock that its holder is making progress. */
export function heartbeat(): void {
  Layout.lock.heartbeat++;
}

/** Registers a waiter with these `Need` flags, and returns its record. `key` is the key of a waiting put. */
export function addWaiter(needs: i32, key: f64, isString: bool): FutexWaiter {
  return Layout.waitQueue.addWaiter(needs, idOf(key, isString));
}

/** Undoes `addWaiter`. `futex` is the value that the waiter's futex word had then. */
export function removeWaiter(waiter: FutexWaiter, futex: i32, needs: i32): void {
  Layout.waitQueue.removeWaiter(waiter, futex, needs);
}

export function waiterCount(): i32 {
  return Layout.waitQueue.waiterCount;
}

export function size(): i32 {
  return Layout.table.heap.size;
}

export function isClosed(): bool {
  return Layout.limits.isClosed;
}

export function close(): void {
  Layout.limits.isClosed = true;
  Layout.waitQueue.wakeAll();
}

export function clear(): void {
  Layout.waitQueue.noteRemoved(size());
  Layout.table.clear();
}

/**
 * Returns a slot whose key has this number or hash, or NO_SLOT. Hashes can collide, so pass the previous result as
 * `after` to get the next such slot, and NO_SLOT to get the first.
 */
export function find(key: f64, isString: bool, after: i32): i32 {
  const index = Layout.table.heap.index;
  const id = idOf(key, isString);
  return index.findFrom(after == NO_SLOT ? index.first(id) : index.record(after).next, id);
}

/** Returns the bytes of blob memory that a key or value of this length takes. */
export function extentOf(length: i32): f64 {
  return length < 0 ? 0 : extentFor(length);
}

/**
 * Gives the memory of unused slots to the blobs, if there are many. Returns true if it did, which renumbers all slots.
 */
export function shrink(): bool {
  return Layout.table.shrink();
}

/** Makes room for `entries` more entries and `bytes` more bytes of blobs. Returns 0, or a negative `Refusal`. */
export function reserve(entries: i32, bytes: f64): i32 {
  if (Layout.limits.isClosed) return Refusal.Closed;
  if (entries > Layout.limits.capacity - size()) return Refusal.AtCapacity;
  return Layout.table.reserve(entries, bytes) ? 0 : Refusal.OutOfBytes;
}

/**
 * Replaces the entry in `slot`, or inserts one if that is NO_SLOT. Returns the entry's slot, or a negative `Refusal`.
 * The caller must then copy the content into the new blobs. If the value is not a number, `value` is 1 for a string and
 * 0 for bytes.
 */
export function write(
  slot: i32,
  key: f64,
  keyLength: i32,
  value: f64,
  valueLength: i32,
  priority: f64,
  onlyIfBetter: bool,
): i32 {
  const table = Layout.table;
  const heap = table.heap;
  const isNew = slot == NO_SLOT;
  if (Layout.limits.isClosed) return Refusal.Closed;
  if (
    !isNew &&
    onlyIfBetter &&
    Key.of(priority, heap.orderMask) >= Key.of(heap.states.at(slot).priority, heap.orderMask)
  ) {
    return Refusal.NotBetter;
  }
  // Besides its new value, an insert needs memory for the key, and a replacement gets that of the old value back.
  const otherBytes = isNew
    ? extentOf(keyLength)
    : -(<f64>table.blobs.extentOf(table.references[Table.valueReference(slot)]));
  const refusal = reserve(<i32>isNew, extentOf(valueLength) + otherBytes);
  if (refusal < 0) return refusal;

  if (isNew) {
    slot = heap.index.free;
    const id = idOf(key, keyLength >= 0);
    heap.index.claim(id, heap.slots);
    Layout.waitQueue.noteAdded(id);
    table.allocateBlob(Table.keyReference(slot), keyLength);
  } else {
    table.blobs.free(table.references, Table.valueReference(slot));
    if (extentOf(valueLength) + otherBytes < 0) Layout.waitQueue.hasFreedBytes = true;
  }
  table.allocateBlob(Table.valueReference(slot), valueLength);
  table.numbers[slot] = value;
  setPriority(slot, priority);
  return slot;
}

/** Changes the priority of an entry. It needs no memory, so it cannot fail. */
export function setPriority(slot: i32, priority: f64): void {
  const heap = Layout.table.heap;
  ensureStamp(heap);
  heap.put(slot, priority, false);
}

/** Writes the three elements of `Layout.exposed` for a key or a value, whose blob is at `offset`. */
function exposePart(place: EntryPart, value: f64, offset: u32): void {
  const blob = Layout.table.blobs.at(offset);
  Layout.exposed[place] = value;
  Layout.exposed[place + 1] = <f64>blob.data;
  Layout.exposed[place + 2] = offset == NO_BLOB ? -1 : <f64>blob.length;
}

/** Describes the entry in `slot` in the array at `exposedAt`, for JavaScript to read. */
export function expose(slot: i32): void {
  const table = Layout.table;
  Layout.exposed[0] = table.heap.states.at(slot).priority;
  exposePart(EntryPart.Key, reinterpret<f64>(table.heap.idOf(slot)), table.references[Table.keyReference(slot)]);
  exposePart(EntryPart.Value, table.numbers[slot], table.references[Table.valueReference(slot)]);
}

/** Exposes the front entry. Returns false if the map is empty. */
export function exposeFront(): bool {
  if (size() == 0) return false;
  Layout.table.heap.prefetchFront();
  expose(Layout.table.heap.peek().slot);
  return true;
}

export function removeFront(): void {
  Layout.table.releaseSlot(Layout.table.heap.popSlot());
  Layout.waitQueue.noteRemoved(1);
}

export function remove(slot: i32): void {
  Layout.table.heap.remove(slot);
  Layout.table.releaseSlot(slot);
  Layout.waitQueue.noteRemoved(1);
}

/**
 * Puts the best `count` entries in order without removing them. `endOrderedRead` must follow before any other use of
 * the heap.
 */
export function beginOrderedRead(count: i32): void {
  beginHeapRead(Layout.table.heap, count);
}

/**
 * Exposes one of the entries that `beginOrderedRead` has put in order. Precondition: ranks are asked for in turn, from
 * 0.
 */
export function exposeLifted(rank: i32): void {
  expose(nextInOrder(Layout.table.heap, rank).slot);
}

/** Returns the heap to its normal state after `beginOrderedRead`. */
export function endOrderedRead(): void {
  endHeapRead(Layout.table.heap);
}
