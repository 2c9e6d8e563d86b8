import type * as v1 from '@sinew/contracts';
import { IdentityServiceDefinition } from '@sinew/contracts';
import { type Call, Implements } from '@sinew/platform';
import { LimitsService } from './limits.service.js';
import { SitesService } from './sites.service.js';
import { TokensService } from './tokens.service.js';

@Implements(IdentityServiceDefinition)
export class IdentityController {
  constructor(
    private readonly sites: SitesService,
    private readonly tokens: TokensService,
    private readonly limits: LimitsService,
  ) {}

  getCaller(_: v1.GetCallerRequest, call: Call): Promise<v1.Caller> {
    return this.sites.describe(call);
  }

  listSites(request: v1.ListSitesRequest, call: Call): Promise<v1.ListSitesResponse> {
    return this.sites.list(request, call);
  }

  createSite({ name }: v1.CreateSiteRequest): Promise<v1.CreateSiteResponse> {
    return this.sites.create(name);
  }

  clearCache(_: v1.ClearCacheRequest, call: Call): Promise<v1.Usage> {
    return this.limits.clearCache(call);
  }

  setSiteLimits(request: v1.SetSiteLimitsRequest, call: Call): Promise<v1.Usage> {
    return this.limits.set(request, call);
  }

  getUsage({ site }: v1.GetUsageRequest, call: Call): Promise<v1.Usage> {
    return this.limits.usage(site, call);
  }

  listTokens(request: v1.ListTokensRequest, call: Call): Promise<v1.ListTokensResponse> {
    return this.tokens.list(request, call);
  }

  createToken(request: v1.CreateTokenRequest, call: Call): Promise<v1.IssuedToken> {
    return this.tokens.create(request, call);
  }

  revokeToken({ id }: v1.RevokeTokenRequest, call: Call): Promise<v1.Token> {
    return this.tokens.revoke(id, call);
  }
}
