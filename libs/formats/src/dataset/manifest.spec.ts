import fc from 'fast-check';
import { parseManifest } from './manifest.js';
import { matchPath } from './path-pattern.js';
import { manifestText } from './proposal-text.js';
import { proposePattern } from './propose.js';

const CLEAN =
  'name: Müller\nfiles: "{subject}/{label}.csv"\nsampleRateHz: 1000\nlabels:\n  1: fist\n  01: flexión\n  1.0: open\n';
const parse = (content: string | Buffer) => parseManifest(Buffer.from(content));

it.each<[string, string | Buffer]>([
  ['as it is', CLEAN],
  ['with a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['with CR', CLEAN.replaceAll('\n', '\r')],
  ['in UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['in Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['with no-break spaces', CLEAN.replaceAll(' ', '\u00a0')],
  ['in a code fence', `\`\`\`yaml\n${CLEAN}\`\`\`\n`],
  ['with its pattern unquoted', CLEAN.replaceAll('"', '').replace('.csv', '.csv # one for each')],
  ['with backslashes', CLEAN.replaceAll('"', "'").replace('/', '\\')],
  ['with its rate as text', CLEAN.replace('1000', '"1000"')],
  ["with its rate's unit", CLEAN.replace('1000', '1000 Hz')],
])('reads dataset.yaml %s', (_, content) => {
  expect(parse(content)).toMatchObject({
    name: 'Müller',
    files: '{subject}/{label}.csv',
    sampleRateHz: 1000,
    labels: { 1: 'fist', '01': 'flexión', '1.0': 'open' },
  });
});

it.each<[string | Buffer, RegExp]>([
  [CLEAN.replace('sampleRateHz', 'SampleRateHZ'), /line 3.*Did you mean "?sampleRateHz/],
  [CLEAN.replace('{label}', '{lable}'), /line 2.*\{lable\} is not a capture/],
  [CLEAN.replace('  1:', '\t1:'), /line 5.*Tabs/],
  [CLEAN.replace('01:', '"1":'), /line 6.*unique/],
  [`${CLEAN}labelColumn: 9\nevents: '{file}.tsv'`, /line 8.*Keep one of the two/],
  [`${CLEAN}timeColumn: [1]`, /line 8, timeColumn: \[1\] is not false, a whole number or text/],
  [Buffer.from(CLEAN.replace('Müller', '\xd0\xf3\xea\xe0'), 'latin1'), /is not Unicode.*encoding/],
])('names the line and the cause of a mistake: %#', (content, message) =>
  expect(() => parse(content)).toThrow(message),
);

it('takes an empty name for no name, and a bare channel for its source', () => {
  expect(parse(`${CLEAN}  2: ""\n  3: " "\nchannels: [A1, 3]`)).toMatchObject({
    labels: { 2: null, 3: null },
    channels: [{ source: 'A1' }, { source: 3 }],
  });
});

it('reads its own text in the code page that it names', () => {
  expect(parse(Buffer.from('name: \xd0\xf3\xea\xe0\nfiles: a.csv\nencoding: windows-1251', 'latin1')).name).toBe(
    'Рука',
  );
});

describe('a pattern', () => {
  it('gives back the values that a path was made of', () => {
    const word = fc.stringMatching(/^[a-zA-Z0-9é ()+$-]{1,8}$/);
    const property = fc.property(word, word, word, (subject, label, other) => {
      expect(matchPath('S{subject}/{label}_{*}.csv', `S${subject}/${label}_${other}.csv`)).toEqual({ subject, label });
    });
    fc.assert(property);
  });

  it('crosses no slash, and holds a capture that is used twice to one value', () => {
    expect(matchPath('{subject}.csv', 'a/b.csv')).toBeUndefined();
    expect(matchPath('{subject}/{subject}_{label}.csv', 'a_1/a_1_fist.csv')).toEqual({ subject: 'a_1', label: 'fist' });
    expect(matchPath('{subject}/{subject}_{label}.csv', 'a/b_fist.csv')).toBeUndefined();
  });

  it('gives a label of several words all of them, where a number follows', () => {
    expect(matchPath('{label}_{repetition}.csv', 'wrist_flexion_2.csv')).toEqual({
      label: 'wrist_flexion',
      repetition: '2',
    });
    expect(matchPath('{label}_{repetition}.csv', 'fist_b.csv')).toEqual({ label: 'fist', repetition: 'b' });
  });

  it('ends where a regular expression would take for ever', () => {
    expect(matchPath(`${'{*}a'.repeat(30)}b`, 'a'.repeat(100))).toBeUndefined();
  });
});

describe('a proposal', () => {
  const product = (make: (a: number, b: number, word: string) => string) =>
    [1, 2, 10].flatMap((a) => [1, 2].flatMap((b) => ['fist', 'open', 'wrist_flexion'].map((word) => make(a, b, word))));

  it.each<[string, string[]]>([
    ['subject{subject}/day{session}/{label}.csv', product((a, b, word) => `subject${a}/day${b}/${word}.csv`)],
    ['P{subject}/{label}/trial_{repetition}.edf', product((a, b, word) => `P${a}/${word}/trial_${b}.edf`)],
    ['S{subject}/{label}_{repetition}.csv', product((a, b, word) => `S${a}/${word}_${b}.csv`)],
    ['S{subject}_R{repetition}_C{label}.txt', product((a, b, word) => `S${a}_R${b}_C${word.length}.txt`)],
    [
      's{subject}/s{*}-{label}-{repetition}-emg.csv',
      ['emg', 'orientation'].flatMap((sensor) =>
        product((a, b, word) => `s${a}/s${a}-${word.slice(0, 4)}-${b}-${sensor}.csv`),
      ),
    ],
    [
      'P{subject}/EMG/{label}_{repetition}.csv',
      ['EMG', 'IMU', 'video'].flatMap((sensor) => product((a, b, word) => `P${a}/${sensor}/${word}_${b}.csv`)),
    ],
    [
      'Trial{session}/EMG_readings_{label}{repetition}.txt',
      product((a, b, word) => `Trial${a}/EMG_readings_${word.slice(0, 4)}${b}.txt`),
    ],
    ['S{subject}_E{*}_A1.mat', ['S1_E1_A1.mat', 'S1_E2_A1.mat']],
    ['S{subject}_A1_E{*}.mat', ['S1_A1_E1.mat', 'S1_A1_E2.mat', 'S2_A1_E1.mat']],
    [
      'P{subject}/{label}.vhdr',
      ['vhdr', 'dat', 'vmrk', 'json'].flatMap((end) => ['fist', 'open'].map((word) => `P07/${word}.${end}`)),
    ],
  ])('finds %s, and writes a manifest that parses', (files, paths) => {
    const proposal = proposePattern([...paths, 'README.txt'], 'set');
    expect(parse(manifestText('a: "b"', proposal))).toMatchObject({ name: 'a: "b"', files });
  });
});
