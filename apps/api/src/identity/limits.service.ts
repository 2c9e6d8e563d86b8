import { Injectable } from '@nestjs/common';
import type { SetSiteLimitsRequest, Usage } from '@sinew/contracts';
import { check, SinewError } from '@sinew/core';
import { Caches, type Caller, Database, Quotas } from '@sinew/platform';
import { z } from 'zod';

@Injectable()
export class LimitsService {
  constructor(
    private readonly database: Database,
    private readonly quotas: Quotas,
    private readonly caches: Caches,
  ) {}

  async usage(site: string, caller: Caller): Promise<Usage> {
    return this.quotas.usage(site ? await this.idOf(site, caller) : caller.siteId);
  }

  async set({ site, useDefaults, ...given }: SetSiteLimitsRequest, caller: Caller): Promise<Usage> {
    const id = await this.idOf(site, caller);
    const otherwise = useDefaults ? null : undefined;
    const data = {
      storageQuotaBytes: given.storageQuotaBytes ?? otherwise,
      requestsPerMinute: check(z.int32().optional(), given.requestsPerMinute, 'requestsPerMinute') ?? otherwise,
    };
    await this.database.site.update({ where: { id }, data });
    await this.caches.trim(id);
    return this.quotas.usage(id);
  }

  async clearCache({ siteId }: Caller): Promise<Usage> {
    await this.caches.evict(siteId, 0);
    return this.quotas.usage(siteId);
  }

  private async idOf(reference: string, { siteId, operator }: Caller): Promise<string> {
    const where = { id: operator ? undefined : siteId, OR: [{ id: reference }, { name: reference }] };
    const site = await this.database.site.findFirst({ where });
    if (!site) throw new SinewError('not-found', `This token knows no site "${reference}".`);
    return site.id;
  }
}
