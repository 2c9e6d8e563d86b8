import { Injectable } from '@nestjs/common';
import { type ListAuditEventsRequest, type ListAuditEventsResponse, rpcs } from '@sinew/contracts';
import { InputError, suggest } from '@sinew/core';
import { type Caller, Database, readPage, unlessEmpty } from '@sinew/platform';
import { namesOfTargets } from './target-names.js';

const ORDER = { sortable: { createdAt: 'time' }, byDefault: '-createdAt' } as const;
const ACTIONS = rpcs.map(({ name }) => name);

@Injectable()
export class AuditService {
  constructor(private readonly database: Database) {}

  async list(request: ListAuditEventsRequest, { siteId }: Caller): Promise<ListAuditEventsResponse> {
    const { action, target, changes, since, until } = request;
    // A misspelt action would read as proof that nobody did it.
    if (action && !ACTIONS.includes(action)) {
      throw new InputError('action', `"${action}" is not known. ${suggest(action, ACTIONS)}`);
    }
    const filter = {
      siteId,
      changes,
      action: unlessEmpty(action),
      site: unlessEmpty(request.site),
      tokenId: unlessEmpty(request.tokenId),
      targets: target ? { has: target } : undefined,
      createdAt: { gte: since, lt: until },
    };
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.auditEvent.findMany({ ...page, where: { ...page.where, ...filter }, omit: { siteId: true } }),
    );
    const names = await namesOfTargets(
      this.database,
      siteId,
      rows.flatMap(({ targets }) => targets),
    );
    const events = rows.map((row) => ({
      ...row,
      createdAt: row.createdAt.toISOString(),
      targetNames: Object.fromEntries(
        row.targets.flatMap((id) => (names.has(id) ? [[id, names.get(id) ?? ''] as const] : [])),
      ),
    }));
    return { events, nextPageToken };
  }
}
