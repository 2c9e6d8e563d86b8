import { DECODER_ROUTINES } from './decoders.js';
import { LEARNING_ROUTINES } from './learning.js';
import { SIGNAL_ROUTINES } from './signal.js';

/** A blank line parts two routines, and each follows those that it calls. */
const ROUTINES = [SIGNAL_ROUTINES, LEARNING_ROUTINES, DECODER_ROUTINES]
  .flatMap((text) => text.trim().split(/\n\n+/))
  .map((code) => ({ code, call: new RegExp(`\\b${/^static \w+ (\w+)\(/m.exec(code)?.[1] ?? ''}\\(`) }));

/** The routines that `code` calls, directly or not. Compilers warn of any other. */
export function routinesFor(code: string): string[] {
  return ROUTINES.reduceRight<string[]>(
    (needed, routine) =>
      [code, ...needed].some((text) => routine.call.test(text)) ? [routine.code, ...needed] : needed,
    [],
  );
}
