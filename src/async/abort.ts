/** The reactions to one signal share a listener, since adding or removing a listener scans all the others. */
class Reactions extends Set<() => void> {
  handleEvent(): void {
    for (const react of this) react();
  }
}

const reactionsBySignal = /* @__PURE__ */ new WeakMap<AbortSignal, Reactions>();

/** Returns a function that stops listening, which must be called even after an abort. */
export function onAbort(signal: AbortSignal, react: () => void): () => void {
  const reactions = reactionsBySignal.get(signal) ?? new Reactions();
  if (reactions.size === 0) {
    reactionsBySignal.set(signal, reactions);
    signal.addEventListener('abort', reactions);
  }
  reactions.add(react);
  return () => {
    reactions.delete(react);
    if (reactions.size === 0) signal.removeEventListener('abort', reactions);
  };
}
