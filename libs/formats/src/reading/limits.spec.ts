import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';
import { zipEntries } from '../dataset/zip.js';
import { loadFile, loadSource } from './load-file.js';
import { memorySource } from './source.js';
import { hdf5, parquet } from '../testing/array-writers.js';
import { bytesOf } from '../testing/bytes.js';
import { mat4 } from '../testing/mat-writers.js';
import { brainVision } from '../testing/recorder-writers.js';
import { edf, wfdb, xlsx } from '../testing/binary-writers.js';
import { folderWith, read, zipOf } from '../testing/files.js';
import { truthOf } from '../testing/fixtures.js';

const replaced = (bytes: Buffer, from: string, to: string) =>
  Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');
const CENTRAL_HEADER = 'PK\x01\x02';

async function unpack(zip: Buffer) {
  const files = {};
  for await (const { path, content } of zipEntries(zip, 'a.zip'))
    files[path] = (await Array.fromAsync(content())).join('');
  return files;
}

it('refuses too long a line, too many channels, and too long a pause to fill', async () => {
  await expect(read('a,'.repeat(2 ** 20))).rejects.toThrow('a line is over the limit of 1 MiB');
  await expect(read(`${Array(4097).fill(7)}\n`.repeat(2), { axes: ['sample', 'channel'] })).rejects.toThrow(
    '4097 channels is over the limit of 4096',
  );
  const paused = edf(truthOf(1), { variant: 'D', notes: (r) => `+${r * 1e9}\x14\x14\0` });
  await expect(read(paused)).rejects.toThrow('skip too much');
});

it.each([
  ['a MAT-file may take 2 GiB', mat4({ emg: 1 }), 2 ** 31],
  ['an HDF5 file may take 2 GiB', '\x89HDF\r\n\x1a\n', 2 ** 31],
  ['an NPZ file may take 2 GiB', 'PK\x03\x04'.padEnd(26, '\0') + '\x05\0\0\0a.npy', 2 ** 31],
  ['a JSON file may take 256 MiB', '{"emg": [', 2 ** 28 + 1],
  ["Spike2's text may take 256 MiB", '"SUMMARY"\n"1"', 2 ** 28 + 1],
])('refuses by its size alone where %s', async (message, start, size) => {
  await expect(loadSource({ ...memorySource(bytesOf(start), 'a.bin'), size })).rejects.toThrow(message);
});

it('refuses JSON that is nested too deep, and an HDF5 group that holds itself', async () => {
  await expect(read(`${'{"a":'.repeat(40)}1${'}'.repeat(40)}`)).rejects.toThrow('nested over the limit of 32');
  const loop = await hdf5((file) => file.create_group('a').create_soft_link('/', 'up'));
  await expect(read(loop)).rejects.toThrow('nested over 32 deep');
});

it('follows no link out of an HDF5 file, and no path out of a BrainVision folder', async () => {
  const files = brainVision(truthOf(1));
  const folder = folderWith({
    'outside.h5': await hdf5((file) => file.create_dataset({ name: 'emg', data: new Float32Array(100) })),
    'outside.eeg': files['a.eeg'],
    'in/a.vhdr': String(files['a.vhdr']).replace('a.eeg', '../outside.eeg'),
  });
  const linked = await hdf5((file) => file.create_external_link(join(folder, 'outside.h5'), '/emg', 'emg'));
  await expect(read(linked)).rejects.toThrow('holds no recording');
  await expect(loadFile(join(folder, 'in/a.vhdr'))).rejects.toThrow('not in the same folder');
});

it('refuses a Parquet page whose run of values is longer than the page', async () => {
  const rows = Array.from({ length: 100 }, (_, i) => [i]);
  const file = parquet([['emg'], ...rows]);
  // One run says that all 100 values are present. It is made to say so of a billion.
  const run = file.indexOf(bytesOf([0xc8, 0x01, 0x01]), file.indexOf(bytesOf([0x15, 0xc8, 0x01])) + 8);
  bytesOf([0xfe, 0xff, 0xff, 0xff, 0x07]).copy(file, run);
  expect(run).toBeGreaterThan(0);
  await expect(read(file)).rejects.toMatchObject({ cause: { message: expect.stringContaining('1073741823') } });
});

