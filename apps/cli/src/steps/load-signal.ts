import {
  findManifestFor,
  keptChannels,
  type LoadedFile,
  loadFile,
  loadRecording,
  type Manifest,
  manifestSchema,
  numberRepetitions,
  parseManifest,
  planLoneFile,
  readBytes,
} from '@sinew/formats';
import type { Model } from '@sinew/pipeline';
import type { Channel, Recording, Signal } from '@sinew/signal';
import { Option } from 'commander';
import { tell } from '../output/print.js';

export interface ManifestOption {
  readonly manifest?: string;
}

export const manifestOption = (): Option =>
  new Option('--manifest <file>', 'a dataset.yaml that describes the file; by default the one above it, if any');

/** The dataset.yaml that was named, or else one above the file that matches it. */
export function manifestFor(file: string, { manifest }: ManifestOption): Manifest | undefined {
  if (manifest) return parseManifest(readBytes(manifest), manifest);
  const found = findManifestFor(file);
  if (found) tell(`Reading ${file} as ${found.path} describes it.`);
  return found?.manifest;
}

/** One file with the labels that it holds. */
export async function loadRecordingFile(
  file: string,
  options: ManifestOption & { readonly sampleRateHz?: number },
): Promise<Recording> {
  const described = manifestFor(file, options) ?? manifestSchema.parse({ name: 'file', files: '{*}' });
  const manifest = { ...described, sampleRateHz: options.sampleRateHz ?? described.sampleRateHz };
  const read = await loadRecording(planLoneFile(file), manifest);
  read.warnings.forEach(tell);
  return numberRepetitions([read])[0];
}

/** The channels of a file that a model takes, or an error that says how they differ. */
export async function loadSignalFor(model: Model, path: string, options: ManifestOption): Promise<Signal> {
  const manifest = manifestFor(path, options);
  const { sampleRateHz } = model.data.acquisition.channels[0];
  const file = await loadFile(path, manifest ?? { sampleRateHz });
  file.warnings.forEach((warning) => tell(`${path}: ${warning}`));
  const kept = manifest ? keptChannels(file.channels, manifest, path) : channelsByModel(file, model, path);
  model.requireFit({ channels: kept }, path);
  return kept.map(({ index }) => file.samples[index]);
}

/** The model's channels where the file has their names, and else all but its targets, in order. Names that a reader made up tell nothing. */
function channelsByModel({ channels }: LoadedFile, model: Model, path: string): (Channel & { index: number })[] {
  const expected = model.data.acquisition.channels;
  const named = expected.map(({ name }) =>
    /^(ch|emg)\d+$/.test(name) ? -1 : channels.findIndex((channel) => channel.name === name),
  );
  const isNamed = !named.includes(-1) && new Set(named).size === named.length;
  const isTarget = ({ name }: { name: string }): boolean =>
    model.data.targets?.some((target) => target.name === name) ?? false;
  const { sampleRateHz: modelRateHz } = expected[0];
  if (channels.some(({ sampleRateHz }) => sampleRateHz === undefined)) {
    tell(`${path} states no sampling rate. Taking it at the model's, ${modelRateHz} Hz.`);
  }
  return (isNamed ? named : [...channels.keys()].filter((index) => !isTarget(channels[index]))).map((index) => {
    const { name, unit, kind = 'emg', sampleRateHz = modelRateHz } = channels[index];
    return { index, name, unit, kind, sampleRateHz };
  });
}
