import { InputError } from '@sinew/core';
import type { Model } from '@sinew/pipeline';

const MAX_CHANNELS = 1024;

export function requireFit(model: Model, channels: number, sampleRateHz: number, place: string): void {
  if (channels > MAX_CHANNELS)
    throw new InputError(place, `${channels} channels, where at most ${MAX_CHANNELS} are taken.`);
  model.requireFit(
    { channels: Array.from({ length: channels }, () => ({ name: '', kind: '', unit: '', sampleRateHz })) },
    place,
  );
}
