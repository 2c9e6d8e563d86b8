import type { INestMicroservice, Type } from '@nestjs/common';
import type { Infrastructure } from '../infrastructure.js';

/** What the `api` app serves besides gRPC. */
export interface FrontDoor {
  /** Of the REST API. */
  readonly url: string;
  /** The first admin's, on the first start. */
  readonly token?: string;
  /** Makes a one-time link to the dashboard for the first operator. */
  readonly signInLink: () => Promise<string | undefined>;
}

/** An app, as far as starting it needs to know. */
export interface Service {
  readonly module: Type;
  /** Called once every app of the process is listening. It leaves its closing to `closers`. */
  readonly openFrontDoor?: (
    started: { nest: INestMicroservice; infrastructure: Infrastructure; firstSite: string },
    closers: AsyncDisposableStack,
  ) => Promise<FrontDoor>;
}
