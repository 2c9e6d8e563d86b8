import { InputError } from '@sinew/core';
import { acqReader } from '../acq/acq-reader.js';
import { brainVisionHeaderFor, brainVisionReader } from '../brainvision/brainvision-reader.js';
import { c3dReader } from '../c3d/c3d-reader.js';
import { withColumnRoles } from '../columns/columns.js';
import { timeColumnCure } from '../columns/time-stamps.js';
import { delimitedReader } from '../delimited/delimited-reader.js';
import { delsysReader } from '../delsys/delsys-reader.js';
import { edfReader } from '../edf/edf-reader.js';
import { hdf5Reader } from '../hdf5/hdf5-reader.js';
import { jsonReader } from '../json/json-reader.js';
import { checkChannelCount, LIMITS } from './limits.js';
import { matReader } from '../mat/mat-reader.js';
import { npyReader } from '../npy/npy-reader.js';
import { npzReader } from '../npy/npz-reader.js';
import { openBciReader } from '../openbci/openbci-reader.js';
import { openSignalsReader } from '../opensignals/opensignals-reader.js';
import { parquetReader } from '../parquet/parquet-reader.js';
import { rawReader } from '../raw/raw-reader.js';
import { type OpenRecording, type Reader, type ReadHints, withWarnings } from './reader.js';
import type { ByteSource } from './source.js';
import { spike2Reader } from '../spike2/spike2-reader.js';
import { unknownFormat, unreadFormatOf } from './unread-formats.js';
import { wavReader } from '../wav/wav-reader.js';
import { wfdbHeaderFor, wfdbReader } from '../wfdb/wfdb-reader.js';
import { xdfReader } from '../xdf/xdf-reader.js';
import { xlsxReader } from '../xlsx/xlsx-reader.js';

/** In the order of asking. Delimited text takes any text, so it comes last. */
export const readers: readonly Reader[] = [
  rawReader,
  edfReader,
  matReader,
  hdf5Reader,
  npyReader,
  npzReader,
  parquetReader,
  wavReader,
  xdfReader,
  xlsxReader,
  acqReader,
  c3dReader,
  brainVisionReader,
  wfdbReader,
  openSignalsReader,
  openBciReader,
  delsysReader,
  spike2Reader,
  jsonReader,
  delimitedReader,
];

const HEAD_BYTES = 4096;

/** Whether a file may hold several arrays, of which the hint `variable` chooses one. */
export function holdsVariables(source: ByteSource): boolean {
  const head = source.read(0, HEAD_BYTES);
  const reader = readers.find((candidate) => candidate.detects(head, {}));
  return [matReader, hdf5Reader, npzReader, jsonReader].some((candidate) => candidate === reader);
}

/** Opens a file with the reader that its content calls for. */
export async function openRecording(given: ByteSource, hints: ReadHints = {}): Promise<OpenRecording> {
  if (given.size === 0) throw new InputError(given.name, 'the file is empty.');
  const source = (hints.format ? undefined : (wfdbHeaderFor(given) ?? brainVisionHeaderFor(given))) ?? given;
  const head = source.read(0, HEAD_BYTES);
  const unread = hints.format ? undefined : unreadFormatOf(head, source.name);
  if (unread) throw new InputError(source.name, unread);
  const reader = readers.find((candidate) => candidate.detects(head, hints));
  if (!reader) throw new InputError(source.name, unknownFormat(head, source.name));
  const opened = await reader.open(source, hints);
  const file = reader.placesColumns ? opened : withColumnRoles(opened, source.name, hints);

  checkChannelCount(file.channels.length, source.name);
  const odd = file.channels.find(
    ({ sampleRateHz = 1 }) => !(sampleRateHz > 1e-6 && sampleRateHz <= LIMITS.sampleRateHz),
  );
  if (odd)
    throw new InputError(
      source.name,
      `a rate of ${String(odd.sampleRateHz)} Hz cannot be right. ${timeColumnCure(file.timeColumn) ?? 'The header looks damaged.'}`,
    );
  return withDistinctNames(file);
}

/** Channels are chosen by name, so the second `EMG` becomes `EMG #2`. */
function withDistinctNames(file: OpenRecording): OpenRecording {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  const channels = file.channels.map((channel, c) => {
    const written = channel.name || `ch${c + 1}`;
    let name = written;
    while (taken.has(name)) {
      const count = (counts.get(written) ?? 1) + 1;
      counts.set(written, count);
      name = `${written} #${count}`;
    }
    taken.add(name);
    return { ...channel, name };
  });
  const notes = counts.size > 0 ? ['Some channels share a name, so the later ones are numbered.'] : [];
  return withWarnings({ ...file, channels }, () => notes);
}
