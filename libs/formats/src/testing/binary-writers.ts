// Small writers made from each format's specification. They share no code with the readers.
import { bytesOf, float32, float64, int16, int24, int32, padded, rowsOf } from './bytes.js';
import { type Files, zipOf } from './files.js';

/** What a fixture holds: whole numbers within ±2000, ten or a multiple of ten for each channel. */
export interface Truth {
  readonly rate: number;
  readonly samples: number[][];
}

export const namesOf = ({ samples }: Truth): string[] => samples.map((_, c) => `EMG${c + 1}`);

/** Records of ten samples, stored as `2 × value + 100`. `notes` gives each record's annotations, for EDF+. */
export function edf(
  truth: Truth,
  { isBdf = false, variant = '', notes = (record: number) => `+${(10 * record) / truth.rate}\x14\x14\0` } = {},
) {
  const [kind, pack, width] = isBdf ? ['BDF', int24, 3] : ['EDF', int16, 2];
  const signals = namesOf(truth).map((name) => [name, '', 'uV', -2050, 2050, -4000, 4200, '', 10, '']);
  if (variant) signals.push([`${kind} Annotations`, '', '', -1, 1, -32768, 32767, '', 60, '']);
  const records = truth.samples[0].length / 10;
  const top = ['Patient Name', '', '01.01.20', '10.00.00', 256 * (signals.length + 1), variant && `${kind}+${variant}`];
  return bytesOf(
    isBdf ? '\xffBIOSEMI' : '0       ',
    ...[...top, records, 10 / truth.rate, signals.length].map((field, at) =>
      String(field).padEnd([80, 80, 8, 8, 8, 44, 8, 8, 4][at]),
    ),
    ...[16, 80, 8, 8, 8, 8, 8, 80, 8, 32].flatMap((size, at) =>
      signals.map((signal) => String(signal[at]).padEnd(size)),
    ),
    ...Array.from({ length: records }, (_, r) => [
      ...truth.samples.map((channel) => pack(channel.slice(10 * r, 10 * r + 10).map((value) => 2 * value + 100))),
      variant ? padded(Buffer.from(notes(r)), 60 * width) : '',
    ]).flat(),
  );
}

export function wav({ rate, samples }: Truth, kind: 'int16' | 'int24' | 'float32') {
  const [tag, bits, pack] = { int16: [1, 16, int16], int24: [1, 24, int24], float32: [3, 32, float32] }[kind];
  const frame = (samples.length * bits) / 8;
  const chunk = (id: string, body: Buffer) => bytesOf(id, int32([body.length]), padded(body, 2));
  const format = bytesOf(int16([tag, samples.length]), int32([rate, rate * frame]), int16([frame, bits]));
  return chunk(
    'RIFF',
    bytesOf('WAVE', chunk('fmt ', format), chunk('LIST', bytesOf('odd')), chunk('data', pack(rowsOf(samples).flat()))),
  );
}

export function npy({ samples }: Truth, { isFortran = false, isBig = false } = {}) {
  const shape = `(${samples[0].length}, ${samples.length})`;
  const header = `{'descr': '${isBig ? '>f8' : '<i2'}', 'fortran_order': ${isFortran ? 'True' : 'False'}, 'shape': ${shape}, }`;
  const values = (isFortran ? samples : rowsOf(samples)).flat();
  return bytesOf(
    '\x93NUMPY',
    [1, 0],
    int16([118]),
    `${header.padEnd(117)}\n`,
    isBig ? float64(values, true) : int16(values),
  );
}

/** Stored as `value + 7`, with a gain of 1. The format `16+24` is MAT-backed. */
export function wfdb(truth: Truth, format: '16' | '212' | '16+24'): Files {
  const codes = rowsOf(truth.samples)
    .flat()
    .map((value) => value + 7);
  const pairs = Array.from({ length: codes.length / 2 }, (_, at) => codes.slice(2 * at, 2 * at + 2));
  const data =
    format === '212'
      ? Buffer.from(pairs.flatMap(([a, b]) => [a & 0xff, ((a >> 8) & 0x0f) | ((b >> 4) & 0xf0), b & 0xff]))
      : int16(codes);
  const [file, lead] =
    format === '16+24'
      ? ['a.mat', bytesOf(int32([30, truth.samples.length, pairs.length, 0, 4]), 'val\0')]
      : ['a.dat', ''];
  const lines = namesOf(truth).map((name) => `${file} ${format} 1(7)/uV 12 0 0 0 0 ${name}\n`);
  const header = `a ${lines.length} ${truth.rate} ${truth.samples[0].length}\n${lines.join('')}# age: 44\n`;
  return { [file]: bytesOf(lead, data), 'a.hea': header };
}

