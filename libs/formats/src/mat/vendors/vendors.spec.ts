// The variables that recorders' programs export, with synthetic samples.
import { rowsOf } from '../../testing/bytes.js';
import { read } from '../../testing/files.js';
import { truthOf } from '../../testing/fixtures.js';
import { cellOf, charsOf, mat4, mat5 } from '../../testing/mat-writers.js';

const [A, B] = truthOf(1).samples;
const SLOW = B.slice(0, 20);

describe("LabChart's export", () => {
  const packed = {
    data: [[...A, ...SLOW, ...B, ...SLOW]],
    datastart: [
      [1, -1, 41],
      [61, -1, 101],
    ],
    dataend: [
      [40, -1, 60],
      [100, -1, 120],
    ],
    samplerate: [
      [1000, 0, 500],
      [1000, 0, 500],
    ],
    titles: charsOf('Biceps', 'Off', 'Force'),
    unittext: charsOf('mV', 'N', 'V'),
    unittextmap: [
      [1, -1, 2],
      [1, -1, 2],
    ],
    tickrate: [[1000, 1000]],
    com: [[-1], [2], [10], [1], [1]],
    comtext: charsOf('grip'),
  };

  it.each([mat4, mat5])(
    'gives each channel its own rate, its blocks end to end, and comments as labels',
    async (write) => {
      expect(await read(write(packed))).toMatchObject({
        described: ['Biceps mV 1000', 'Force N 500'],
        samples: [
          [...A, ...B],
          [...SLOW, ...SLOW],
        ],
        labels: [{ start: 50, end: 80, label: 'grip' }],
        warnings: [expect.stringContaining('2 LabChart blocks')],
      });
    },
  );

  it('scales 16-bit codes, and a block whose range is in another unit', async () => {
    const each = (value: number) => [Array(3).fill(value), Array(3).fill(value)];
    const scaled = await read(mat5({ ...packed, scaleunits: each(0.5), scaleoffset: each(4) }));
    expect(scaled.samples[0][0]).toBe((A[0] + 4) / 2);
    const mixed = await read(
      mat5({
        ...packed,
        unittextmap: [
          [1, -1, 2],
          [3, -1, 2],
        ],
      }),
    );
    expect(mixed.samples[0][40]).toBe(1000 * B[0]);
  });

  it('is refused where blocks differ in rate', async () => {
    const file = mat5({
      ...packed,
      samplerate: [
        [1000, 0, 500],
        [2000, 0, 500],
      ],
    });
    await expect(read(file)).rejects.toThrow('LabChart block 2 has other channels, units or rates');
  });
});

const waveform = (title: string, interval: number, values: object) => ({
  title,
  interval,
  scale: 0.5,
  offset: 1,
  units: ' volt',
  start: 0,
  values,
});

it.each([
  [
    'the older LabChart',
    {
      data_block1: rowsOf([A, B]),
      titles_block1: charsOf('TA', 'SOL'),
      units_block1: charsOf('V', 'V'),
      ticktimes_block1: [A.map((_, i) => i / 400)],
    },
    ['TA V 400', 'SOL V 400'],
    [A, B],
  ],
  [
    'AcqKnowledge',
    { data: [A, B], isi: 0.5, isi_units: 'ms', labels: charsOf('EMG flexor', 'Grip'), units: charsOf('mV', 'kg') },
    ['EMG flexor mV 2000', 'Grip kg 2000'],
    [A, B],
  ],
  [
    'Spike2',
    {
      t_Ch1: waveform('FDI', 0.0002, [A]),
      t_Ch2: waveform('Torque', 0.0004, { $codes: SLOW }),
      t_Ch31: { title: 'Keyboard', times: 0.1, codes: 97 },
    },
    ['FDI V 5000', 'Torque V 2500'],
    [A, SLOW.map((code) => code / 2 + 1)],
  ],
  [
    'OT BioLab',
    {
      Data: cellOf([A, B]),
      Time: cellOf([A]),
      SamplingFrequency: 2048,
      Description: cellOf('Grid (1)[uV]', 'acquired data[ %(MVC)]'),
    },
    ['Grid (1) µV 2048', 'acquired data %(MVC) 2048'],
    [A, B],
  ],
  [
    'Shimmer',
    {
      S1_EMG_CH1_24BIT_CAL: [A],
      S1_EMG_CH1_24BIT_UNCAL: [B],
      S1_Gyro_X_CAL: [B],
      S1_Timestamp_Unix_CAL: [A.map((_, i) => 1.6e12 + 2 * i)],
    },
    ['S1_EMG_CH1_24BIT_CAL mV 500', 'S1_Gyro_X_CAL deg/s 500'],
    [A, B],
  ],
  [
    'the Delsys File Utility',
    {
      Channels: charsOf('Sensor 1: EMG 1', 'Sensor 1: Acc 1.X'),
      Fs: [[2000], [1000]],
      Data: rowsOf([A, B.map((value, i) => (i < 20 ? value : 0))]),
      Time: A.map((_, i) => [i / 2000, i < 20 ? i / 1000 : 0]),
    },
    ['Sensor 1: EMG 1 2000', 'Sensor 1: Acc 1.X 1000'],
    [A, SLOW],
  ],
  [
    'EEGLAB',
    {
      EEG: {
        data: rowsOf([A, B]),
        srate: 512,
        times: [A.map((_, i) => i / 0.512)],
        chanlocs: { $structs: [{ labels: 'EMG1' }, { labels: 'EMG2' }] },
      },
    },
    ['EMG1 512', 'EMG2 512'],
    [A, B],
  ],
])('reads the MAT-file of %s', async (_, variables, described, samples) => {
  expect(await read(mat5(variables))).toMatchObject({ described, samples, warnings: [] });
});
