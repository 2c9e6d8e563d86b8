// The layouts that recorders' programs export, with synthetic samples.
import fc from 'fast-check';
import { read } from '../testing/files.js';

const [A, B] = [7, 11].map((stride) => Array.from({ length: 100 }, (_, i) => (((i * stride) % 23) - 11) / 8));
const rows = (row: (a: number, b: number, i: number) => string) => A.map((a, i) => `${row(a, B[i], i)}\n`).join('');
const millis = (i: number) => String(i).padStart(3, '0');

it.each<[string, string, string[]]>([
  [
    'LabChart',
    'Interval=\t0.001 s\nExcelDateTime=\t4.38e+04\t1/2/2020 10:00:00.1\nTimeFormat=\tStartOfBlock\nChannelTitle=\tFlexor\tExtensor\n' +
      'Range=\t2.000 mV\t2.000 mV\nUnitName=\tmV\tmV\nTopValue=\t2\t2\n' +
      rows((a, b, i) => `${i / 1000}\t${a}\t${b}${i === 50 ? '\t#* grip' : ''}`),
    ['Flexor mV 1000', 'Extensor mV 1000'],
  ],
  [
    'AcqKnowledge',
    'grip.acq\n0.5 msec/sample\n2 channels\nEMG100C\nmV\nEMG100C\nmV\nmilliSec\tCH1\tCH2\t\n\t100\t100\t\n' +
      rows((a, b, i) => `${i / 2}\t${a}\t${b}\t`),
    ['EMG100C mV 2000', 'EMG100C #2 mV 2000'],
  ],
  [
    'Vicon Nexus',
    'Devices\n2000\n,,Myon - Voltage,\nFrame,Sub Frame,TA,Add Mag\n,,V,V\n' +
      rows((a, b, i) => `${1 + Math.floor(i / 20)},${i % 20},${a},${b}`) +
      '\nTrajectories\n100\n,,LASI,,\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm\n1,0,5,6,7\n',
    ['TA V 2000', 'Add Mag V 2000'],
  ],
  [
    'Noraxon',
    '"type","begin_time","frequency","count"\n"record",0,2000,100\n\n"time","Activity","Marker","RT BICEPS (uV)","RT TRICEPS (uV)"\n' +
      rows((a, b, i) => `${(i / 2000).toFixed(5)},"","",${a},${b}`),
    ['RT BICEPS µV 2000', 'RT TRICEPS µV 2000'],
  ],
  [
    'Qualisys',
    'NO_OF_SAMPLES\t100\nTOT_NO_OF_CHANNELS\t2\nFREQUENCY\t2000\nCHANNEL_GAIN\t1\t1\n\nSAMPLE\tTIME\tVL\tBF\n' +
      rows((a, b, i) => `${i + 1}\t${i / 2000}\t${a}\t${b}`),
    ['VL 2000', 'BF 2000'],
  ],
  [
    'Shimmer',
    '"sep=\t"\nS_Timestamp_Unix_CAL\tS_EMG_CH1_CAL\tS_EMG_CH2_CAL\t\nms\tmV\tmV\t\n' +
      rows((a, b, i) => `${(1.6e12 + i / 0.512).toExponential(16)}\t${a}\t${b}\t`),
    ['S_EMG_CH1_CAL mV 512', 'S_EMG_CH2_CAL mV 512'],
  ],
  [
    'LabVIEW',
    'LabVIEW Measurement\t\nWriter_Version\t2\n***End_of_Header***\t\n\nChannels\t2\t\t\nSamples\t100\t100\t\nDelta_X\t0.001\t0.001\t\n' +
      '***End_of_Header***\t\t\t\nX_Value\tVoltage_0\tVoltage_1\tComment\n' +
      rows((a, b, i) => `${(i / 1000).toFixed(6)}\t${a}\t${b}`),
    ['Voltage_0 1000', 'Voltage_1 1000'],
  ],
  [
    'a Myo logger, whose samples come in pairs',
    `timestamp,emg1,emg2\n${rows((a, b, i) => `${1.5e15 + 10_000 * Math.floor(i / 2)},${a},${b}`)}`,
    ['emg1 200', 'emg2 200'],
  ],
  ['an Arduino', `millis(),A0,A1\n${rows((a, b, i) => `${5000 + 2 * i},${a},${b}`)}`, ['A0 500', 'A1 500']],
  [
    'a logger with dates',
    `Date,Time,x,y\n${rows((a, b, i) => `2024-01-02,10:00:00.${millis(i)},${a},${b}`)}`,
    ['x 1000', 'y 1000'],
  ],
  [
    'ISO stamps',
    `when,x,y\n${rows((a, b, i) => `2024-01-02T10:00:00.${millis(2 * i)}+01:00,${a},${b}`)}`,
    ['x 500', 'y 500'],
  ],
  ['a time column of its own name', `x,host_time,y\n${rows((a, b, i) => `${a},${i / 250},${b}`)}`, ['x 250', 'y 250']],
  ['a time column in another language', `Aika,x,y\n${rows((a, b, i) => `${i / 250},${a},${b}`)}`, ['x 250', 'y 250']],
  [
    'stamps that Excel has rounded away',
    `timestamp,x,y\n${rows((a, b, i) => `1.5579${i < 30 ? 3 : 4}E+12,${a},${b}`)}`,
    ['x', 'y'],
  ],
  [
    'stamps in whole tenths',
    `time (s),x,y\n${rows((a, b, i) => `${Math.floor((i + 7) / 20) / 10},${a},${b}`)}`,
    ['x 200', 'y 200'],
  ],
  ['Unix time in a column with no name', rows((a, b, i) => `${a},${b},${1.7e9 + i / 500}`), ['ch1 500', 'ch2 500']],
  ['settings and no header', `Subject,12\nSampling rate,500\n${rows((a, b) => `${a},${b}`)}`, ['ch1 500', 'ch2 500']],
  ["pandas' numbers for two columns", `0,1\n${rows((a, b) => `${a.toFixed(3)},${b.toFixed(3)}`)}`, ['ch1', 'ch2']],
  ["pandas' numbers beside a label", `0,1,label\n${rows((a, b) => `${a},${b},3`)}`, ['0', '1']],
  ['a force to follow', `emg,target\n${rows((a, b) => `${a},${b}`)}`, ['emg', 'target']],
  [
    'a row of units that are not all known',
    `EMG,Angle\nmV,no_units\n${rows((a, b) => `${a},${b}`)}`,
    ['EMG mV', 'Angle no_units'],
  ],
])('reads %s', async (_, text, described) => {
  expect(await read(text)).toMatchObject({ described, samples: [A, B] });
});

