import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fastestRateOf, type Recording, simulateRecordings, type SimulationOptions } from '@sinew/signal';
import { MANIFEST_NAME } from './manifest.js';

/** Writes a synthetic data set into `folder` as CSV files and a manifest that says it is synthetic. */
export function writeSimulatedDataset(folder: string, name: string, options: SimulationOptions = {}): void {
  const recordings = simulateRecordings(options);
  for (const recording of recordings) {
    const path = join(folder, recording.path);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, csvOf(recording));
  }
  const [{ targets }] = recordings;
  const manifest = [
    `name: ${JSON.stringify(name)}`,
    'synthetic: true',
    'files: "subject{subject}/session{session}.csv"',
    `sampleRateHz: ${fastestRateOf(recordings[0].acquisition)}`,
    'mainsHz: 50',
    'layout: ring',
    'labelColumn: label',
    'restLabel: rest',
    ...(targets ? [`targets: [${targets.channels.map((target) => target.name).join(', ')}]`] : []),
  ];
  writeFileSync(join(folder, MANIFEST_NAME), `${manifest.join('\n')}\n`);
}

function csvOf({ acquisition, samples, labels, targets }: Recording): string {
  const headings = [...acquisition.channels, ...(targets?.channels ?? [])].map(({ name, unit }) => `${name} (${unit})`);
  const columns = [...samples, ...(targets?.samples ?? [])];
  const lines = [[...headings, 'label'].join(',')];
  for (const { start, end, label } of labels) {
    for (let i = start; i < end; i++) {
      lines.push(`${columns.map((channel) => Math.round(channel[i] * 1e4) / 1e4).join(',')},${label}`);
    }
  }
  return `${lines.join('\n')}\n`;
}
