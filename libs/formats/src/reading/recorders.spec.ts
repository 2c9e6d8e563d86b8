// What recorders' binary formats hold beyond plain samples, and the formats that are only named.
import { Random } from '@sinew/core';
import { c3d, xdf } from '../testing/binary-writers.js';
import { bytesOf, float32, int16 } from '../testing/bytes.js';
import { read } from '../testing/files.js';
import { truthOf } from '../testing/fixtures.js';
import { acq, brainVision } from '../testing/recorder-writers.js';

const truth = truthOf(1);
const [A, B] = truth.samples;

it.each([{ revision: 45 }, {}, { isCompressed: true }])(
  'reads the mixed rates and markers of an .acq: %o',
  async (form) => {
    // The slow channel ends a sample before the others do.
    const samples = [A.slice(0, 20), B.slice(0, 4), B];
    const markers: [number, string][] = [
      [10, 'fist'],
      [30, 'open'],
    ];
    expect(await read(acq({ rate: 2000, samples }, { ...form, dividers: [2, 8, 1], markers }))).toMatchObject({
      described: ['EMG1 µV 1000', 'EMG2 µV 250', 'EMG3 µV 2000'],
      samples,
      labels: [
        { start: 10, end: 30, label: 'fist' },
        { start: 30, end: 40, label: 'open' },
      ],
    });
  },
);

it("labels by BrainVision's markers, in files that were renamed", async () => {
  const files = brainVision(truth, { markers: ['Stimulus,S  1,11,1,0', 'Comment,open\\1 wide,31,1,0'] });
  const renamed = Object.entries(files).map(([name, content]) => [name.replace('a.', 'b.'), content]);
  expect((await read(Object.fromEntries(renamed))).labels).toEqual([
    { start: 10, end: 30, label: 'S 1' },
    { start: 30, end: 40, label: 'open, wide' },
  ]);
});

describe('an XDF stream', () => {
  const long = truthOf(2, 1, 1000, 196);
  const stating = (rate: string) =>
    bytesOf(
      xdf(long, [[900 / 196, 'fist']], true)
        .toString('latin1')
        .replace('>196<', `>${rate}<`),
    );

  it('has its markers placed by the stamps, where those drift from the nominal rate', async () => {
    expect(await read(stating('200'))).toMatchObject({
      labels: [{ start: 900, label: 'fist' }],
      warnings: [expect.stringContaining('states 200 Hz, which is used, but its stamps give 196 Hz')],
    });
  });

  it('of rate 0 is read at the rate of its stamps', async () => {
    expect(await read(stating('0.0'))).toMatchObject({ described: ['EMG1 µV 196'], labels: [{ start: 900 }] });
  });
});

it('reads a C3D file past the 65,535 frames that its header can count', async () => {
  const file = c3d({ rate: 1000, samples: [A.slice(0, 10)] });
  const frame = file.subarray(1024);
  file.writeUInt16LE(0xffff, 8);
  const { samples, warnings } = await read(
    bytesOf(file, Buffer.alloc(66_000 * frame.length, frame), Buffer.alloc(100)),
  );
  expect([samples[0].length, warnings.join()]).toEqual([660_010, expect.stringContaining('66001')]);
});

describe('a format that is not read', () => {
  const padded = (start: string) => bytesOf(start.padEnd(600, '\0'), int16(A));

  it.each([
    ['a.bin', '\x06\0(C) CED 87', 'a Spike2 file. In Spike2, export'],
    ['a.bin', '\0\x10\0\0\0\0\0\0\x30\0\0\0\0\0\0\0datx', 'a Delsys EMGworks or Trigno file. Export it as CSV'],
    ['a.bin', `${'20240102.sig'.padEnd(257, '\0')}ustar`, 'an OT BioLab file'],
    ['a.otb+', '\x1f\x8b\x08', 'an OT BioLab file'],
    ['a.adicht', '\x01\x02\x03', 'a LabChart file'],
    ['a.bin', '\x80\x04\x95\x10\0\0\0\0\0\0\0', 'a Python pickle'],
    ['a.bin', '(dp0\nS', 'a Python pickle'],
    ['a.mat', 'version https://git-lfs.github.com/spec/v1\nsize 12\n', 'git lfs pull'],
    ['a.bin', 'MYRECORDER\x01\x02', 'It has a header of its own'],
    ['a.bin', '\x01\0\0\0\x02\0\0\0Channel 1', 'It has a header of its own'],
  ])('is named, and never taken for bare samples: %s %#', async (name, start, message) => {
    const error = await read({ [name]: padded(start) }).catch((thrown) => thrown);
    expect(error.message).toContain(message);
    expect(error.message).not.toContain('raw');
  });

  it('may be bare samples where it has no header', async () => {
    const random = new Random(1);
    for (let trial = 0; trial < 20; trial++) {
      const values = Array.from({ length: 2000 }, () => 60 * (random.uniform() - 0.5) * 2 ** (trial % 8));
      await expect(read((trial % 2 ? int16 : float32)(values))).rejects.toThrow('type: raw');
    }
  });
});