it('does not take the adductor magnus for a magnetometer', async () => {
  const { channels } = await read('Add Mag,MAG.X,ACC Y,EMG 1\n5,7,3,4\n5,7,3,4\n');
  expect(channels.map(({ kind }) => kind)).toEqual([undefined, 'mag', 'acc', 'emg']);
});

it('keeps the two rates of Trigno Discover', async () => {
  const header =
    'Application:, Trigno Discover (1.6.4)\nDate/Time:, 7/12/2023 1:00:00 PM\nCollection Length (seconds):, 0.1\nAvanti Sensor 1 (76815), , ,\n' +
    'EMG 1 Time Series (s), EMG 1 (mV), ACC X Time Series (s), ACC X (G)\n, 1259.2593 Hz, , 148.1481 Hz\n, 0.0007941 s, , 0.00675 s\n';
  const text = header + rows((a, b, i) => `${i / 1259.2593}, ${a}, ${i < 12 ? `${i * 0.00675}, ${b}` : ', '}`);
  expect(await read(text)).toMatchObject({
    described: ['EMG 1 mV 1259.2593', 'ACC X G 148.1481'],
    samples: [A, B.slice(0, 12)],
  });
});

it("reads the decimal commas of OpenBCI's old GUI", async () => {
  const text = `%OpenBCI Raw EEG Data\n%Sample Rate = 250.0 Hz\n${rows((a, b, i) => [i, a, b, a, b].map((value, c) => value.toFixed(c && 3).replace('.', ',')).join(', '))}`;
  expect((await read(text)).samples).toEqual([A, B, A, B]);
});

