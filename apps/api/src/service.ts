import type { Service } from '@sinew/platform/launch';
import { ApiModule } from './api.module.js';
import { SessionsService } from './dashboard/sessions.service.js';
import { SitesService } from './identity/sites.service.js';
import { startRestServer } from './rest/rest-server.js';

export const apiService: Service = {
  module: ApiModule,
  async openFrontDoor({ nest, infrastructure, firstSite }, closers) {
    const { url } = closers.use(await startRestServer(infrastructure));
    const signInLink = async (): Promise<string | undefined> => {
      const link = await nest.get(SessionsService).createOperatorLink();
      return link && url + link.path;
    };
    return { url, token: await nest.get(SitesService).createFirst(firstSite), signInLink };
  },
};
