import { Injectable } from '@nestjs/common';
import {
  type Adaptation,
  Cue,
  type CueAdaptationRequest,
  type CuedGesture,
  type ListAdaptationsResponse,
  type RevertAdaptationRequest,
} from '@sinew/contracts';
import { check, InputError, listOf, SinewError } from '@sinew/core';
import type { Call } from '@sinew/platform';
import { z } from 'zod';
import { Recorder } from '../calibration/recorder.js';
import { DeviceOwnership } from '../devices/device-ownership.js';
import { DevicesService } from '../devices/devices.service.js';
import { LiveDevices } from '../streams/live-devices.js';
import { AdaptationStore } from './adaptation-store.js';

const holdSchema = z.int().min(1000).max(10_000);
const DEFAULT_HOLD_MS = 3000;
/** The first part of each cue is left out, as the wearer is still reacting to it. */
const REACTION_SHARE = 1 / 3;
/** A stream keeps only so much signal. */
const MAX_CUED_MS = 100_000;

@Injectable()
export class AdaptationsService {
  constructor(
    private readonly store: AdaptationStore,
    private readonly devices: DevicesService,
    private readonly live: LiveDevices,
    private readonly ownership: DeviceOwnership,
  ) {}

  async list(device: string, call: Call): Promise<ListAdaptationsResponse> {
    return { versions: await this.store.versionsOf((await this.devices.get(device, call)).id) };
  }

  async revert(request: RevertAdaptationRequest, call: Call): Promise<ListAdaptationsResponse> {
    const { id } = await this.devices.get(request.device, call);
    using lease = await this.ownership.acquire(id, call);
    if (lease.remoteOwner) return await lease.remoteOwner.revertAdaptation(request);
    return await this.replaceState(id, call, () => this.store.revert(id, request.version));
  }

  async forget(device: string, call: Call): Promise<ListAdaptationsResponse> {
    const { id } = await this.devices.get(device, call);
    using lease = await this.ownership.acquire(id, call);
    if (lease.remoteOwner) return await lease.remoteOwner.forgetAdaptations({ device });
    return await this.replaceState(id, call, () => this.store.forget(id));
  }

  async cue(request: CueAdaptationRequest, call: Call): Promise<Adaptation> {
    const device = await this.devices.get(request.device, call);
    const holdMs = check(holdSchema, request.holdMs || DEFAULT_HOLD_MS, 'holdMs');
    const owner = await this.ownership.remoteOwnerOf(device.id, call);
    if (owner) return owner.cueAdaptation(request);
    using claim = this.live.claim(device, 'cued gestures');
    const { stream } = claim;
    const { model, adaptation } = stream;
    if (!model || !adaptation || adaptation.state === 'off') {
      const cure = 'Give it a model of the preset "adaptive" or "new-person", and let it adapt.';
      throw new SinewError('conflict', `"${device.name}" is not adapting. ${cure}`);
    }
    const { labels, restLabel } = model;
    const wanted = adaptation.cue ? [adaptation.cue] : labels.filter((label) => label !== restLabel);
    const gestures = request.gestures.length > 0 ? request.gestures : wanted;
    const unknown = gestures.find((gesture) => !labels.includes(gesture));
    if (unknown !== undefined)
      throw new InputError('gestures', `the model has no "${unknown}". It has: ${listOf(labels)}.`);
    if (gestures.length * holdMs > MAX_CUED_MS)
      throw new InputError('gestures', `they would be held for over ${MAX_CUED_MS / 1000} s. Cue fewer at a time.`);

    const cues = gestures.flatMap((label) => [
      ...(restLabel ? [Cue.create({ label: restLabel, durationMs: holdMs / 2, repetition: 1, next: label })] : []),
      Cue.create({ label, durationMs: holdMs, repetition: 1, next: restLabel }),
    ]);
    const cued: CuedGesture[] = [];
    {
      using recorder = new Recorder(cues, stream.start, call.signal);
      using _recording = this.live.listen(device.id, recorder);
      using _timing = this.live.listen(device.id, {
        sent({ cue }) {
          if (!cue || !gestures.includes(cue.label)) return;
          const { signalMs } = stream;
          cued.push({
            label: cue.label,
            startMs: signalMs + REACTION_SHARE * cue.durationMs,
            endMs: signalMs + cue.durationMs,
          });
        },
      });
      await recorder.done;
    }
    if (stream.isClosed || !(await stream.reviewAdaptation(cued)) || !stream.adaptation)
      throw new SinewError('unavailable', `The stream of "${device.name}" broke during the cues. Give them again.`);
    return stream.adaptation;
  }

  /** The stream stores nothing meanwhile, so that a review which is under way cannot undo the change. */
  private async replaceState(
    id: string,
    { siteId }: Call,
    change: () => Promise<void>,
  ): Promise<ListAdaptationsResponse> {
    this.live.streamOf(id)?.stopKeepingAdaptation();
    try {
      await change();
    } finally {
      const state = await this.store.stateOf(id);
      this.live.streamOf(id)?.restoreAdaptation(state, this.store.keeperOf(id, siteId));
    }
    return { versions: await this.store.versionsOf(id) };
  }
}
