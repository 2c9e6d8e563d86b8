import { InputError } from '@sinew/core';
import { isSameRate } from '@sinew/signal';
import { runsOfEvents } from '../columns/label-runs.js';
import { checkChannelCount, CHUNK_VALUES } from '../reading/limits.js';
import { type OpenRecording, type Reader, withWarnings } from '../reading/reader.js';
import { type ByteSource, readExactly } from '../reading/source.js';
import { headText } from '../reading/text.js';
import { kindOf, unitOf } from '../columns/units.js';
import { BLOCK_BYTES, C3dParameters } from './c3d-parameters.js';

const KEY = 0x50;
const VALUES_PER_POINT = 4;

/** The analog channels of a C3D file. Its markers are passed over, and its events are labels. */
export const c3dReader: Reader = {
  name: 'c3d',
  detects: (head) => head[0] > 1 && head[1] === KEY && headText(head) === undefined,
  open(source) {
    const parameters = new C3dParameters(source);
    const header = readExactly(source, 0, 24, 'its header');
    const [, points, analogValues, firstFrame, lastFrame, , , , dataBlock] = parameters.integers(header, true);
    const [[pointScale], [frameRateHz]] = [12, 20].map((at) => parameters.floats(header.subarray(at, at + 4)));
    const [count = 0] = parameters.numbers('ANALOG:USED', true);
    if (count === 0 || analogValues === 0) throw new InputError(source.name, 'holds markers, but no analog channel.');
    checkChannelCount(count, source.name);

    const isUnsigned = parameters.texts('ANALOG:FORMAT').at(0)?.toUpperCase() === 'UNSIGNED';
    const [offsets, scales] = [parameters.numbers('ANALOG:OFFSET', isUnsigned), parameters.numbers('ANALOG:SCALE')];
    const [generalScale = 1] = parameters.numbers('ANALOG:GEN_SCALE');
    const perFrame = analogValues / count;
    if (!Number.isInteger(perFrame) || scales.length < count || dataBlock < 2) {
      throw new InputError(source.name, 'the C3D header and its ANALOG parameters disagree. Export the file again.');
    }
    const frameValues = VALUES_PER_POINT * points + analogValues;
    const frameBytes = frameValues * (pointScale < 0 ? 4 : 2);
    const stated = lastFrame === 0xffff ? longFrameCount(parameters, firstFrame) : lastFrame - firstFrame + 1;
    const dataAt = (dataBlock - 1) * BLOCK_BYTES;
    const spareBytes = source.size - dataAt - stated * frameBytes;
    const isUncounted = lastFrame === 0xffff && stated <= 0xffff && spareBytes >= Math.max(BLOCK_BYTES, frameBytes);
    const frames = isUncounted ? heldFrameCount(source, dataAt, frameBytes) : stated;
    if (dataAt + frames * frameBytes > source.size) {
      throw new InputError(source.name, `too short for its ${frames} frames. It looks cut off: copy it again.`);
    }

    const sampleRateHz = Number((frameRateHz * perFrame).toPrecision(7));
    const [analogRateHz = sampleRateHz] = parameters.numbers('ANALOG:RATE');
    const [pointFrames = frames] = parameters.numbers('POINT:FRAMES', true);
    const notes = [
      isUncounted && `The header counts frames only up to 65,535, so the file's size gives their number: ${frames}.`,
      frames < 0x7fff &&
        pointFrames > 0 &&
        pointFrames !== frames &&
        `The header's ${frames} frames are read, but POINT:FRAMES states ${pointFrames}.`,
      analogRateHz > 0 &&
        !isSameRate(analogRateHz, sampleRateHz) &&
        `The header's ${sampleRateHz} Hz is used, but ANALOG:RATE states ${analogRateHz} Hz.`,
    ];
    const [labels, units, descriptions] = ['LABELS', 'UNITS', 'DESCRIPTIONS'].map((name) =>
      parameters.texts(`ANALOG:${name}`),
    );
    const people = parameters.texts('SUBJECTS:NAMES').filter(Boolean);
    const file: OpenRecording = {
      format: 'c3d',
      channels: Array.from({ length: count }, (_, c) => {
        // Vicon leads a label with its subject's name.
        const name = people.reduce((label, person) => label.replace(`${person}:`, ''), labels.at(c) ?? '');
        return {
          name,
          unit: unitOf(units.at(c) ?? ''),
          kind: kindOf(name) ?? kindOf(descriptions.at(c) ?? ''),
          sampleRateHz,
        };
      }),
      async decode(sink) {
        const step = Math.ceil(CHUNK_VALUES / frameValues);
        for (let first = 0; first < frames; first += step) {
          const bytes = source.read(dataAt + first * frameBytes, Math.min(step, frames - first) * frameBytes);
          const codes = pointScale < 0 ? parameters.floats(bytes) : parameters.integers(bytes, isUnsigned);
          const chunk = Array.from({ length: count }, (_, c) => {
            const [offset, scale] = [offsets.at(c) ?? 0, scales[c] * generalScale];
            const samples = new Float32Array((codes.length / frameValues) * perFrame);
            for (let from = VALUES_PER_POINT * points + c, to = 0; to < samples.length; from += frameValues) {
              for (let s = 0; s < perFrame; s++) samples[to++] = (codes[from + s * count] - offset) * scale;
            }
            return samples;
          });
          await sink(chunk);
        }
        // An event's time is minutes and seconds since frame 1, which a cropped trial no longer holds.
        const times = parameters.numbers('EVENT:TIMES');
        const events = parameters.texts('EVENT:LABELS').map((label, e) => ({
          label,
          onsetSeconds: 60 * times[2 * e] + times[2 * e + 1] - (firstFrame - 1) / frameRateHz,
        }));
        return runsOfEvents(
          events.filter(({ onsetSeconds }) => Number.isFinite(onsetSeconds)),
          sampleRateHz,
          frames * perFrame,
        );
      },
    };
    return withWarnings(file, () => notes);
  },
};

/** The frames up to the zeros that fill the last block. */
function heldFrameCount(source: ByteSource, dataAt: number, frameBytes: number): number {
  const last = source.read(source.size - BLOCK_BYTES, BLOCK_BYTES);
  const end = source.size - BLOCK_BYTES + last.findLastIndex((byte) => byte !== 0) + 1;
  return Math.min(Math.ceil((end - dataAt) / frameBytes), Math.floor((source.size - dataAt) / frameBytes));
}

/** The header's 16 bits end at frame 65,535. */
function longFrameCount(parameters: C3dParameters, firstFrame: number): number {
  const [start, end] = ['START', 'END'].map((name) => {
    const [low = NaN, high = 0] = parameters.numbers(`TRIAL:ACTUAL_${name}_FIELD`, true);
    return low + 65_536 * high;
  });
  const stated = [
    end - start + 1,
    ...parameters.numbers('POINT:LONG_FRAMES'),
    ...parameters.numbers('POINT:FRAMES', true),
  ];
  return Math.max(0xffff - firstFrame + 1, ...stated.slice(0, 3).filter(Number.isInteger));
}
