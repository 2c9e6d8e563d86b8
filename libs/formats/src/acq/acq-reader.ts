import { InputError } from '@sinew/core';
import { joinTrials } from '../arrays/tracks.js';
import { runsOfEvents, type TimedEvent } from '../columns/label-runs.js';
import { kindOf, unitOf } from '../columns/units.js';
import { LIMITS } from '../reading/limits.js';
import { type Reader, recordingOf } from '../reading/reader.js';
import { type AcqHeader, isAcq, readAcqHeader, REVISION } from './acq-header.js';
import { bytesOf, compressedTracks, interleavedChunks } from './acq-samples.js';

/** What AcqKnowledge marks each start of the recorder with, unless the user has renamed it. */
const SEGMENT = /^Segment \d+(?:,.*)?$/;

/** BIOPAC's AcqKnowledge and Student Lab files, from version 2 on. Markers are labels, and the journal is never read. */
export const acqReader: Reader = {
  name: 'acq',
  detects: isAcq,
  open(source) {
    const header = readAcqHeader(source);
    const { tickRateHz, isCompressed } = header;
    const dataEnd = header.channels.reduce((at, channel) => at + (isCompressed ? 0 : bytesOf(channel)), header.end);
    if (dataEnd > source.size)
      throw new InputError(source.name, 'too short for the samples that its header states. Copy it again.');
    const channels = header.channels.map(({ name, unit, divider }) => ({
      name,
      unit: unitOf(unit),
      kind: kindOf(name),
      sampleRateHz: Number((tickRateHz / divider).toPrecision(12)),
    }));
    const file = isCompressed
      ? joinTrials('acq', source.name, channels, [{ tracks: compressedTracks(header) }])
      : recordingOf('acq', channels, interleavedChunks(header));
    return {
      ...file,
      async decode(sink) {
        await file.decode(sink);
        const markers = markersOf(header, dataEnd);
        if (!markers)
          return { labels: [], warnings: ['Its markers are damaged or of an unknown layout, and are not read.'] };
        const [fastest] = header.channels.toSorted((a, b) => a.divider - b.divider);
        const named = markers.filter(({ label }) => !SEGMENT.test(label));
        const { labels, warnings } = runsOfEvents(named, tickRateHz / fastest.divider, fastest.length);
        const segments = markers.length - named.length;
        if (segments > 1) warnings.push(`The file holds ${segments} segments, which are joined.`);
        return { labels, warnings: [...warnings, ...doubtfulEndOf(header)] };
      },
    };
  },
};

/** Version 3 has been seen to drop a value where a slow channel ends before the others, which shifts all that follow. */
function doubtfulEndOf({ channels, revision, isCompressed, tickRateHz }: AcqHeader): string[] {
  const firstEnd = Math.min(...channels.map(({ length, divider }) => length * divider));
  const lastTick = Math.max(...channels.map(({ length, divider }) => (length - 1) * divider));
  if (revision >= REVISION.four || isCompressed || firstEnd > lastTick) return [];
  const milliseconds = Math.ceil((1000 * (lastTick + 1 - firstEnd)) / tickRateHz);
  return [
    `One channel ends ${milliseconds} ms before the others. From there on, AcqKnowledge 3 may have mixed up their samples.`,
  ];
}

/** Each marker is a tick, fields that vary with the revision, and a text that is led by its length. */
function markersOf({ fields, revision, tickRateHz }: AcqHeader, start: number): TimedEvent[] | undefined {
  const isModern = revision >= REVISION.four;
  const extra = 8 * (Number(revision >= REVISION.ids) + Number(revision >= REVISION.dates));
  const [listBytes, itemBytes] = isModern ? [25 + extra, 16 + extra] : [8, revision >= REVISION.selection ? 12 : 10];
  const { size } = fields.source;
  if (start + listBytes > size) return undefined;
  const count = fields.integer(start + 4, 4) - Number(isModern);
  if (count > LIMITS.labelRuns) return undefined;
  const markers: TimedEvent[] = [];
  for (let at = start + listBytes; markers.length < count;) {
    if (at + itemBytes > size) return undefined;
    // Only versions 3.7 to 3.9 leave the text's final zero out of its length.
    const length = fields.integer(at + itemBytes - 2, 2) + Number(!isModern && revision >= REVISION.selection);
    if (length < 0 || at + itemBytes + length > size) return undefined;
    markers.push({ onsetSeconds: fields.integer(at, 4) / tickRateHz, label: fields.text(at + itemBytes, length) });
    at += itemBytes + length;
  }
  return markers;
}
