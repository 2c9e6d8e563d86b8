import { dirname, resolve } from 'node:path';
import { check, InputError, parseYaml, suggest } from '@sinew/core';
import { decodeText, loadFile, readBytes } from '@sinew/formats';
import { resolveRuns } from '@sinew/pipeline';
import { MOST_NOISE_SAMPLES } from '@sinew/quality';
import { z } from 'zod';

const noiseFileSchema = z.strictObject({
  file: z.string(),
  channel: z.union([z.int().min(1), z.string()]).default(1),
  sampleRateHz: z.number().positive().optional(),
  variable: z.string().optional(),
  fromMs: z.number().min(0).default(0),
  toMs: z.number().positive().optional(),
});
const withNoise = z.looseObject({
  contaminate: z.looseObject({ recordings: z.record(z.string(), z.looseObject({})) }),
});

/**
 * The file as it was written, with the noise files that it names read in. It is checked here so that an error can name its
 * line, with `assumed` for keys that it leaves out.
 */
export async function readExperiment(
  file: string,
  preset?: string,
  assumed: object = {},
): Promise<Record<string, unknown>> {
  const { value, place } = parseYaml(decodeText(readBytes(file)), file);
  if (typeof value !== 'object' || Array.isArray(value))
    throw new InputError(file, 'must hold keys such as window and split.');
  const written = await withNoiseRead({ ...value, ...(preset && { preset }) }, file);
  resolveRuns({ ...assumed, ...written }, place);
  return written;
}

/** A server cannot read the user's files, and a run keeps all that it needs to be repeated. So the samples go in the experiment. */
async function withNoiseRead(written: Record<string, unknown>, file: string): Promise<Record<string, unknown>> {
  const contaminate = withNoise.safeParse(written).data?.contaminate;
  if (!contaminate) return written;
  const recordings: Record<string, unknown> = {};
  for (const [kind, given] of Object.entries(contaminate.recordings)) {
    recordings[kind] =
      'samples' in given ? given : await readNoise(given, dirname(file), `${file}, contaminate.recordings.${kind}`);
  }
  return { ...written, contaminate: { ...contaminate, recordings } };
}

async function readNoise(
  given: unknown,
  folder: string,
  place: string,
): Promise<{ sampleRateHz: number; samples: number[] }> {
  const { file, channel, fromMs, toMs = Infinity, ...hints } = check(noiseFileSchema, given, place);
  const { channels, samples } = await loadFile(resolve(folder, file), hints);
  const names = channels.map(({ name }) => name);
  const index = typeof channel === 'number' ? channel - 1 : names.indexOf(channel);
  if (!(index in names))
    throw new InputError(place, `${file} has no channel ${channel}. ${suggest(String(channel), names)}`);
  const { sampleRateHz = hints.sampleRateHz } = channels[index];
  if (!sampleRateHz) throw new InputError(place, `${file} states no sampling rate. Give sampleRateHz.`);
  const kept = samples[index]
    .subarray((fromMs * sampleRateHz) / 1000, (toMs * sampleRateHz) / 1000)
    .subarray(0, MOST_NOISE_SAMPLES);
  if (kept.includes(NaN))
    throw new InputError(place, `${file} has gaps. Choose a stretch without any, by fromMs and toMs.`);
  return { sampleRateHz, samples: Array.from(kept, (value) => Number(value.toPrecision(7))) };
}
