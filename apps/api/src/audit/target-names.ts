import type { Database } from '@sinew/platform';

/** So that no query has more parameters than Postgres takes. */
const IDS_AT_ONCE = 10_000;

/** The names of ids. A caller can put any id in its own log, so none is named that the site may not know. */
export async function namesOfTargets(
  database: Database,
  siteId: string,
  targets: readonly string[],
): Promise<Map<string, string>> {
  const ids = [...new Set(targets)];
  const names = new Map<string, string>();
  for (let at = 0; at < ids.length; at += IDS_AT_ONCE) {
    for (const { id, name } of await named(database, siteId, ids.slice(at, at + IDS_AT_ONCE))) names.set(id, name);
  }
  return names;
}

async function named(database: Database, siteId: string, ids: string[]): Promise<{ id: string; name: string }[]> {
  const where = { siteId, id: { in: ids } };
  const select = { id: true, name: true } as const;
  const versioned = { ...select, version: true } as const;
  const plain = await Promise.all([
    database.dataset.findMany({ where, select }),
    database.token.findMany({ where, select }),
    database.device.findMany({ where, select }),
    database.experiment.findMany({ where, select }),
  ]);
  const versions = await Promise.all([
    database.modelVersion.findMany({ where: { ...where, deletedAt: null }, select: versioned }),
    database.segmentation.findMany({ where, select: versioned }),
  ]);
  const recordings = await database.recording.findMany({
    where,
    select: { id: true, path: true, dataset: { select } },
  });
  const runs = await database.run.findMany({ where, select: { ...select, experiment: { select } } });
  const shares = await database.share.findMany({
    where: { AND: [{ OR: [{ siteId }, { granteeId: siteId }] }, { OR: [{ id: where.id }, { targetId: where.id }] }] },
    include: { site: true, grantee: true },
  });
  return [
    ...plain.flat(),
    ...versions.flat().map(({ id, name, version }) => ({ id, name: `${name}@${version}` })),
    ...recordings.map(({ id, path, dataset }) => ({ id, name: `${dataset.name}: ${path}` })),
    ...runs.map(({ id, name, experiment }) => ({ id, name: `${experiment.name} · ${name}` })),
    ...shares.flatMap(({ id, targetId, name, site, grantee }) =>
      site.id === siteId
        ? [{ id, name: `share of ${name} with ${grantee.name}` }]
        : [
            { id, name: `share of ${site.name}/${name}` },
            { id: targetId, name: `${site.name}/${name}` },
          ],
    ),
  ];
}
