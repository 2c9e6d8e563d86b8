import { Injectable } from '@nestjs/common';
import { commandWarningsOf } from '@sinew/pipeline';
import type { Acquisition, ListModelsRequest, ListModelsResponse, Model } from '@sinew/contracts';
import {
  type Caller,
  Database,
  found,
  type Grants,
  NO_GRANTS,
  noteUse,
  readPage,
  type Rows,
  Shares,
  unlessEmpty,
} from '@sinew/platform';

const ORDER = { sortable: { createdAt: 'time', name: 'text', version: 'whole' }, byDefault: '-createdAt' } as const;
const include = { aliases: { orderBy: { alias: 'asc' } } } as const;

type Row = Rows.Prisma.ModelVersionGetPayload<{ include: typeof include }>;

@Injectable()
export class ModelsService {
  constructor(
    private readonly database: Database,
    private readonly shares: Shares,
  ) {}

  async list(request: ListModelsRequest, { siteId }: Caller): Promise<ListModelsResponse> {
    const { name, runId } = request;
    const grants = runId ? NO_GRANTS : await this.shares.grantedTo(siteId, 'model');
    const shared = name
      ? grants.namedBy(name).map(({ id, rest }) => ({ id, name: rest }))
      : [{ id: { in: grants.ids } }];
    const filter = { OR: [{ siteId, name: unlessEmpty(name), runId: unlessEmpty(runId) }, ...shared], deletedAt: null };
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.modelVersion.findMany({ ...page, where: { ...page.where, ...filter }, include }),
    );
    return { models: rows.map((row) => modelMessage(row, grants)), nextPageToken };
  }

  /** The site's own, or else one that is shared with it. */
  async get(reference: string, { siteId }: Caller): Promise<Model> {
    const newest = (where: Rows.Prisma.ModelVersionWhereInput): Promise<Row | null> =>
      this.database.modelVersion.findFirst({
        where: { ...where, deletedAt: null },
        orderBy: { version: 'desc' },
        include,
      });
    let grants = NO_GRANTS;
    let row = await newest({ siteId, OR: readingsOf(reference) });
    if (!row) {
      grants = await this.shares.grantedTo(siteId, 'model');
      // The owner's aliases are its own affair.
      const named = grants
        .namedBy(reference)
        .map(({ id, rest }) => ({ id, OR: readingsOf(rest).filter(({ aliases }) => !aliases) }));
      row = found(await newest(grants.ids.includes(reference) ? { id: reference } : { OR: named }), 'model', reference);
    }
    noteUse(row);
    return modelMessage(row, grants);
  }
}

function readingsOf(reference: string): Rows.Prisma.ModelVersionWhereInput[] {
  const at = reference.lastIndexOf('@');
  const [name, tag] = [reference.slice(0, at), reference.slice(at + 1)];
  const tagged = /^\d{1,9}$/.test(tag) ? { name, version: Number(tag) } : { name, aliases: { some: { alias: tag } } };
  return [{ id: reference }, { name: reference }, ...(at > 0 ? [tagged] : [])];
}

function modelMessage({ siteId, deletedAt, parentSha256, ...row }: Row, grants: Grants): Model {
  const { name, sharedBy } = grants.describe(row);
  return {
    ...row,
    name,
    sharedBy,
    aliases: sharedBy ? [] : row.aliases.map(({ alias }) => alias),
    runId: sharedBy ? '' : (row.runId ?? ''),
    subject: row.subject ?? '',
    restLabel: row.restLabel ?? undefined,
    warnings: commandWarningsOf(
      { labels: row.labels, restLabel: row.restLabel ?? undefined },
      `${name}@${row.version}`,
    ),
    targets: row.targets as unknown as Model['targets'],
    acquisition: row.acquisition as unknown as Acquisition,
    subjectErasedAt: row.subjectErasedAt?.toISOString(),
    createdAt: row.createdAt.toISOString(),
  };
}
