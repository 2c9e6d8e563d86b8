type Step = string | Readonly<Record<string, unknown>>;

/** The steps that choose the gesture, as opposed to those that gate it or set its speed. */
const DECODERS: readonly unknown[] = ['decoder', 'bayes', 'reject', 'vote'];

/** A device's action settings with `decoder` as its first step, in place of the steps that did that job. */
export function withDecoder(actions: Readonly<Record<string, unknown>>, decoder: Step): Record<string, unknown> {
  const steps = (actions.steps ?? []) as readonly Step[];
  const others = steps.filter((step) => !DECODERS.includes(typeof step === 'string' ? step : step.type));
  return { ...actions, steps: [decoder, ...others] };
}
