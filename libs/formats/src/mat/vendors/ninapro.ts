import { InputError } from '@sinew/core';
import { readTrack, trackOf } from '../../arrays/tracks.js';
import { numericOf, type Variables } from '../../arrays/value.js';
import { numberedChannels } from '../../reading/binary.js';
import { LabelRuns } from '../../columns/label-runs.js';
import { checkChannelCount } from '../../reading/limits.js';
import type { LabelRun, OpenRecording } from '../../reading/reader.js';

const REST = 'rest';
/** The first exercise has at least this many movements, so a later one whose numbers go on has none so low. */
const FIRST_EXERCISE_MOVEMENTS = 12;

/**
 * NinaPro's variables (Atzori et al., 2014). Labels are the relabelled `restimulus` and `rerepetition`. DB1, DB4 and DB5
 * count each exercise's movements from 1, so there movement 3 of exercise 2 is labelled `E2-3`.
 */
export function openNinapro(variables: Variables, fileName: string): OpenRecording | undefined {
  const isRelabelled = variables.has('restimulus');
  const [stimulus, repetition] = (isRelabelled ? ['restimulus', 'rerepetition'] : ['stimulus', 'repetition']).map(
    (name) => numericOf(variables, name),
  );
  const emg = stimulus && repetition && numericOf(variables, 'emg');
  if (!emg) return undefined;
  const [samples, channels] = emg.shape;
  if (channels > samples) throw new InputError(fileName, `emg is ${emg.shape.join('×')}, not samples by channels.`);
  checkChannelCount(channels, fileName);
  const sampleRateHz = numericOf(variables, 'frequency')?.values[0];
  const inName = /(?:^|[_/\\])E(\d)(?:_[^/\\]*)?\.mat$/i.exec(fileName)?.[1];
  const inFile = numericOf(variables, 'exercise')?.values[0];
  const exercise = Number(inName ?? inFile ?? 1);
  const restarts = Array.from(stimulus.values).some((movement) => movement > 0 && movement <= FIRST_EXERCISE_MOVEMENTS);
  const labelSet = exercise > 1 && restarts ? `E${exercise}` : undefined;

  return {
    format: 'ninapro',
    labelSet,
    channels: numberedChannels(channels, sampleRateHz, 'emg'),
    restLabel: REST,
    async decode(sink) {
      await sink(
        Array.from({ length: channels }, (_, c) =>
          readTrack(trackOf(emg.values), new Float32Array(samples), c * samples),
        ),
      );
      const labelled = Math.min(samples, stimulus.values.length, repetition.values.length);
      const labels = new LabelRuns(fileName);
      for (let i = 0; i < labelled; i++) {
        if (stimulus.values[i] === 0) labels.add(REST);
        else labels.add(`${labelSet ? `${labelSet}-` : ''}${stimulus.values[i]}`, 1, String(repetition.values[i]));
      }
      const warnings = labelled < samples ? [`The last ${samples - labelled} samples have no label.`] : [];
      if (stimulus.values.length > samples)
        warnings.push(`The file has ${stimulus.values.length} labels for its ${samples} samples.`);
      if (inFile !== undefined && inFile !== exercise)
        warnings.push(`It is taken as exercise ${exercise}, by its name, but its variable exercise is ${inFile}.`);
      if (!isRelabelled) warnings.push('The file has no restimulus, so its labels are the cues, not the movements.');
      return { labels: labels.runs.map(withRepetitionOfNeighbour), warnings };
    },
  };
}

/** NinaPro numbers no rest, so each goes with the movement after it, and the last with the one before. */
function withRepetitionOfNeighbour(run: LabelRun, index: number, runs: readonly LabelRun[]): LabelRun {
  return run.label === REST ? { ...run, repetition: (runs.at(index + 1) ?? runs.at(index - 1))?.repetition } : run;
}
