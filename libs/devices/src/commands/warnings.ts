import type { CommandingModel } from './post-processor.js';

/** What someone must know before a model drives a device. */
export function commandWarningsOf({ labels, restLabel }: CommandingModel, name: string): string[] {
  if (labels.length === 0 || (restLabel !== undefined && labels.includes(restLabel))) return [];
  return [
    `${name} has no rest class, so it commands a gesture even while the arm is relaxed, and its accuracy does not show that. ` +
      'Train it with rest (restLabel in dataset.yaml, and "rest: include" under segments), or give the device the step "gate".',
  ];
}
