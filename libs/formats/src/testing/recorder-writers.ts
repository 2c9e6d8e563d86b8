// Recorders' own binary formats, from their descriptions. They share no code with the readers.
import { deflateSync } from 'node:zlib';
import { namesOf, type Truth } from './binary-writers.js';
import { bytesOf, float32, float64, int16, int32, rowsOf } from './bytes.js';
import type { Files } from './files.js';

/** `length` zeros, with these bytes at these places. */
function block(length: number, fields: Record<number, Buffer | string>): Buffer {
  const bytes = Buffer.alloc(length);
  for (const [at, field] of Object.entries(fields)) bytesOf(field).copy(bytes, Number(at));
  return bytes;
}

/** Revision 45 is little-endian and 132 big-endian. The first channel is floats, and the others `2 × value + 10`. */
export function acq(
  truth: Truth,
  { revision = 132, isCompressed = false, dividers = [] as number[], markers = [] as [number, string][] } = {},
): Buffer {
  const isModern = revision > 60;
  const [short, long, double] = [int16, int32, float64].map(
    (pack) =>
      (...values: number[]) =>
        pack(values, isModern),
  );
  const [graphBytes, channelBytes] = isModern ? [2414, 160] : [1944, 254];
  const graph = block(graphBytes, {
    2: long(revision, graphBytes),
    10: short(truth.samples.length),
    16: double(1000 / truth.rate),
    [isModern ? 972 : 1936]: long(Number(isCompressed)),
    ...(isModern && { 2398: short(1) }),
  });
  const channels = truth.samples.map((samples, c) =>
    block(channelBytes, {
      0: long(channelBytes),
      6: `${namesOf(truth)[c]}\0junk`,
      68: 'microvolts',
      88: bytesOf(long(samples.length), double(0.5, -5)),
      [isModern ? 152 : 250]: short(dividers[c] ?? 1),
    }),
  );
  const stored = (c: number, values: number[], isBig: boolean) =>
    c === 0
      ? float64(values, isBig)
      : int16(
          values.map((value) => 2 * value + 10),
          isBig,
        );
  const interleaved = truth.samples
    .flatMap((samples, c) =>
      samples.map((value, i) => ({ tick: i * (dividers[c] ?? 1), bytes: stored(c, [value], isModern) })),
    )
    .sort((a, b) => a.tick - b.tick)
    .map(({ bytes }) => bytes);
  const marked = [[0, 'Segment 1'] as const, ...markers].map(([tick, text]) =>
    bytesOf(block(isModern ? 30 : 10, { 0: long(tick) }), short(text.length + Number(isModern)), `${text}\0`),
  );
  const packed = truth.samples.map((samples, c) => {
    const bytes = stored(c, samples, false);
    return bytesOf(Buffer.alloc(44), long(2, 1, bytes.length, deflateSync(bytes).length), 'abV', deflateSync(bytes));
  });
  return bytesOf(
    graph,
    isModern ? block(40, { 0: long(40) }) : '',
    ...channels,
    isModern ? long(8, 0) : short(4, 0),
    ...truth.samples.map((_, c) => (c === 0 ? short(8, 1) : short(2, 2))),
    ...(isCompressed ? [] : interleaved),
    block(isModern ? 41 : 8, { 4: long(marked.length + Number(isModern)) }),
    ...marked,
    'Journal of Patient Name',
    ...(isCompressed ? packed : []),
  );
}

/** Stored as `2 × value`. `markers` are the lines of the marker file. */
export function brainVision(truth: Truth, { isVectorized = false, markers = [] as string[] } = {}): Files {
  const codes = (isVectorized ? truth.samples : rowsOf(truth.samples)).flat().map((value) => 2 * value);
  const header = [
    'Brain Vision Data Exchange Header File Version 1.0',
    '[Common Infos]\nCodepage=UTF-8\nDataFile=a.eeg\nMarkerFile=a.vmrk\nDataFormat=BINARY',
    `DataOrientation=${isVectorized ? 'VECTORIZED' : 'MULTIPLEXED'}\nNumberOfChannels=${truth.samples.length}`,
    `DataPoints=${truth.samples[0].length}\n; in microseconds\nSamplingInterval=${1e6 / truth.rate}`,
    `[Binary Infos]\nBinaryFormat=${isVectorized ? 'IEEE_FLOAT_32' : 'INT_16'}\n[Channel Infos]`,
    ...namesOf(truth).map((name, c) => `Ch${c + 1}=${name},,0.5${c === 0 ? ',µV' : ''}`),
    '[Comment]\nPatient Name',
  ];
  const listed = ['New Segment,,1,1,0', ...markers].map((marker, at) => `Mk${at + 1}=${marker}`);
  return {
    'a.eeg': (isVectorized ? float32 : int16)(codes),
    'a.vhdr': header.join('\n'),
    'a.vmrk': ['Brain Vision Data Exchange Marker File, Version 1.0', '[Marker Infos]', ...listed].join('\n'),
  };
}
