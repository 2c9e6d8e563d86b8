import { joinSignals, type Signal } from '@sinew/signal';
import type { FileChannel, Findings, ReadHints } from './reader.js';
import { openRecording } from './registry.js';
import { type ByteSource, openSource } from './source.js';

export interface LoadedFile extends Findings {
  readonly format: string;
  readonly channels: readonly FileChannel[];
  readonly samples: Signal;
}

/** Reads a whole file into memory. */
export async function loadFile(path: string, hints: ReadHints = {}): Promise<LoadedFile> {
  using source = openSource(path);
  return await loadSource(source, hints);
}

export async function loadSource(source: ByteSource, hints: ReadHints = {}): Promise<LoadedFile> {
  const file = await openRecording(source, hints);
  const chunks: Signal[] = [];
  const findings = await file.decode((chunk) => void chunks.push(chunk));
  return {
    ...findings,
    format: file.format,
    channels: file.channels,
    samples: joinSignals(chunks, file.channels.length),
  };
}