it('refuses a workbook whose one cell lies far out', async () => {
  const parts = await unpack(await xlsx({ Data: [[1]] }));
  parts['xl/worksheets/sheet1.xml'] = parts['xl/worksheets/sheet1.xml'].replace('A1', 'XFD1048576');
  await expect(read(await zipOf(parts))).rejects.toThrow('30000000 cells');
});

it("allocates nothing by the size in a workbook's local header", async () => {
  const workbook = await xlsx({ Data: [[7], [8]] });
  workbook.writeUInt32LE(2 ** 30, 22);
  const before = process.memoryUsage().arrayBuffers;
  expect((await read(workbook)).samples).toEqual([[7, 8]]);
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(64e6);
});

it('follows no path in a WFDB header out of its folder', async () => {
  const files = wfdb(truthOf(1), '16');
  const folder = folderWith({ 'a.dat': files['a.dat'] });
  for (const path of ['../a.dat', join(folder, 'a.dat')]) {
    const inner = folderWith({ 'a.dat': files['a.dat'], 'in/a.hea': String(files['a.hea']).replaceAll('a.dat', path) });
    await expect(loadFile(join(inner, 'in/a.hea'))).rejects.toThrow('not in the same folder');
  }
});

describe('a zip', () => {
  it.each(['../a.csv', '..\\a.csv', '/x/a.csv', 'C:/a.csv', 'x/../../'])(
    'is refused with the path %s',
    async (path) => {
      await expect(unpack(replaced(await zipOf({ 'xx/a.csv': '1' }), 'xx/a.csv', path))).rejects.toThrow(
        'leads outside the zip',
      );
    },
  );

  it('is refused, before anything is unpacked, where it would swell past the limit', async () => {
    const zip = await zipOf({ 'a.csv': '0'.repeat(1000) }, true);
    zip.writeUInt32LE(2 ** 30, zip.indexOf(CENTRAL_HEADER) + 24);
    await expect(zipEntries(zip, 'a.zip').next()).rejects.toThrow(
      'unpacks to 1 GiB, where the limit is 200 times its size',
    );
  });

  it('is refused where an entry is larger than it states', async () => {
    const zip = await zipOf({ 'a.csv': '0'.repeat(100_000) }, true);
    zip.writeUInt32LE(10, zip.indexOf(CENTRAL_HEADER) + 24);
    await expect(unpack(zip)).rejects.toThrow('a.zip, a.csv: not a zip, or a damaged one');
  });

  it('is refused by its count of entries', async () => {
    const made = new yazl.ZipFile();
    made.end({ forceZip64Format: true, comment: '' });
    const zip = await buffer(made.outputStream);
    zip.writeUInt32LE(200_001, zip.indexOf('PK\x06\x06') + 32);
    await expect(unpack(zip)).rejects.toThrow('200001 entries is over the limit of 200000');
  });

  it('is refused where it is damaged, cut off, encrypted or holds a path twice', async () => {
    const zip = await zipOf({ 'a.csv': '12345', 'b.csv': '2' });
    await expect(unpack(replaced(zip, '12345', '12346'))).rejects.toThrow('checksum');
    await expect(unpack(zip.subarray(0, -30))).rejects.toThrow('damaged');
    await expect(unpack(replaced(zip, 'b.csv', 'a.csv'))).rejects.toThrow('in the zip twice');
    const locked = await zipOf({ 'a.csv': '1' }, true);
    locked[locked.indexOf(CENTRAL_HEADER) + 8] |= 1;
    await expect(unpack(locked)).rejects.toThrow('without a password');
  });

  it('loses the clutter, backslashes and split accents of macOS and Windows', async () => {
    const zip = await zipOf({
      'Jose\u0301/a.csv': '1',
      '__MACOSX/._a.csv': '',
      '.DS_Store': '',
      'Thumbs.db': '',
      '~$a.xlsx': '',
    });
    expect(await unpack(replaced(zip, '/a.csv', '\\a.csv'))).toEqual({ 'José/a.csv': '1' });
  });
});
