// Text that needs more than a plain table's rules, with synthetic samples.
import { read } from '../../testing/files.js';
import { truthOf } from '../../testing/fixtures.js';
import { acqKnowledgeText, labChartText, spike2Text, viconText } from '../../testing/text-writers.js';

const truth = truthOf(1, 2, 100);
const [A, B] = truth.samples;
const rows = (row: (a: number, b: number, i: number) => string) => A.map((a, i) => `${row(a, B[i], i)}\r\n`).join('');
const clock = (i: number) => `14:02:10.${String(2 * i).padStart(3, '0')}`;

it.each<[string, string, string[]]>([
  ["the serial monitor's stamps", rows((a, b, i) => `${clock(i)} -> ${a},${b}`), ['ch1 500', 'ch2 500']],
  ["a terminal's stamps", rows((a, b, i) => `[2024-01-02 ${clock(i)}] ${a} ${b}`), ['ch1 500', 'ch2 500']],
  ['stamps and names', rows((a, b, i) => `${clock(i)} -> EMG 1: ${a}\tEMG 2: ${b}`), ['EMG 1 500', 'EMG 2 500']],
  ['names and units', rows((a, b) => `Raw = ${a} Voltage = ${b} mV`), ['Raw', 'Voltage mV']],
  ['names in another script', rows((a, b) => `屈肌:${a},伸肌:${b}`), ['屈肌', '伸肌']],
  [
    'a garbled first sample',
    `${clock(0)} -> 57,x14\n${rows((a, b, i) => `${clock(i + 1)} -> ${a},${b}`)}`,
    ['ch1 500', 'ch2 500'],
  ],
  ['a name on each line', rows((a, b) => `>flexor:${a}\r\n>extensor:${b}`), ['flexor', 'extensor']],
  [
    'a log that starts and ends in mid-line',
    `2:514\r\nReady\r\n${rows((a, b) => `e1:${a},e2:${b}`)}e1:5`,
    ['e1', 'e2'],
  ],
  ["Python's bytes", rows((a, b) => `b'${a},${b}\\r\\n'`), ['ch1', 'ch2']],
  ['a list in a cell', `time,emg\n${rows((a, b, i) => `${i / 200},"[${a}, ${b}]"`)}`, ['emg1 200', 'emg2 200']],
  ['a tuple on each line', rows((a, b) => `(${a}, ${b})`), ['ch1', 'ch2']],
  ["NumPy's print", rows((a, b) => `[ ${a}  ${b}]`), ['ch1', 'ch2']],
  ['a list on each line', rows((a, b) => `[${a}, ${b}],`), ['ch1', 'ch2']],
  ['settings in JSON above a table', `{"gain": 5}\nx,y\n${rows((a, b) => `${a},${b}`)}`, ['x', 'y']],
  ['channels in rows', `${A}\n${B}\n`, ['ch1', 'ch2']],
  ["channels in pandas' rows", `,${[...A.keys()]}\n0,${A}\n1,${B}\n`, ['ch1', 'ch2']],
  [
    'channels in rows, under a row of times',
    `time;${A.map((_, i) => i / 250).join(';')}\nTA;${A.join(';')}\nSOL;${B.join(';')}`,
    ['TA 250', 'SOL 250'],
  ],
  [
    'Simple Text Format',
    `# Simple Text Format\n# Sampling Rate (Hz):= 1000.00\n# Labels:= EMG\tACC\n${rows((a, b) => `${a}\t${b}`)}`,
    ['EMG 1000', 'ACC 1000'],
  ],
  [
    'ShimmerCapture',
    'S\tS\tS\tS\tS\t\nTimestamp\tTimestamp\tEMG CH1\tEMG CH1\tEMG CH2\t\nRAW\tCAL\tRAW\tCAL\tCAL\t\nno units\tmSecs\tno units\tmVolts\tmVolts*\t\n' +
      rows((a, b, i) => `${64 * i}\t${i / 0.512}\t${7 * a}\t${a}\t${b}\t`),
    ['EMG CH1 mV 512', 'EMG CH2 mV 512'],
  ],
  [
    'Student Lab',
    'L01\nRecording on: 2024-01-02 10:00:00.1\n2 msec/sample\n2 channels\nEMG (5 - 250 Hz)\nmV\nClench Force\nkg\nmin,CH1,CH40,\n,100 samples,100 samples,\n' +
      rows((a, b, i) => `${(i / 30_000).toPrecision(6)},${a},${b},`),
    ['EMG (5 - 250 Hz) mV 500', 'Clench Force kg 500'],
  ],
  [
    'LabChart with no time column, in decimal commas',
    `Interval=\t0,001 s\nChannelTitle=\tTA\tSOL\nRange=\t10,000 V\t10,000 V\nUnitName=\t*\tNm\n${rows((a, b) => `${a},0\t${b},0`)}`,
    ['TA V 1000', 'SOL Nm 1000'],
  ],
  [
    'Vicon between other tables',
    `Events\n100\nSubject,Context,Name,Time (s)\nS,Left,Foot Strike,1.5\n\n${viconText(truth, [['Trajectories'], [100], ['Frame', 'Sub Frame', 'X'], [1, 0, 5]])}`,
    ['EMG1 µV 1000', 'EMG2 µV 1000'],
  ],
  [
    "version 5 of OpenBCI's GUI, with zeros for a header",
    `%OpenBCI Raw EEG Data\n%Number of channels = 2\n%Sample Rate = 200 Hz\n0.0,0.0,0.0,0.0,0.0\n${rows((a, b, i) => `${i}, ${a}, ${b}, ${1.7e12 + 5 * i}, ${clock(i)}`)}`,
    ['EXG Channel 0 µV 200', 'EXG Channel 1 µV 200'],
  ],
])('reads %s', async (_, text, described) => {
  expect(await read(text)).toMatchObject({ described, samples: [A, B] });
});

