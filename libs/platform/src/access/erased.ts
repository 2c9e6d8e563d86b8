import type { Model } from '@sinew/contracts';
import { SinewError } from '@sinew/core';

/** Refuses to spread a model that learned from someone who has been erased. */
export function requireNoErasedSubject({ name, version, subjectErasedAt }: Model, use: 'promoted' | 'shared'): void {
  if (!subjectErasedAt) return;
  const model = `${name}@${version}`;
  throw new SinewError(
    'conflict',
    `${model} learned from a subject who was erased on ${subjectErasedAt.slice(0, 10)}, so it cannot be ${use}. ` +
      `Fit it again without them (\`sinew models refit ${model}\`), or delete it (\`sinew models delete ${model}\`).`,
  );
}
