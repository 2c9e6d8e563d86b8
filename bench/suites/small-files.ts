// `sinew upload` of 5,000 small files, beside the same bytes in 50, on synthetic noise. The platform syncs to the disk.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempDisposableSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Random } from '@sinew/core';
import { startProcess } from '../live/services.ts';
import { quantile, row, type Row } from '../support/measure.ts';

const SINEW = join(import.meta.dirname, '../../bin/sinew.js');
const CHANNELS = 8;
const ROWS = 1_500_000;
const ROUNDS = 3;

function writeFolder(folder: string, files: number): string {
  const random = new Random(folder);
  const line = (): string => Array.from({ length: CHANNELS }, () => random.below(256) - 128).join();
  mkdirSync(folder);
  writeFileSync(join(folder, 'dataset.yaml'), '{ name: noise, files: "{label}_{repetition}.csv", sampleRateHz: 200 }');
  for (let file = 0; file < files; file++)
    writeFileSync(
      join(folder, `${file % 10}_${file}.csv`),
      `${Array.from({ length: ROWS / files }, line).join('\n')}\n`,
    );
  return folder;
}

export default async function suite(): Promise<Row[]> {
  await using closers = new AsyncDisposableStack();
  const scratch = closers.use(mkdtempDisposableSync(join(tmpdir(), 'sinew-bench-'))).path;
  const args = ['serve', 'api', 'ingest', '--json', '--port', '0', '--data-dir', join(scratch, 'platform')];
  const { url, token } = (await startProcess(closers, SINEW, args)).ready as { url: string; token: string };
  const env = { ...process.env, SINEW_SERVER: url, SINEW_TOKEN: token };

  const times = new Map<number, number[]>([
    [50, []],
    [5000, []],
  ]);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [files, own] of times) {
      const folder = writeFolder(join(scratch, `${files}-${round}`), files);
      const began = performance.now();
      await promisify(execFile)(process.execPath, [SINEW, 'upload', folder], { env });
      own.push(performance.now() - began);
    }
  }
  const [few, many] = [...times.values()].map((own) => quantile(own, 0.5));
  return [row('import 44 MB of CSV in 5,000 files', many, 'the same in 50 files', few)];
}
