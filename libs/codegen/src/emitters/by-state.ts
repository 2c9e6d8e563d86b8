import type { Method, Registry } from '@sinew/core';

/**
 * Finds the emitter of a fitted method. Methods that share the schema of their state are loaded alike, as `lda` and `logistic`
 * are, or a named setting and its base, so one emitter serves them all.
 */
export function emittersByState<Emitter>(
  registry: Registry<Method & { readonly state: unknown }>,
  emitters: Readonly<Record<string, Emitter>>,
): (name: string) => Emitter | undefined {
  const byState = new Map(Object.entries(emitters).map(([name, emitter]) => [registry.get(name).state, emitter]));
  return (name) => byState.get(registry.get(name).state);
}
