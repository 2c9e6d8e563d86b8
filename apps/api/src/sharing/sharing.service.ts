import { Injectable } from '@nestjs/common';
import type { CreateShareRequest, ListSharesRequest, ListSharesResponse, Share } from '@sinew/contracts';
import { InputError, SinewError } from '@sinew/core';
import {
  type Call,
  type Caller,
  Database,
  found,
  lock,
  noteUse,
  Peers,
  readPage,
  requireNoErasedSubject,
  requireOwn,
  type Rows,
  unlessEmpty,
} from '@sinew/platform';

const ORDER = { sortable: { createdAt: 'time', name: 'text' }, byDefault: '-createdAt' } as const;
const include = { site: true, grantee: true } as const;

type Row = Rows.Prisma.ShareGetPayload<{ include: typeof include }>;

const involving = (siteId: string): Rows.Prisma.ShareWhereInput => ({ OR: [{ siteId }, { granteeId: siteId }] });

@Injectable()
export class SharingService {
  constructor(
    private readonly database: Database,
    private readonly peers: Peers,
  ) {}

  async create(request: CreateShareRequest, call: Call): Promise<Share> {
    const target = await this.targetOf(request, call);
    const grantee = await this.database.site.findUnique({ where: { name: request.site } });
    // No name is suggested, as a site may not list the others.
    if (!grantee)
      throw new SinewError('not-found', `There is no site "${request.site}". Ask its admin for its exact name.`);
    if (grantee.id === call.siteId) throw new InputError('site', 'is your own. Name the site that may read.');
    const data = { ...target, siteId: call.siteId, granteeId: grantee.id };
    const row = await this.database.$transaction(async (transaction) => {
      await lock(transaction, `shares/${target.targetId}`);
      const same = await transaction.share.findFirst({ where: { ...data, revokedAt: null }, include });
      return same ?? transaction.share.create({ data, include });
    });
    return (await this.messagesOf([row]))[0];
  }

  async list(request: ListSharesRequest, { siteId }: Caller): Promise<ListSharesResponse> {
    const filter = { ...involving(siteId), targetId: unlessEmpty(request.targetId) };
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.share.findMany({ ...page, where: { ...page.where, ...filter }, include }),
    );
    return { shares: await this.messagesOf(rows), nextPageToken };
  }

  async revoke(id: string, { siteId }: Caller): Promise<Share> {
    const where = { id, ...involving(siteId) };
    await this.database.share.updateMany({ where: { ...where, revokedAt: null }, data: { revokedAt: new Date() } });
    const row = found(await this.database.share.findFirst({ where, include }), 'share', id);
    noteUse({ id: row.targetId, siteId: row.siteId });
    return (await this.messagesOf([row]))[0];
  }

  private async targetOf(
    { dataset, model }: CreateShareRequest,
    call: Call,
  ): Promise<Pick<Row, 'kind' | 'targetId' | 'name'>> {
    if (!dataset === !model) throw new InputError('share', 'give either dataset or model.');
    const api = this.peers.as(call);
    const target = dataset ? await api.getDataset({ dataset }) : await api.getModel({ model });
    requireOwn(target, 'share it');
    if ('version' in target) requireNoErasedSubject(target, 'shared');
    const name = 'version' in target ? `${target.name}@${target.version}` : target.name;
    return { kind: dataset ? 'dataset' : 'model', targetId: target.id, name };
  }

  private async messagesOf(rows: readonly Row[]): Promise<Share[]> {
    const [where, select] = [{ id: { in: rows.map(({ targetId }) => targetId) } }, { id: true }];
    const targets = await Promise.all([
      this.database.dataset.findMany({ where, select }),
      this.database.modelVersion.findMany({ where: { ...where, deletedAt: null }, select }),
    ]);
    const present = new Set(targets.flat().map(({ id }) => id));
    return rows.map(({ id, site, grantee, kind, targetId, name, createdAt, revokedAt }) => ({
      id,
      owner: site.name,
      site: grantee.name,
      kind,
      targetId,
      name,
      state: revokedAt ? 'revoked' : present.has(targetId) ? 'active' : 'deleted',
      createdAt: createdAt.toISOString(),
      revokedAt: revokedAt?.toISOString(),
    }));
  }
}
