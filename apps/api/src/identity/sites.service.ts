import { Inject, Injectable } from '@nestjs/common';
import type {
  Caller as CallerMessage,
  CreateSiteResponse,
  ListSitesRequest,
  ListSitesResponse,
} from '@sinew/contracts';
import { check, nameSchema, SinewError } from '@sinew/core';
import {
  type Caller,
  Database,
  isUniqueViolation,
  lock,
  Peers,
  publicGatewayAddress,
  readPage,
  SETTINGS,
  type Settings,
  type Transaction,
} from '@sinew/platform';
import { siteMessage } from './identity.messages.js';
import { issueToken } from './tokens.service.js';

const ORDER = { sortable: { name: 'text', createdAt: 'time' }, byDefault: 'name' } as const;

@Injectable()
export class SitesService {
  constructor(
    private readonly database: Database,
    private readonly peers: Peers,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async describe({ siteId, role, operator }: Caller): Promise<CallerMessage> {
    const site = await this.database.site.findUniqueOrThrow({ where: { id: siteId } });
    const gateway = this.peers.addresses['device-gateway'];
    return {
      site: siteMessage(site),
      role,
      operator,
      grpcAddresses: {
        ...this.peers.addresses,
        ...(gateway && { 'device-gateway': publicGatewayAddress(gateway, this.settings) }),
      },
      grpcTls: this.settings.tls !== undefined,
    };
  }

  async list(request: ListSitesRequest, { siteId, operator }: Caller): Promise<ListSitesResponse> {
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.site.findMany({ ...page, where: { ...page.where, id: operator ? undefined : siteId } }),
    );
    return { sites: rows.map(siteMessage), nextPageToken };
  }

  async create(written: string): Promise<CreateSiteResponse> {
    const name = check(nameSchema, written, 'name');
    return this.database
      .$transaction((transaction) => addSite(transaction, name, false))
      .catch((error: unknown) => {
        throw isUniqueViolation(error) ? new SinewError('conflict', `There is a site named "${name}" already.`) : error;
      });
  }

  /** On a platform with no site, makes the first and gives its operator's token. There is no default password. */
  createFirst(name: string): Promise<string | undefined> {
    return this.database.$transaction(async (transaction) => {
      await lock(transaction, 'first-site');
      return (await transaction.site.count()) > 0 ? undefined : (await addSite(transaction, name, true)).admin?.secret;
    });
  }
}

async function addSite(transaction: Transaction, name: string, operator: boolean): Promise<CreateSiteResponse> {
  const site = await transaction.site.create({ data: { name } });
  const admin = await issueToken(transaction, { siteId: site.id, name: 'first admin', role: 'admin', operator });
  return { site: siteMessage(site), admin };
}
