import { InputError } from '@sinew/core';
import { joinTrials, trackOf } from '../arrays/tracks.js';
import { kindOf, unitOf } from '../columns/units.js';
import { numberOf, splitCells } from '../delimited/cells.js';
import { LIMITS, sizeText } from '../reading/limits.js';
import type { Reader } from '../reading/reader.js';
import { cleanText, decodeText, headText } from '../reading/text.js';

const WAVEFORM = /^(?:Waveform|RealWave)$/;

interface Waveform {
  readonly name: string;
  readonly unit: string;
  readonly sampleRateHz: number;
  readonly values: number[];
  startSeconds?: number;
}

/**
 * CED Spike2's "data as text": a summary with a line for each channel, and then the channels one after another. Its
 * "spreadsheet text" is a plain table.
 */
export const spike2Reader: Reader = {
  name: 'spike2',
  detects: (head) =>
    /^\s*"(?:INFORMATION"[^]*\n"SUMMARY|SUMMARY)"\s*\n"\d/.test(headText(head)?.replace(/\r\n?/g, '\n') ?? ''),
  open(source, { encoding }) {
    if (source.size > LIMITS.heldTextBytes) {
      const limit = sizeText(LIMITS.heldTextBytes);
      throw new InputError(source.name, `Spike2's text may take ${limit}. Export it as a MATLAB file.`);
    }
    const lines = decodeText(source.read(0, source.size), encoding).split(/\r\n?|\n/);
    const separator = /^"\d+\w*"(.)/m.exec(lines.slice(0, 100).join('\n'))?.[1] === ',' ? ',' : '\t';
    const waveforms = new Map<string, Waveform>();
    let [current, isSummary, filled] = [undefined as Waveform | undefined, true, 0];
    for (const [at, line] of lines.entries()) {
      const place = (): string => `${source.name}, line ${at + 1}`;
      if (!line.startsWith('"')) {
        if (current?.startSeconds === undefined || line.trim() === '') continue;
        const value = numberOf(line.trim(), 'either');
        if (value === undefined) throw new InputError(place(), 'is not a number. Export the file again.');
        current.values.push(value);
        continue;
      }
      const [key, ...cells] = splitCells(line, { separator });
      if (key === 'CHANNEL') [current, isSummary] = [waveforms.get(cells[0]), false];
      else if (isSummary && WAVEFORM.test(cells[0])) {
        // The rate that was asked for comes first, and then the one that the clock allowed.
        const [, name = '', unit = '', , rate = ''] = cells;
        const sampleRateHz = numberOf(rate, 'either') ?? NaN;
        waveforms.set(key, { name: cleanText(name), unit: unitOf(unit), sampleRateHz, values: [] });
      } else if (key === 'START' && current) {
        const seconds = numberOf(cells.at(0) ?? '', 'either') ?? NaN;
        current.startSeconds ??= seconds;
        const missing = Math.round((seconds - current.startSeconds) * current.sampleRateHz) - current.values.length;
        if (!((filled += Math.max(0, missing)) <= LIMITS.tableCells))
          throw new InputError(place(), 'the start of this stretch is damaged, or skips too much to mark as a gap.');
        for (let left = missing; left > 0; left--) current.values.push(NaN);
      }
    }
    const read = [...waveforms.values()].filter(({ values }) => values.length > 0);
    const channels = read.map(({ name, unit, sampleRateHz }) => ({ name, unit, kind: kindOf(name), sampleRateHz }));
    return joinTrials('spike2', source.name, channels, [{ tracks: read.map(({ values }) => trackOf(values)) }]);
  },
};
