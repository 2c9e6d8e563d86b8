import { lock, type Rows, toJson, type Transaction } from '@sinew/platform';
import type { ModelFacts } from './model-facts.js';

interface NewVersion extends ModelFacts {
  readonly siteId: string;
  readonly name: string;
  readonly runId?: string;
  readonly subject?: string;
}

/** Registers a stored model file as the next version of its name. */
export async function addVersion(transaction: Transaction, model: NewVersion): Promise<Rows.ModelVersion> {
  const { siteId, name } = model;
  await lock(transaction, `models/${siteId}`);
  const { _max: newest } = await transaction.modelVersion.aggregate({
    where: { siteId, name },
    _max: { version: true },
  });
  const version = (newest.version ?? 0) + 1;
  const subjectErasedAt = await inheritedMark(transaction, model);
  return transaction.modelVersion.create({
    data: { ...model, version, subjectErasedAt, acquisition: toJson(model.acquisition) },
  });
}

/** An erasure's mark passes from a model to its children and to an upload of its file, and from a run to its models. */
async function inheritedMark(transaction: Transaction, model: NewVersion): Promise<Date | undefined> {
  const { siteId, runId, sha256, parentSha256 } = model;
  const hashes = [parentSha256, runId ? undefined : sha256].filter((hash) => hash !== undefined);
  const marked = await transaction.$queryRaw<{ at: Date | null }[]>`
    SELECT min("subjectErasedAt") AS at FROM (
      SELECT "subjectErasedAt" FROM "Run" WHERE id = ${runId ?? ''}
      UNION ALL SELECT "subjectErasedAt" FROM "ModelVersion" WHERE sha256 = ANY(${hashes}) AND "siteId" = ${siteId}
      UNION ALL SELECT "subjectErasedAt" FROM "ModelVersion" WHERE sha256 = ANY(${hashes})
        AND id IN (SELECT "targetId" FROM "Share" WHERE "granteeId" = ${siteId})) AS marks`;
  return marked[0].at ?? undefined;
}
