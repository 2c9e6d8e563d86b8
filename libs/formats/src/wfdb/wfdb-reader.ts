import { InputError, listOf } from '@sinew/core';
import { type NumberArray, numbersOf } from '../reading/binary.js';
import { CHUNK_VALUES } from '../reading/limits.js';
import type { Reader } from '../reading/reader.js';
import type { ByteSource } from '../reading/source.js';
import { cleanText, headText } from '../reading/text.js';
import { kindOf, unitOf } from '../columns/units.js';
import { isWfdbHeader, readWfdbHeader, type WfdbSignal } from './wfdb-header.js';

interface Packing {
  readonly bits: number;
  unpack(bytes: Buffer): NumberArray;
}

/** Two 12-bit samples in three bytes, with both high nibbles in the middle one. */
function unpack212(bytes: Buffer): Int16Array {
  const codes = new Int16Array(Math.floor((2 * bytes.length) / 3));
  for (let i = 0, at = 0; i < codes.length; i += 2, at += 3) {
    codes[i] = ((bytes[at] | (bytes[at + 1] << 8)) << 20) >> 20;
    if (i + 1 < codes.length) codes[i + 1] = ((bytes[at + 2] | ((bytes[at + 1] & 0xf0) << 4)) << 20) >> 20;
  }
  return codes;
}

/** By signal(5). A MAT-backed record is format 16 behind a byte offset. */
const PACKINGS: Partial<Record<number, Packing>> = {
  16: { bits: 16, unpack: (bytes) => numbersOf(bytes, { type: 'int16' }) },
  24: { bits: 24, unpack: (bytes) => numbersOf(bytes, { type: 'int24' }) },
  32: { bits: 32, unpack: (bytes) => numbersOf(bytes, { type: 'int32' }) },
  61: { bits: 16, unpack: (bytes) => numbersOf(bytes, { type: 'int16', isBigEndian: true }) },
  80: { bits: 8, unpack: (bytes) => Int16Array.from(bytes, (code) => code - 128) },
  160: { bits: 16, unpack: (bytes) => Int16Array.from(numbersOf(bytes, { type: 'uint16' }), (code) => code - 32_768) },
  212: { bits: 12, unpack: unpack212 },
};

/** The signals that share a file. */
interface Group {
  readonly file: ByteSource;
  readonly packing: Packing;
  readonly signals: readonly WfdbSignal[];
  readonly frameSamples: number;
  readonly frames: number;
}

export const wfdbReader: Reader = {
  name: 'wfdb',
  detects: (head) => isWfdbHeader(headText(head) ?? ''),
  open(source) {
    const header = readWfdbHeader(source);
    const groups = [...Map.groupBy(header.signals, ({ fileName }) => fileName).values()].map((signals) =>
      groupOf(source, signals),
    );
    const frames = header.frames ?? Math.min(...groups.map((group) => group.frames));
    const short = groups.find((group) => group.frames < frames);
    if (short) {
      throw new InputError(
        short.file.name,
        `holds ${short.frames} of the ${frames} samples that its header states. It looks cut off: copy it again.`,
      );
    }
    const signals = groups.flatMap((group) => group.signals);
    return {
      format: 'wfdb',
      channels: signals.map(({ description, unit, samplesPerFrame }) => ({
        name: description,
        unit: unitOf(unit),
        kind: kindOf(description),
        sampleRateHz: header.frameRateHz * samplesPerFrame,
      })),
      async decode(sink) {
        const sums = new Map(signals.map((signal) => [signal, 0]));
        // An even count of frames keeps format 212 on whole bytes.
        const step = 2 * Math.ceil(CHUNK_VALUES / 2 / groups.reduce((sum, { frameSamples }) => sum + frameSamples, 0));
        for (let first = 0; first < frames; first += step) {
          await sink(groups.flatMap((group) => readFrames(group, first, Math.min(step, frames - first), sums)));
        }
        const wrong = signals.flatMap((signal, s) =>
          header.frames && signal.checksum && (signal.checksum - (sums.get(signal) ?? 0)) & 0xffff
            ? [String(s + 1)]
            : [],
        );
        return {
          labels: [],
          warnings:
            wrong.length > 0
              ? [`The checksum is wrong, so the file may be damaged, for signals: ${listOf(wrong)}.`]
              : [],
        };
      },
    };
  },
};

/** A signal file has no mark of its own, so it is known by a header of the same name that lists it. */
export function wfdbHeaderFor(source: ByteSource): ByteSource | undefined {
  const name = /[^/\\]+\.(?:dat|mat)$/i.exec(source.name)?.[0];
  const header = name === undefined ? undefined : source.sibling?.(`${name.slice(0, -4)}.hea`);
  const text = (header && headText(header.read(0, 1 << 16))) ?? '';
  return name !== undefined && isWfdbHeader(text) && text.includes(name) ? header : undefined;
}

function groupOf(header: ByteSource, signals: readonly WfdbSignal[]): Group {
  const [{ fileName, format, byteOffset }] = signals;
  const packing = PACKINGS[format];
  if (!packing || signals.some((signal) => signal.format !== format)) {
    throw new InputError(
      header.name,
      `WFDB format ${format} is not read. Those that are: ${listOf(Object.keys(PACKINGS))}.`,
    );
  }
  const file = header.sibling?.(fileName);
  if (!file)
    throw new InputError(header.name, `its samples are in "${cleanText(fileName)}", which is not in the same folder.`);
  const frameSamples = signals.reduce((sum, { samplesPerFrame }) => sum + samplesPerFrame, 0);
  const frames = Math.max(0, Math.floor((8 * (file.size - byteOffset)) / (packing.bits * frameSamples)));
  return { file, packing, signals, frameSamples, frames };
}

function readFrames(group: Group, first: number, count: number, sums: Map<WfdbSignal, number>): Float32Array[] {
  const { file, packing, signals, frameSamples } = group;
  const frameBytes = (packing.bits * frameSamples) / 8;
  const codes = packing.unpack(file.read(signals[0].byteOffset + first * frameBytes, Math.ceil(count * frameBytes)));
  const invalid = -(2 ** (packing.bits - 1));
  let start = 0;
  return signals.map((signal) => {
    const { samplesPerFrame, gain, baseline } = signal;
    const samples = new Float32Array(count * samplesPerFrame);
    let sum = sums.get(signal) ?? 0;
    for (let from = start, to = 0; to < samples.length; from += frameSamples) {
      for (let at = from; at < from + samplesPerFrame; at++) {
        sum = (sum + codes[at]) | 0;
        samples[to++] = codes[at] === invalid ? NaN : (codes[at] - baseline) / gain;
      }
    }
    sums.set(signal, sum);
    start += samplesPerFrame;
    return samples;
  });
}
