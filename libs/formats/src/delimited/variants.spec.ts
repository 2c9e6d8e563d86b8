// One table, as people, Windows and spreadsheets save it.
import { xlsx } from '../testing/binary-writers.js';
import { read } from '../testing/files.js';

const BICEPS = [17.25, -41.5, 0.125, 1467.5, -3, 88.75];
const TRICEPS = [-1172.5, 5.5, 260, -0.25, 9.125, 31];
const HEADER = ['time (s)', 'Bíceps (µV)', 'Triceps (µV)', 'label'];
const ROWS = BICEPS.map((value, i) => [i / 1000, value, TRICEPS[i], i < 2 ? 'rest' : 'flexión']);

const textOf = (rows: unknown[][], separator = ',') => rows.map((row) => `${row.join(separator)}\n`).join('');
const mapNumbers = (write: (value: number) => string) =>
  ROWS.map((row) => row.map((cell) => (typeof cell === 'number' ? write(cell) : cell)));
const CLEAN = textOf([HEADER, ...ROWS]);
const WITH_COMMAS = [HEADER, ...mapNumbers((value) => String(value).replace('.', ','))];
const UNITS_BELOW = [['time', 'Bíceps', 'Triceps', 'label'], ['s', 'uV', 'microvolts', ''], ...ROWS];
const quoted = (rows: unknown[][]) => rows.map((row) => row.map((cell) => `"${cell}"`));
const grouped = (locale: string) => mapNumbers((value) => value.toLocaleString(locale, { minimumFractionDigits: 4 }));

