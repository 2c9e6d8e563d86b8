import { InputError } from '@sinew/core';
import { numberedChannels } from '../reading/binary.js';
import { LabelRuns } from '../columns/label-runs.js';
import { checkChannelCount } from '../reading/limits.js';
import type { LabelRun, OpenRecording } from '../reading/reader.js';
import { type MatVariables, numericOf, samplesOf } from './mat-value.js';

const REST = 'rest';

/** NinaPro's variables (Atzori et al., 2014). Labels are the relabelled `restimulus` and `rerepetition`. */
export function openNinapro(variables: MatVariables, fileName: string): OpenRecording | undefined {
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

  return {
    format: 'ninapro',
    channels: numberedChannels(channels, sampleRateHz, 'emg'),
    restLabel: REST,
    async decode(sink) {
      await sink(Array.from({ length: channels }, (_, c) => samplesOf(emg.values, c * samples, samples)));
      const labelled = Math.min(samples, stimulus.values.length, repetition.values.length);
      const labels = new LabelRuns(fileName);
      for (let i = 0; i < labelled; i++) {
        if (stimulus.values[i] === 0) labels.add(REST);
        else labels.add(String(stimulus.values[i]), 1, String(repetition.values[i]));
      }
      const warnings = labelled < samples ? [`The last ${samples - labelled} samples have no label.`] : [];
      if (!isRelabelled) warnings.push('The file has no restimulus, so its labels are the cues, not the movements.');
      return { labels: labels.runs.map(withRepetitionOfNeighbour), warnings };
    },
  };
}

/** NinaPro numbers no rest, so each goes with the movement after it, and the last with the one before. */
function withRepetitionOfNeighbour(run: LabelRun, index: number, runs: readonly LabelRun[]): LabelRun {
  return run.label === REST ? { ...run, repetition: (runs.at(index + 1) ?? runs.at(index - 1))?.repetition } : run;
}
