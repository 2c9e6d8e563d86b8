import { setTimeout } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { SinewError } from '@sinew/core';
import { Guard, log, outsideRequest } from '@sinew/platform';
import { type LoadedModel, LoadedModels } from '../loaded-models.js';

const POLL_MS = 500;

/** It is given nothing where the site has no such model. */
type Listener = (loaded?: LoadedModel) => void;

/** Asks the registry where references point, off the frames' path, and once for all the streams that share one. */
@Injectable()
export class ModelFollower {
  private readonly listeners = new Map<string, Set<Listener>>();

  constructor(
    private readonly models: LoadedModels,
    private readonly guard: Guard,
  ) {}

  /** Keeps telling `listener` what `reference` stands for, until the returned function is called. */
  follow(siteId: string, reference: string, listener: Listener): () => void {
    const key = `${siteId}/${reference}`;
    const known = this.listeners.get(key);
    const listeners = (known ?? new Set()).add(listener);
    if (!known) {
      this.listeners.set(key, listeners);
      let held: LoadedModel | undefined;
      const resolve = async (): Promise<LoadedModel> =>
        (held = await this.models.get(reference, { token: this.guard.delegate(siteId) }, held));
      void outsideRequest(() => this.poll(key, resolve, listeners));
    }
    return () => listeners.delete(listener);
  }

  private async poll(key: string, resolve: () => Promise<LoadedModel>, listeners: Set<Listener>): Promise<void> {
    while (listeners.size > 0) {
      try {
        const loaded = await resolve();
        for (const listener of listeners) listener(loaded);
      } catch (error) {
        if (error instanceof SinewError && error.kind === 'not-found') for (const listener of listeners) listener();
        log.debug({ err: error }, 'A followed model could not be resolved');
      }
      await setTimeout(POLL_MS, undefined, { ref: false });
    }
    this.listeners.delete(key);
  }
}