it.each<[string, string | Buffer | Promise<Buffer>]>([
  ['as it is', CLEAN],
  ['with a byte-order mark', `\ufeff${CLEAN}`],
  ['in UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['in big-endian UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['in Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['with CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['with CR', CLEAN.replaceAll('\n', '\r')],
  ['with no last line end', CLEAN.trimEnd()],
  ['padded with zeros', `${CLEAN}\0\0\0\0`],
  ['with tabs', textOf([HEADER, ...ROWS], '\t')],
  ['with spaces', textOf([HEADER, ...ROWS], '   ')],
  ['with spaces after commas', textOf([HEADER, ...ROWS], ', ')],
  ['with semicolons and decimal commas', textOf(WITH_COMMAS, ';')],
  ['with tabs and decimal commas', textOf(WITH_COMMAS, '\t')],
  ['with quoted decimal commas', textOf(quoted(WITH_COMMAS))],
  ['with thousands commas', textOf(quoted([HEADER, ...grouped('en')]))],
  ['with thousands points', textOf([HEADER, ...grouped('de')], ';')],
  ['with exponents', textOf([HEADER, ...mapNumbers((value) => value.toExponential(18).toUpperCase())])],
  ['with the minus of typography', CLEAN.replaceAll('-', '−')],
  ["under Excel's sep line", `sep=;\n${textOf([HEADER, ...ROWS], ';')}`],
  ['under a title and a preamble', `Grip study, 2024\nSubject,12\nAge,44,,\n,,,\n\n${CLEAN}`],
  ['with a row of units', textOf(UNITS_BELOW)],
  ['with a line break inside a heading', CLEAN.replace('Bíceps (µV)', '"Bíceps\n(µV)"')],
  ['with full-width brackets', CLEAN.replaceAll(' (', '（').replaceAll(')', '）')],
  ['with other spellings of the unit', CLEAN.replace(' (µV)', ' [μV]').replace(' (µV)', '_uV')],
  ['with capitals', CLEAN.replace('time (s)', 'TIME (S)').replace('label', 'LABEL')],
  ['with trailing separators', CLEAN.replaceAll('\n', ',,\n')],
  ['from the second column', textOf([HEADER, ...ROWS].map((row) => ['', ...row]))],
  ['with blank rows', CLEAN.replace('rest\n', 'rest\n\n,,,\n') + '\n,,,\n'],
  ['with a footer', `${CLEAN}End of export\n`],
  ['with a row of means below', `${CLEAN}\nMean,5,6,\n`],
  ['in a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ["with pandas' index", textOf([['', ...HEADER], ...ROWS.map((row, i) => [i, ...row])])],
  [
    'as R writes it',
    textOf([...quoted([HEADER]), ...ROWS.map(([t, a, b, label], i) => [`"${i + 1}"`, t, a, b, `"${label}"`])]),
  ],
  [
    'with a note of two lines',
    textOf([[...HEADER, 'note'], ...ROWS.map((row, i) => [...row, i === 3 ? '"cable\nmoved"' : ''])]),
  ],
  ['as a workbook', xlsx({ Data: [HEADER, ...ROWS] })],
  [
    'as a workbook with a title and units',
    xlsx({ Data: [['Grip study'], [], ...UNITS_BELOW.map((row) => [null, ...row])] }),
  ],
  ['as a workbook with numbers as text', xlsx({ Data: WITH_COMMAS })],
  ['as the second sheet', xlsx({ About: [['Recorded in the morning']], Data: [HEADER, ...ROWS] })],
])('reads the table %s', async (_, content) => {
  expect(await read(await content)).toMatchObject({
    described: ['Bíceps µV 1000', 'Triceps µV 1000'],
    samples: [BICEPS, TRICEPS],
    labels: [
      { start: 0, end: 2, label: 'rest' },
      { start: 2, end: 6, label: 'flexión' },
    ],
  });
});

it('reads a code page that is named, and says so where it has to assume one', async () => {
  const cyrillic = Buffer.from('\xc1\xe8\xf6\xe5\xef\xf1 (\xec\xea\xc2)\n1.5\n2.5\n', 'latin1');
  expect(await read(cyrillic, { encoding: 'windows-1251' })).toMatchObject({ described: ['Бицепс µV'], warnings: [] });
  expect((await read(cyrillic)).warnings.join()).toContain('not Unicode');
});

it.each(['', 'NaN', 'nan', 'NA', '#N/A', 'inf'])(
  'marks the cell "%s" as a gap, even in the first row',
  async (cell) => {
    expect((await read(`a,b\n${cell},1\n2,3\n4,${cell}\n6,7\n`)).samples).toEqual([
      [NaN, 2, 4, 6],
      [1, 3, NaN, 7],
    ]);
  },
);

it('keeps the gaps of a lone column', async () => {
  expect(await read('emg\ninf\n1.5\n""\n2.5\n')).toMatchObject({ described: ['emg'], samples: [[NaN, 1.5, NaN, 2.5]] });
});

const rowsOf = (count: number, row: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => `${row(i)}\n`).join('');

it.each<[string, string | Promise<Buffer>, RegExp]>([
  ['a comma that may group thousands', 'a,b\n"1,467",5\n697,3\n', /"1,467" may have a decimal mark or a thousands/],
  ['a point that may group thousands', 'a;b\n1.467;5\n697;3\n', /"1.467" may have a decimal mark or a thousands/],
  ['decimal commas between commas', 'a,b\n1,5,2,5\n3,5,4,5\n', /line 1: the header has 2 columns.*semicolons/],
  ['a word among numbers', 'a,b\n1,2\n3,4\n5,lost\n7,8\n', /line 4, column 2: "lost" is not a number/],
  ['a failed formula in the first row', 'emg\n#DIV/0!\n1.5\n2.5\n', /line 2, column 1: "#DIV\/0!"/],
  ['a row that is cut off', 'a,b,c\n1,2,3\n4,5,6\n7,8', /line 4: 2 columns where the rows above have 3.*cut off/],
  ['a short file that is cut off', 'a,b\n1,2\n3,4\n5', /line 4: 1 columns/],
  ['a printed list that is not closed', '(4, 5, 6\n(7, 9, 8\n', /column 1: its numbers have a bracket/],
  ['two rows run together', `a,b\n${'1,2\n'.repeat(9)}5,67,8\n1,2\n`, /line 11: 3 columns/],
  ['two recordings in one file', 'left,right\n1,2\n3,4\nleft,right\n5,6\n', /line 4: text stands among the rows/],
  [
    'an unnamed column that starts late',
    `${'1,,2\n'.repeat(99)}1,5,2\n`,
    /line 100, column 2: has a number, but no heading/,
  ],
  [
    'a few long rows under a header',
    `${Array.from({ length: 500 }, (_, c) => `s${c}`)}\n` +
      rowsOf(4, (i) =>
        Array(500)
          .fill(i + 7)
          .join(),
      ),
    /4 rows of 500 columns.*axes/,
  ],
  ['a header and nothing else', 'time,emg\n', /holds no samples/],
  ['two sheets of samples', xlsx({ Left: ROWS, Right: ROWS }), /several sheets hold samples: Left, Right/],
])('refuses %s, and names the cause', async (_, content, message) => {
  await expect(read(await content)).rejects.toThrow(message);
});

it('takes the cure that its refusals name', async () => {
  expect((await read('a;b\n1.467;5\n697;3\n', { decimal: 'comma' })).samples[0]).toEqual([1467, 697]);
  expect((await read('a,b,c\n1,2,3\n4,5,6\n7,8', { dropIncompleteRows: true })).samples[0]).toEqual([1, 4]);
  expect((await read(await xlsx({ Left: [[7], [8]], Right: [[5], [6]] }), { sheet: 'right' })).samples).toEqual([
    [5, 6],
  ]);
});