it.each([0, 1])('takes a first row that counts the columns from %d for the header', async (from) => {
  const { samples, warnings } = await read(
    `${[0, 1, 2, 3].map((at) => from + at)}\n${rows((a, b) => `${a},${b},${a},${b}`)}`,
  );
  expect([samples[0], warnings.length]).toEqual([A, 1]);
});

it.each([
  ['Sampling rate: 2 kHz', 2000],
  ['Sampling rate: 2 000 Hz', 2000],
  ['Sampling rate: 2.000 Hz', 2000],
  ['Sample Rate (Hz): 1,000', 1000],
  ['Sample rate: 1259,26 Hz', 1259.26],
  ['Sample rate,1000,1000', 1000],
  ['# fs=2.048000e+03', 2048],
  ['Sample rate: 0.5 ms', undefined],
])('finds the rate in "%s"', async (line, rate) => {
  expect((await read(`${line}\n\nx,y\n${rows((a, b) => `${a},${b}`)}`)).channels[0].sampleRateHz).toBe(rate);
});

describe('a time column', () => {
  const timed = (stamp: (i: number) => number) => `time (s),x,y\n${rows((a, b, i) => `${stamp(i)},${a},${b}`)}`;

  it('has its gaps reported, and marked on request', async () => {
    const text = timed((i) => (i < 40 ? i : i + 5) / 1000);
    expect((await read(text)).warnings.join()).toMatch(/Gaps in the time stamps: 1, with 5 samples missing/);
    expect((await read(text, { fillTimeGaps: true })).samples[0]).toEqual(A.toSpliced(40, 0, ...Array(5).fill(NaN)));
  });

  it('is reported where it is uneven, or steps back', async () => {
    expect((await read(timed((i) => (i + 3 * Math.sin(i / 4)) / 1000))).warnings.join()).toContain('uneven');
    expect((await read(timed((i) => (i % 60) / 1000))).warnings.join()).toContain('Steps back');
  });

  it('must agree with a stated rate', async () => {
    await expect(read(`Sampling rate: 500 Hz\n${timed((i) => i / 1000)}`)).rejects.toThrow(/500 Hz.*1000 Hz/);
  });
});

it("reads any number, in any dialect, as the platform's own parser does", async () => {
  const cells = fc
    .tuple(
      fc.float({ min: -(2 ** 60), max: 2 ** 60, noNaN: true }),
      fc.constantFrom('toFixed', 'toExponential', 'toPrecision'),
      fc.integer({ min: 4, max: 18 }),
    )
    .map(([value, form, digits]) => value[form](digits));
  const dialects = fc.constantFrom([',', '.'], [';', ','], ['\t', ','], ['\t', '.'], [' ', '.']);
  const tables = fc.array(fc.tuple(cells, cells), { minLength: 1, maxLength: 15 });
  const property = fc.asyncProperty(
    tables,
    dialects,
    fc.constantFrom('\n', '\r\n', '\r'),
    async (table, [separator, mark], end) => {
      const lines = [['x', 'y'], ['0.5', '0.5'], ...table].map((row) => row.join(separator).replaceAll('.', mark));
      const { samples } = await read(lines.join(end));
      const expected = table.map((row) => Number(Math.fround(Number(row[1])).toPrecision(7)) + 0);
      expect(samples[1]).toEqual([0.5, ...expected]);
    },
  );
  await fc.assert(property, { numRuns: 200 });
});

it('loses no row, label or line number between the blocks of a long file', async () => {
  const count = 150_000;
  const text = `x,label\r\n${Array.from({ length: count }, (_, i) => `${i % 977},g${Math.floor(i / 50_000)}\r\n`).join('')}`;
  const { samples, labels } = await read(text, { timeColumn: false });
  expect([samples[0].length, samples[0].every((value, i) => value === i % 977)]).toEqual([count, true]);
  expect(labels.map(({ end }) => end)).toEqual([50_000, 100_000, count]);
  await expect(read(`${text}1x,g3\r\n`, { timeColumn: false })).rejects.toThrow(`line ${count + 2}, column 1`);
});
