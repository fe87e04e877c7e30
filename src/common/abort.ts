/** The reactions to one signal share a listener, since adding or removing a listener scans all the others. */
class Reactions extends Set<() => void> {
  /** The signal and, where the engine makes them, one that follows it: no other listener can stop that one's event. */
  readonly sources: AbortSignal[];

  constructor(signal: AbortSignal) {
    super();
    const follower = (signal.constructor as Partial<typeof AbortSignal> | undefined)?.any?.([signal]);
    this.sources = follower ? [signal, follower] : [signal];
  }

  handleEvent(): void {
    for (const react of this) react();
  }
}

const reactionsBySignal = /* @__PURE__ */ new WeakMap<AbortSignal, Reactions>();

/** Returns a function that stops listening, which `react` must call too. */
export function onAbort(signal: AbortSignal, react: () => void): () => void {
  const reactions = reactionsBySignal.get(signal) ?? new Reactions(signal);
  if (reactions.size === 0) {
    reactionsBySignal.set(signal, reactions);
    for (const source of reactions.sources) source.addEventListener('abort', reactions);
  }
  reactions.add(react);
  return () => {
    reactions.delete(react);
    if (reactions.size === 0) for (const source of reactions.sources) source.removeEventListener('abort', reactions);
  };
}
