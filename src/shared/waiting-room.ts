import { Putters } from '../async/putters.js';
import { atCapacity, closedAndEmpty, closedToWrites, type CheckedWait } from '../async/wait.js';
import { Waiters } from '../async/waiters.js';
import { Refusal } from './kernel.js';
import { LONGEST_SLEEP_MS } from './lock.js';
import type { Store } from './store.js';
import { lengthOf, type Key, type Value, type Write } from './write.js';

const TAKE = 'SharedPriorityMap.take';
const PUT = 'SharedPriorityMap.put';

export function errorFor(method: string, refusal: Refusal): Error {
  if (refusal === Refusal.Closed) return closedToWrites(method);
  if (refusal === Refusal.AtCapacity) return atCapacity(method);
  return new RangeError(
    `${method}: the map is full: it cannot grow past maxBytes. Remove entries, or make a larger one.`,
  );
}

/** The takes and puts that one thread has pending on a shared map. They share one wait on its signal. */
export class WaitingRoom<K extends Key, V extends Value> {
  readonly #store: Store<K, V>;
  readonly #takers = new Waiters<[K, V]>({
    beforeTimeout: () => this.#serve(),
    afterCancel: () => this.#afterCancel(),
  });
  readonly #putters = new Putters<Key, Value, number>({
    beforeTimeout: (key) => this.#serve(key),
    afterCancel: () => this.#afterCancel(),
  });
  #isDozing = false;
  /** Keeps a process alive, which `Atomics.waitAsync` does not. */
  #keepAlive: ReturnType<typeof setInterval> | undefined;

  constructor(store: Store<K, V>) {
    this.#store = store;
  }

  take(wait: CheckedWait): [K, V] | Promise<[K, V]> {
    this.#serve();
    // Behind other takers it is not our turn, unless we may not wait.
    const entry = this.#takers.first && wait.timeout > 0 ? undefined : this.#store.locked(TAKE, () => this.#tryTake());
    return entry ?? this.#takers.join(TAKE, wait, undefined, () => this.#serve());
  }

  put(write: Write, wait: CheckedWait): Promise<void> | undefined {
    this.#serve();
    if (this.#store.locked(PUT, () => this.#mayPass(write[0], wait) && this.#tryPut(write))) return undefined;
    return this.#putters.join(PUT, wait, write, () => this.#serve());
  }

  /** A put may pass the line if its key needs no room or it may not wait, but never an earlier put of its own key. */
  #mayPass(key: Key, { timeout }: CheckedWait): boolean {
    if (this.#putters.isEmpty) return true;
    return (this.#admitIfPresent(key) || timeout === 0) && !this.#putters.has(key);
  }

  /** Returns whether the key is present. */
  #admitIfPresent(key: Key): boolean {
    const isPresent = this.#store.expose(key);
    if (isPresent) this.#putters.admit(key, (write) => this.#tryPut(write));
    return isPresent;
  }

  #tryTake(): [K, V] | undefined {
    const entry = this.#store.pop();
    if (!entry && this.#store.kernel.isClosed()) throw closedAndEmpty(TAKE);
    return entry;
  }

  /** Returns false if there is no room yet, and throws if there never will be. */
  #tryPut([key, value, priority]: Write): boolean {
    const { kernel } = this.#store;
    const outcome = this.#store.write(key, value, priority, false);
    if (outcome >= 0 || outcome === Refusal.AtCapacity) return outcome >= 0;
    if (outcome === Refusal.OutOfBytes && kernel.size() > 0 && kernel.fitsAlone(lengthOf(key), lengthOf(value))) {
      return false;
    }
    throw errorFor(PUT, outcome);
  }

  /** Returns whether it settled the first take. */
  #serveTaker(): boolean {
    const taker = this.#takers.first;
    try {
      const entry = taker && this.#tryTake();
      if (entry) taker.resolve(entry);
      return entry !== undefined;
    } catch (error) {
      taker!.reject(error);
      return true;
    }
  }

  /** Serves a pending call. If none can be, it returns the value of the signal to wait on. */
  #serveOne(): number | undefined {
    const isServed = this.#serveTaker() || this.#putters.admitFirst((write) => this.#tryPut(write));
    return isServed ? undefined : this.#store.kernel.listen();
  }

  get #isEmpty(): boolean {
    return !this.#takers.first && this.#putters.isEmpty;
  }

  /** The puts of `urgentKey` are tried out of turn, in case a write has made that key present. */
  #serve(urgentKey?: Key): void {
    let signal: number | undefined;
    try {
      if (urgentKey !== undefined) this.#store.locked(PUT, () => this.#admitIfPresent(urgentKey));
      while (!this.#isEmpty && signal === undefined) {
        signal = this.#store.locked(this.#takers.first ? TAKE : PUT, () => this.#serveOne());
      }
    } catch (error) {
      this.#takers.rejectAll(() => error);
      this.#putters.rejectAll(() => error);
    }
    if (signal === undefined) {
      clearInterval(this.#keepAlive);
      this.#keepAlive = undefined;
      return;
    }
    this.#keepAlive ??= setInterval(() => {}, LONGEST_SLEEP_MS);
    // A wait that is under way began at this signal or an earlier one, so it misses nothing.
    if (this.#isDozing) return;
    this.#isDozing = true;
    void this.#store.lock.doze(signal).then(() => {
      this.#isDozing = false;
      this.#serve();
    });
  }

  /** The put behind a cancelled one may be small enough to fit. It is tried later, since its own abort may be next. */
  #afterCancel(): void {
    if (this.#isEmpty) this.#serve();
    else if (!this.#putters.isEmpty) queueMicrotask(() => this.#serve());
  }
}
