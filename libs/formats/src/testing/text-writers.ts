// The text that recorders' programs export.
import { namesOf, type Truth } from './binary-writers.js';
import { rowsOf } from './bytes.js';

const textOf = (rows: unknown[][], separator: string) => rows.map((row) => `${row.join(separator)}\r\n`).join('');

export function labChartText(truth: Truth, unit = 'µV'): string {
  const header = [
    ['Interval=', `${1000 / truth.rate} ms`],
    ['ExcelDateTime=', '4.4e+04', '01/02/2021 10:00:00'],
    ['ChannelTitle=', ...namesOf(truth)],
    ['Range=', ...truth.samples.map(() => `2000.0 ${unit}`)],
  ];
  return textOf([...header, ...rowsOf(truth.samples).map((row, i) => [i / truth.rate, ...row])], '\t');
}

/** With no time column. */
export function acqKnowledgeText(truth: Truth): string {
  const header = [
    ['Patient Name.acq'],
    [`${1000 / truth.rate} msec/sample`],
    [`${truth.samples.length} channels`],
    ...namesOf(truth).flatMap((name) => [[name], ['microvolts']]),
    [...truth.samples.map((_, c) => `CH${c + 3}`), ''],
    [...truth.samples.map(({ length }) => length), ''],
  ];
  return textOf([...header, ...rowsOf(truth.samples).map((row) => [...row, ''])], '\t');
}

export function viconText(truth: Truth, below: unknown[][] = []): string {
  const rows = [
    ['Devices'],
    [truth.rate],
    ['', '', 'Myon - Voltage'],
    ['Frame', 'Sub Frame', ...namesOf(truth)],
    ['', '', ...truth.samples.map(() => 'uV')],
    ...rowsOf(truth.samples).map((row, i) => [1 + Math.floor(i / 10), i % 10, ...row]),
    [],
    ...below,
  ];
  return textOf(
    rows.map((row) => Array.from({ length: 12 }, (_, c) => row[c] ?? '')),
    ',',
  );
}

export const serialPlotter = (truth: Truth): string =>
  textOf(
    rowsOf(truth.samples).map((row) => row.map((value, c) => `${namesOf(truth)[c]}:${value}`)),
    ',',
  );

export function spike2Text(truth: Truth): string {
  const names = namesOf(truth);
  const rows = [
    ['"INFORMATION"\r\n"Patient Name.smr"\r\n""\r\n\r\n"SUMMARY"'],
    ...names.map((name, c) => [`"${c + 1}"`, '"Waveform"', `"${name}"`, '"uV"', 256, truth.rate, 1, 0]),
    ['"31"', '"Marker"', '"Keyboard"'],
    ...truth.samples.flatMap((samples, c) => [
      [],
      ['"CHANNEL"', `"${c + 1}"`],
      [`"Waveform"\r\n"No comment"\r\n"${names[c]}"\r\n`],
      ['"uV"', 256],
      ['"START"', '0.00000', (1 / truth.rate).toFixed(5)],
      ...samples.map((value) => [value]),
    ]),
    [],
    ['"CHANNEL"', '"31"'],
    ['"Marker"\r\n"No comment"\r\n"Keyboard"\r\n'],
    [0.5, '"a???"', 97, 0, 0, 0],
  ];
  return textOf(rows, '\t');
}
