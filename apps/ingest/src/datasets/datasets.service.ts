import { Injectable } from '@nestjs/common';
import type { Dataset, ListDatasetsRequest, ListDatasetsResponse } from '@sinew/contracts';
import {
  type Caller,
  Database,
  found,
  type Grants,
  keys,
  NO_GRANTS,
  noteUse,
  ObjectStore,
  readPage,
  requireOwn,
  type Rows,
  Shares,
} from '@sinew/platform';
import { manifestTextOf } from './manifest-text.js';

const ORDER = { sortable: { createdAt: 'time', name: 'text' }, byDefault: '-createdAt' } as const;
const orderBy = { createdAt: 'desc' } as const;

@Injectable()
export class DatasetsService {
  constructor(
    private readonly database: Database,
    private readonly store: ObjectStore,
    private readonly shares: Shares,
  ) {}

  async list({ name, ...request }: ListDatasetsRequest, { siteId }: Caller): Promise<ListDatasetsResponse> {
    const grants = await this.shares.grantedTo(siteId, 'dataset');
    const OR = name ? [{ siteId, name }, ...sharedNamed(name, grants)] : [{ siteId }, { id: { in: grants.ids } }];
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.dataset.findMany({ ...page, where: { ...page.where, OR } }),
    );
    return { datasets: rows.map((row) => datasetMessage(row, grants)), nextPageToken };
  }

  /** The site's own, or else one that is shared with it. */
  async get(reference: string, { siteId }: Caller): Promise<Dataset> {
    let grants = NO_GRANTS;
    let row =
      (await this.database.dataset.findFirst({ where: { siteId, id: reference } })) ??
      (await this.database.dataset.findFirst({ where: { siteId, name: reference }, orderBy })) ??
      (await this.versionNamed(reference, siteId));
    if (!row) {
      grants = await this.shares.grantedTo(siteId, 'dataset');
      const OR = grants.ids.includes(reference) ? [{ id: reference }] : sharedNamed(reference, grants);
      row = found(await this.database.dataset.findFirst({ where: { OR }, orderBy }), 'data set', reference);
    }
    noteUse(row);
    return datasetMessage(row, grants);
  }

  async delete(id: string, caller: Caller): Promise<Dataset> {
    const dataset = await this.get(id, caller);
    // A name is not enough for this.
    found(dataset.id === id ? dataset : undefined, 'data set', id);
    requireOwn(dataset, 'delete it');
    await this.database.dataset.deleteMany({ where: { id } });
    await this.store.remove(keys.dataset(caller.siteId, id));
    return dataset;
  }

  private async versionNamed(reference: string, siteId: string): Promise<Rows.Dataset | null> {
    const match = /^(.+)@(\d{1,9})$/.exec(reference);
    return match && this.database.dataset.findFirst({ where: { siteId, name: match[1], version: Number(match[2]) } });
  }
}

function sharedNamed(reference: string, grants: Grants): Rows.Prisma.DatasetWhereInput[] {
  return grants.namedBy(reference).map(({ id, rest }) => ({ id, name: rest }));
}

function datasetMessage({ siteId: _, manifest, version, createdAt, ...row }: Rows.Dataset, grants: Grants): Dataset {
  return {
    ...row,
    ...grants.describe(row),
    manifest: manifest as Dataset['manifest'],
    versionNumber: version,
    // Its comments are the owner's own.
    manifestText: manifestTextOf(grants.ids.includes(row.id) ? { manifest } : { ...row, manifest }),
    createdAt: createdAt.toISOString(),
  };
}
