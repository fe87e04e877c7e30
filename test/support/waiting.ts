import fc from 'fast-check';

/** `signal` is the number of a controller. */
export const waitOptions = fc.record({
  timeout: fc.constantFrom(undefined, undefined, 0, 10, 25),
  signal: fc.option(fc.nat(4), { nil: undefined }),
});

/** Adds a record of a call to `calls`: what comes of it, which is an error's name if it rejects, and what should. */
export function track(calls, promise, { signal, timeout = Infinity }) {
  const call = {
    signal,
    deadline: performance.now() + timeout,
    outcome: promise.catch((error) => error.name),
    expected: 'pending',
  };
  calls.push(call);
  return call;
}

/** The model's side of the calls that wait. */
export class WaitingLine {
  calls = [];

  join(call) {
    this.calls.push(call);
  }

  settle(call, expected) {
    this.calls.splice(this.calls.indexOf(call), 1);
    return Object.assign(call, { expected });
  }

  settleFirst(expected) {
    return this.settle(this.calls[0], expected);
  }

  cancelOverdue() {
    for (const call of [...this.calls]) {
      if (call.signal?.aborted) this.settle(call, 'AbortError');
      else if (call.deadline <= performance.now()) this.settle(call, 'TimeoutError');
    }
  }
}
