// What a user waits for: from a zip of real recordings to the accuracy of `hudgins-lda`, with start-up included on both sides.
import { execFileSync } from 'node:child_process';
import { mkdtempDisposableSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { medianMs, type Row, row } from '../support/measure.ts';
import { findPython, runScript } from '../support/python.ts';
import { REAL_DATA } from '../support/real-data.ts';

const SINEW = join(import.meta.dirname, '../../bin/sinew.js');
const RUNS = { runs: Number(process.env.RUNS ?? 3), warmUps: 0 };

interface Protocol {
  /** The peer's regular expression for the paths. */
  readonly files: string;
  readonly rateHz: number;
  readonly lengthMs: number;
  readonly stepMs: number;
  readonly highpassHz?: number;
  /** The session that trains, and all the others. */
  readonly train: string;
  readonly test: readonly string[];
}

const PROTOCOLS: Record<string, Protocol> = {
  '3dc': {
    files: String.raw`Participant(?P<subject>\d+)/(?P<session>\w+)/EMG/.*_(?P<label>\d+)\.txt`,
    rateHz: 1000,
    lengthMs: 250,
    stepMs: 25,
    highpassHz: 20,
    train: 'train',
    test: ['test'],
  },
  month: {
    files: String.raw`sub(?P<subject>\d+)/day(?P<session>\d+)/D\d+M(?P<label>\d+)T\d+\.csv`,
    rateHz: 200,
    lengthMs: 250,
    stepMs: 125,
    train: '1',
    test: Array.from({ length: 29 }, (_, day) => String(day + 2)),
  },
};

function experimentOf({ lengthMs, stepMs, highpassHz, train, test }: Protocol): object {
  return {
    preset: 'hudgins-lda',
    filters: highpassHz ? [{ type: 'highpass', cutoffHz: highpassHz, order: 4 }] : [],
    window: { lengthMs, stepMs },
    split: { per: 'subject', train: { session: [train] }, test: { session: test } },
  };
}

async function timed(work: () => unknown): Promise<{ ms: number; accuracy: number }> {
  let result: unknown;
  const ms = await medianMs(() => (result = work()), RUNS);
  return { ms, accuracy: (result as { accuracy: number }).accuracy };
}

export default async function suite(): Promise<Row[]> {
  const python = findPython(['numpy', 'scipy']);
  using scratch = mkdtempDisposableSync(join(tmpdir(), 'sinew-'));
  const file = join(scratch.path, 'experiment.yaml');
  const rows: Row[] = [];
  for (const [name, protocol] of Object.entries(PROTOCOLS)) {
    const zip = join(REAL_DATA, `${name}.zip`);
    writeFileSync(file, JSON.stringify(experimentOf(protocol)));
    const command = [SINEW, 'run', file, '--data', zip, '--json'];
    const ours = await timed(() => JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' })));
    const peer = await timed(() => runScript(python, 'files_to_result.py', [zip, JSON.stringify(protocol)]));
    const accuracies = { accuracy: ours.accuracy, peerAccuracy: peer.accuracy };
    rows.push(row(`sinew run on ${name}`, ours.ms, 'a plain NumPy script, on one core', peer.ms, accuracies));
  }
  return rows;
}
