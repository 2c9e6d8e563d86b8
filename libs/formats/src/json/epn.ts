import { InputError } from '@sinew/core';
import { joinTrials, trackOf, type Trial } from '../arrays/tracks.js';
import { numericOf, textsOf, type Value, type Variables } from '../arrays/value.js';
import { numberedChannels } from '../reading/binary.js';
import type { OpenRecording } from '../reading/reader.js';

const REST = 'noGesture';

const fieldsOf = (value: Value | undefined): Variables => (value?.type === 'struct' ? value.fields : new Map());

/**
 * A user's file of the EMG-EPN-612 data set: the training trials and then the testing ones. Where a trial has
 * `groundTruthIndex`, only that stretch is labelled.
 */
export function openEpn(root: Value, place: string): OpenRecording | undefined {
  const top = fieldsOf(root);
  const records = ['trainingSamples', 'testingSamples'].flatMap((name) => [...fieldsOf(top.get(name)).values()]);
  const count = fieldsOf(fieldsOf(records.at(0)).get('emg')).size;
  if (count === 0) return undefined;
  const repetitions = new Map<string, number>();
  const trials = records.map(fieldsOf).map((record, at): Trial => {
    const tracks = [...fieldsOf(record.get('emg')).values()].flatMap((channel) =>
      channel.type === 'numeric' ? [trackOf(channel.values)] : [],
    );
    if (tracks.length !== count)
      throw new InputError(place, `trial ${at + 1} has ${tracks.length} channels, where the first has ${count}.`);
    const label = textsOf(record.get('gestureName'))?.at(0);
    if (!label) return { tracks };
    repetitions.set(label, (repetitions.get(label) ?? 0) + 1);
    const [first = 1, last = Infinity] = Array.from(numericOf(record, 'groundTruthIndex')?.values ?? []);
    const run = { start: Math.max(0, Math.round(first) - 1), end: Math.min(tracks[0].length, Math.round(last)) };
    return {
      tracks,
      labels: run.start < run.end ? [{ ...run, label, repetition: String(repetitions.get(label)) }] : [],
    };
  });
  const rate = numericOf(fieldsOf(top.get('generalInfo')), 'samplingFrequencyInHertz')?.values[0];
  const notes = trials.length > 1 ? [`The file holds ${trials.length} trials, which are laid end to end.`] : [];
  return { ...joinTrials('epn', place, numberedChannels(count, rate), trials, notes), restLabel: REST };
}
