import { onAbort } from './abort.js';
import { setAlarm } from './alarm.js';
import type { CheckedWait } from './wait.js';

/** A pending call. Settling it takes it out of its line, and leaves no timer or listener behind. */
export interface Waiter<Result, Request> {
  readonly request: Request;
  resolve(result: Result): void;
  reject(reason: unknown): void;
}

interface Link<Result, Request> extends Waiter<Result, Request> {
  before?: Link<Result, Request>;
  after?: Link<Result, Request>;
}

function timedOut(method: string, timeout: number): DOMException {
  return new DOMException(`${method}: gave up after ${timeout} ms. Try again, or wait longer.`, 'TimeoutError');
}

/** A line of pending calls, first come first served, which any of them can leave in constant time. */
export class Waiters<Result, Request = undefined> {
  #first: Link<Result, Request> | undefined;
  #last: Link<Result, Request> | undefined;
  readonly #onCancel: ((waiter: Waiter<Result, Request>) => void) | undefined;

  /** `onCancel` runs after a timeout or an abort has settled a call. */
  constructor(onCancel?: (waiter: Waiter<Result, Request>) => void) {
    this.#onCancel = onCancel;
  }

  get first(): Waiter<Result, Request> | undefined {
    return this.#first;
  }

  /** `onJoin` runs once the call is in line, which with a timeout of 0 it never is. */
  join(
    method: string,
    { signal, timeout }: CheckedWait,
    request: Request,
    onJoin?: (waiter: Waiter<Result, Request>) => void,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (timeout === 0) throw timedOut(method, timeout);
      const cancel = (reason: unknown): void => {
        link.reject(reason);
        this.#onCancel?.(link);
      };
      const stopListening = signal && onAbort(signal, () => cancel(signal.reason));
      const stopAlarm = timeout < Infinity ? setAlarm(timeout, () => cancel(timedOut(method, timeout))) : undefined;
      const leave = (): void => {
        stopListening?.();
        stopAlarm?.();
        this.#unlink(link);
      };
      const link: Link<Result, Request> = {
        request,
        resolve: (result) => (leave(), resolve(result)),
        reject: (reason) => (leave(), reject(reason)),
        before: this.#last,
        after: undefined,
      };
      if (this.#last) this.#last.after = link;
      else this.#first = link;
      this.#last = link;
      onJoin?.(link);
    });
  }

  #unlink({ before, after }: Link<Result, Request>): void {
    if (before) before.after = after;
    else this.#first = after;
    if (after) after.before = before;
    else this.#last = before;
  }

  rejectAll(reason: () => unknown): void {
    while (this.#first) this.#first.reject(reason());
  }
}
