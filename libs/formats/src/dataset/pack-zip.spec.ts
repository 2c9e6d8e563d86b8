import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import yauzl from 'yauzl';
import yazl from 'yazl';
import { folderWith } from '../testing/files.js';
import { listFolder } from './dataset-files.js';
import { packedSize, packZip } from './pack-zip.js';

describe('packing a folder', () => {
  it('gives the bytes that yazl gives', async () => {
    const files = listFolder(folderWith({ 'é/a.csv': '1,2\n', empty: '', 'big.bin': Buffer.alloc(2_500_000, 'abc') }));
    const peer = new yazl.ZipFile();
    const fixed = { compress: false, mtime: new Date(1980, 0, 1), mode: 0o100644, forceDosTimestamp: true };
    for (const { path, localPath } of files) peer.addFile(localPath, path, fixed);
    peer.end();
    expect((await buffer(packZip(files))).equals(await buffer(peer.outputStream))).toBe(true);
  });

  it('announces the size that it sends, with a directory over 64 kB', async () => {
    const count = 1500;
    const localPath = join(folderWith({ one: '1\n' }), 'one');
    const files = Array.from({ length: count }, (_, index) => ({ path: `trial_${index}.csv`, localPath }));
    const zip = await buffer(packZip(files));
    expect(await packedSize(files)).toBe(zip.length);
    expect((await yauzl.fromBufferPromise(zip)).entryCount).toBe(count);
  });

  it('names a file that changes while it is sent', async () => {
    const files = listFolder(folderWith({ a: Buffer.alloc(5_000_000), b: '1\n' }));
    const pieces = packZip(files)[Symbol.asyncIterator]();
    await pieces.next();
    appendFileSync(files[1].localPath, '2\n');
    await expect(Array.fromAsync(pieces)).rejects.toThrow(/b: changed while it was being sent/);
  });
});
