import { InputError } from '@sinew/core';
import { readTrack, trackOf } from '../../arrays/tracks.js';
import { numericOf, textsOf, type Variables } from '../../arrays/value.js';
import { numberedChannels } from '../../reading/binary.js';
import { checkChannelCount } from '../../reading/limits.js';
import type { LabelRun, OpenRecording } from '../../reading/reader.js';

const REST = 'rest';

/** A BioPatRec `recSession` (Ortiz-Catalan et al., 2013): its movements end to end, labelled from the cue times. */
export function openBiopatrec(variables: Variables, fileName: string): OpenRecording | undefined {
  const session = variables.get('recSession');
  if (session?.type !== 'struct') return undefined;
  const refuse = (problem: string): never => {
    throw new InputError(`${fileName}, recSession`, problem);
  };
  const [sampleRateHz, contraction, rest, repetitions] = ['sF', 'cT', 'rT', 'nR'].map((name) => {
    const value = numericOf(session.fields, name)?.values[0] ?? NaN;
    return Number.isFinite(value) && value >= 0 ? value : refuse(`${name} is missing or not a number from 0 up.`);
  });
  const data = numericOf(session.fields, 'tdata') ?? refuse('tdata is missing or empty.');
  const [samples, channels, movements = 1] = data.shape;
  checkChannelCount(channels, fileName);
  const names = textsOf(session.fields.get('mov')) ?? [];
  if (names.length !== movements) refuse(`mov names ${names.length} movements, but tdata holds ${movements}.`);
  if (contraction * sampleRateHz < 1 || repetitions > samples) refuse('its cue times do not fit tdata.');

  const labelsOf = (name: string, movement: number): LabelRun[] =>
    Array.from({ length: repetitions }, (_, r) => {
      const at = (seconds: number): number =>
        movement * samples + Math.min(samples, Math.round((r * (contraction + rest) + seconds) * sampleRateHz));
      return [
        { start: at(0), end: at(contraction), label: name, repetition: String(r + 1) },
        { start: at(contraction), end: at(contraction + rest), label: REST, repetition: String(r + 1) },
      ];
    }).flat();

  return {
    format: 'biopatrec',
    channels: numberedChannels(channels, sampleRateHz, 'emg'),
    restLabel: REST,
    async decode(sink) {
      for (let m = 0; m < movements; m++) {
        await sink(
          Array.from({ length: channels }, (_, c) =>
            readTrack(trackOf(data.values), new Float32Array(samples), (m * channels + c) * samples),
          ),
        );
      }
      return { labels: names.flatMap(labelsOf).filter(({ start, end }) => start < end), warnings: [] };
    },
  };
}
