// A recording's targets are a Zarr group inside its signal's, so that the signal's hash, backup and removal cover them.
import type { TargetSignal } from '@sinew/signal';
import { MissingObjectError, type ObjectStore } from './object-store.js';
import { readSignal, SignalWriter } from './zarr.js';

const keyOf = (signalKey: string): string => `${signalKey}/targets`;

export async function writeTargets(
  store: ConstructorParameters<typeof SignalWriter>[0],
  signalKey: string,
  { channels, samples }: TargetSignal,
): Promise<void> {
  const writer = new SignalWriter(
    store,
    keyOf(signalKey),
    channels.map((channel) => ({ ...channel, kind: 'target' })),
  );
  // The channels of one rate share an array, so one that ends early ends in a gap.
  const padded = samples.map((own, t) => {
    const alike = samples.filter((_, other) => channels[other].sampleRateHz === channels[t].sampleRateHz);
    const whole = new Float32Array(Math.max(...alike.map(({ length }) => length))).fill(NaN, own.length);
    whole.set(own);
    return whole;
  });
  await writer.write(padded);
  await writer.close();
}

/** Nothing for a recording that has none. */
export async function readTargets(store: ObjectStore, signalKey: string): Promise<TargetSignal | undefined> {
  const group = await store.get(`${keyOf(signalKey)}/zarr.json`).catch((error: unknown) => {
    if (!(error instanceof MissingObjectError)) throw error;
  });
  if (!group) return undefined;
  const { attributes } = JSON.parse(String(group)) as { attributes: { sinew: Pick<TargetSignal, 'channels'> } };
  return { channels: attributes.sinew.channels, samples: await readSignal(store, keyOf(signalKey)) };
}