it("joins LabChart's blocks, unless they differ", async () => {
  const { samples, warnings } = await read(labChartText(truth).repeat(2));
  expect([samples[0], warnings[0]]).toEqual([[...A, ...A], expect.stringContaining('2 LabChart blocks')]);
  await expect(read(labChartText(truth) + labChartText(truth, 'mV'))).rejects.toThrow(
    'line 108: LabChart block 2 has another Range',
  );
});

it("reads OpenBCI's SD card, in hexadecimal and converted", async () => {
  const hex = (value: number, digits: number) =>
    (value >>> 0).toString(16).toUpperCase().padStart(8, '0').slice(-digits);
  const card = rows((a, _, i) =>
    [hex(i, 2), ...Array(8).fill(hex(a, 6)), ...(i % 10 ? [] : ['0010', 'FFF0', '1F00'])].join(),
  );
  const { samples } = await read(
    `%STOP AT\n00001A2B\n${card}%Total time mS:\n00000190\n%Over:\n0001\n%block, uS\n00000005,00000A00\n`,
  );
  // The data sheet's step, at a gain of 24, is 0.02235 µV.
  expect(samples[7].map((value) => Math.round(value / 0.02235) + 0)).toEqual(A);
  const converted = rows((a, _, i) => [i, ...Array(8).fill(a), ...(i % 10 ? [] : [0.1, 0.2, 0.9])].join(', '));
  for (const header of ['', '%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n'])
    expect((await read(header + converted)).samples).toEqual(Array(8).fill(A));
});

it('refuses a serial log by the line whose names are not those of the others', async () => {
  const text = rows((a, b, i) => (i === 50 ? `e2:${b},e1:${a}` : `e1:${a},e2:${b}`));
  await expect(read(text)).rejects.toThrow('line 51: does not name the values');
  expect((await read(text, { dropIncompleteRows: true })).samples[0]).toEqual(A.toSpliced(50, 1));
});

it('takes each row for a trial, with its label, where axes says so', async () => {
  const file = await read(`${A},fist\n${B},open\n`, { axes: ['trial', 'sample'] });
  expect(file).toMatchObject({
    samples: [[...A, ...B]],
    labels: [
      { end: 100, label: 'fist' },
      { end: 200, label: 'open' },
    ],
  });
});

it("marks a pause in Spike2's text as a gap", async () => {
  const text = spike2Text({ rate: 1000, samples: [A] }).replace(
    '\r\n\r\n"CHANNEL"\t"31"',
    '\r\n"GAP"\t0.1\r\n"START"\t0.102\t0.001\r\n7$&',
  );
  expect((await read(text)).samples).toEqual([[...A, NaN, NaN, 7]]);
});

it.each([
  [acqKnowledgeText(truth).replaceAll('100\t100', '120\t120'), 'states 120 samples, but there are 100'],
  [`NO_OF_SAMPLES\t90\n\nx\ty\tz\n${rows((a, b) => `${a}\t${b}\t${a}`)}`, 'states 90 samples, but there are 100'],
  [`# Sample rate: 1000 Hz\n# fs = 2000\nx,y\n${rows((a, b) => `${a},${b}`)}`, 'several rates: 1000, 2000 Hz'],
  [`x (mV),y (mV)\nuV,uV\n${rows((a, b) => `${a},${b}`)}`, 'these headings give another: x (mV), y (mV)'],
  [
    `%OpenBCI Raw EEG Data\n%Number of channels = 2\n%Sample Rate = 250 Hz\n${rows((a, b, i) => `${i}, ${a}, ${b}, 10:00:${(10 + i / 10).toFixed(3)}`)}`,
    'states 250 Hz, which is used, but its time stamps give 10 Hz',
  ],
])('reports a header that disagrees with itself or with the rows: %#', async (text, warning) => {
  expect((await read(text)).warnings.join()).toContain(warning);
});
