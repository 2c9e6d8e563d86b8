import { Random } from '@sinew/core';
import { FeatureExtractor, features } from '@sinew/features';
import { transforms } from '@sinew/learning';
import { ArrayPool, chainFilters, filters, type SignalOperator, sliceSignal, windowsWithin } from '@sinew/signal';
import { measureGrowth, measureWorkers } from '../features/scaling.ts';
import {
  CHANNELS,
  FILTERS,
  RATE_HZ,
  SECONDS,
  tableOf,
  WINDOW,
  type Workload,
  workloadOf,
} from '../features/workload.ts';
import { measureOneWindow } from '../live/one-window.ts';
import { medianMs, type Row, row } from '../support/measure.ts';
import { runPeer } from '../support/python.ts';

const RUNS = { runs: 21, warmUps: 10 };
/** As a recording passes through the filters on its way to a table. */
const CHUNK_SAMPLES = 16_384;

type Work = 'HTD' | 'LS9' | 'TDPSD' | 'TDAR' | 'tangent' | 'filter';
type PeerTimes = Record<Work, { usualMs: number; bestMs: number }>;

/** The speed-up is over the faster of the two peers. */
function rowOf(name: Work, oursMs: number, peers: PeerTimes, more: object): Row {
  const { usualMs, bestMs } = peers[name];
  const peer = bestMs < usualMs ? 'the best NumPy, in float32' : 'the usual NumPy, as in LibEMG';
  return row(name, oursMs, peer, Math.min(usualMs, bestMs), { usualMs, bestMs, ...more });
}

function extract({ acquisition, samples }: Workload, group: string): unknown {
  const extractor = new FeatureExtractor([features.schema.parse(group)], acquisition, WINDOW.length);
  return extractor.extract(samples, windowsWithin(0, samples[0].length, WINDOW));
}

async function measureGroups(workload: Workload, peer: PeerTimes): Promise<Row[]> {
  const rows: Row[] = [];
  const copies = workload.samples.map((channel) => channel.slice());
  for (const group of ['HTD', 'LS9', 'TDPSD', 'TDAR'] as const) {
    const ms = await medianMs(() => extract(workload, group), RUNS);
    const copyMs = await medianMs(() => copies.forEach((copy, c) => copy.set(workload.samples[c])), RUNS);
    const tableMs = await medianMs(() => tableOf(workload, [group]), RUNS);
    const more = {
      tableMs,
      ...(group === 'HTD' && { copyMs, timesOneCopy: ms / copyMs }),
    };
    rows.push(rowOf(group, ms, peer, more));
  }
  return rows;
}

/** From the samples on: the band filters, the covariances, and the map at a reference that is fitted beforehand. */
async function measureTangent(workload: Workload, peer: PeerTimes): Promise<Row> {
  const { values, columns } = tableOf(workload, ['COV']);
  const tangent = transforms.get('tangent');
  const none = new Int32Array(values.rows);
  const training = {
    features: values,
    columns,
    labels: none,
    classes: 1,
    groups: { subject: none, session: none, repetition: none },
  };
  const map = await tangent.load(await tangent.fit(training, {}, new Random('tangent')));
  const ms = await medianMs(() => map.apply(tableOf(workload, ['COV']).values), { runs: 11, warmUps: 3 });
  const mapMs = await medianMs(() => map.apply(values), { runs: 11 });
  return rowOf('tangent', ms, peer, { mapMs });
}

async function measureFilter({ acquisition, samples }: Workload, peer: PeerTimes): Promise<Row> {
  const chain = (): SignalOperator =>
    chainFilters(
      FILTERS.map((spec) => filters.schema.parse(spec)),
      acquisition,
    );
  const ms = await medianMs(() => {
    const [operator, pool] = [chain(), new ArrayPool()];
    for (let at = 0; at < samples[0].length; at += CHUNK_SAMPLES) {
      operator.process(sliceSignal(samples, at, at + CHUNK_SAMPLES), pool);
      pool.clear();
    }
  }, RUNS);
  const intoNewArraysMs = await medianMs(() => chain().process(samples), { runs: 11 });
  return rowOf('filter', ms, peer, { intoNewArraysMs });
}

export default async function measureFeatures(): Promise<Row[]> {
  const shape = [CHANNELS, RATE_HZ, SECONDS, WINDOW.length, WINDOW.step];
  const peer = runPeer('features.py', ['numpy', 'scipy'], shape.map(String)) as PeerTimes;
  const workload = workloadOf(SECONDS);
  return [
    ...(await measureGroups(workload, peer)),
    await measureTangent(workload, peer),
    await measureFilter(workload, peer),
    ...(await measureOneWindow(FILTERS, ['hudgins-lda'])),
    await measureGrowth(),
    await measureWorkers(),
  ];
}