/** One marker, and ten analog samples to a frame, stored as `2 × value + 5`. */
export function c3d(truth: Truth, { isFloat = false, isMips = false } = {}) {
  const [words, floats] = [int16, float32].map((pack) => (values: number[]) => pack(values, isMips));
  const [count, frames] = [truth.samples.length, truth.samples[0].length / 10];
  const entry = (group: number, name: string, body: Buffer) =>
    bytesOf([name.length, group], name, words([body.length + 3]), body, [0]);
  const analog = (name: string, type: number, shape: number[], data: Buffer | string) =>
    entry(1, name, bytesOf([type, shape.length, ...shape], data));
  const parameters = bytesOf(
    [1, 0x50, 1, isMips ? 86 : 84],
    entry(-1, 'ANALOG', bytesOf()),
    analog('USED', 2, [], words([count])),
    analog('GEN_SCALE', 4, [], floats([2])),
    analog('SCALE', 4, [count], floats(Array(count).fill(0.25))),
    analog('OFFSET', 2, [count], words(Array(count).fill(5))),
    analog(
      'LABELS',
      -1,
      [6, count],
      namesOf(truth)
        .map((name) => name.padEnd(6))
        .join(''),
    ),
    analog('UNITS', -1, [2, count], 'uV'.repeat(count)),
  );
  const header = bytesOf(
    [2, 0x50],
    words([1, 10 * count, 1, frames, 0]),
    floats([isFloat ? -1 : 1]),
    words([3, 10]),
    floats([truth.rate / 10]),
  );
  const rows = rowsOf(truth.samples).map((row) => row.map((value) => 2 * value + 5));
  const values = rows.flatMap((row, i) => (i % 10 === 0 ? [9, 9, 9, 0, ...row] : row));
  return bytesOf(padded(header, 512), padded(parameters, 512), (isFloat ? floats : words)(values));
}

/** A signal stream that starts at 100 s, and a stream of `markers` whose clock is 50 s behind. */
export function xdf(truth: Truth, markers: [seconds: number, label: string][] = [], isEveryStamped = false) {
  const chunk = (tag: number, id: number, body: Buffer) =>
    bytesOf([4], int32([body.length + 6]), int16([tag]), int32([id]), body);
  const header = (id: number, format: string, count: number, rate: number, more = '') =>
    chunk(
      2,
      id,
      bytesOf(
        `<?xml version="1.0"?><info><name>s${id}</name><channel_count>${count}</channel_count><nominal_srate>${rate}</nominal_srate><channel_format>${format}</channel_format>${more}</info>`,
      ),
    );
  const channels = namesOf(truth).map((name) => `<channel><label>${name}</label><unit>microvolts</unit></channel>`);
  const rows = rowsOf(truth.samples).map((row, i) =>
    bytesOf(i % 10 && !isEveryStamped ? [0] : bytesOf([8], float64([100 + i / truth.rate])), float32(row)),
  );
  return bytesOf(
    'XDF:',
    header(1, 'float32', channels.length, truth.rate, `<desc><channels>${channels.join('')}</channels></desc>`),
    header(2, 'string', 1, 0),
    chunk(4, 2, float64([50, 50])),
    ...Array.from({ length: rows.length / 10 }, (_, at) =>
      chunk(3, 1, bytesOf([1, 10], ...rows.slice(10 * at, 10 * at + 10))),
    ),
    ...markers.map(([seconds, label]) =>
      chunk(3, 2, bytesOf([1, 1, 8], float64([50 + seconds]), [1, label.length], label)),
    ),
  );
}

/** A workbook with these sheets. A null is an empty cell. */
export function xlsx(sheets: Record<string, (string | number | null)[][]>): Promise<Buffer> {
  const [main, related] = ['spreadsheetml/2006/main', 'officeDocument/2006/relationships'].map(
    (path) => `http://schemas.openxmlformats.org/${path}`,
  );
  const cellOf = (cell: string | number | null, at: string) =>
    cell === null
      ? ''
      : typeof cell === 'number'
        ? `<c r="${at}"><v>${cell}</v></c>`
        : `<c r="${at}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  const sheetOf = (rows: (string | number | null)[][]) =>
    rows
      .map(
        (row, r) =>
          `<row r="${r + 1}">${row.map((cell, c) => cellOf(cell, `${'ABCDEFGHIJ'[c]}${r + 1}`)).join('')}</row>`,
      )
      .join('');
  const each = (make: (name: string, n: number) => string) =>
    Object.keys(sheets)
      .map((name, at) => make(name, at + 1))
      .join('');
  return zipOf({
    'xl/workbook.xml': `<workbook xmlns="${main}" xmlns:r="${related}"><sheets>${each((name, n) => `<sheet name="${name}" sheetId="${n}" r:id="rId${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, n) => `<Relationship Id="rId${n}" Type="${related}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, at) => [
        `xl/worksheets/sheet${at + 1}.xml`,
        `<worksheet xmlns="${main}"><sheetData>${sheetOf(rows)}</sheetData></worksheet>`,
      ]),
    ),
  });
}
