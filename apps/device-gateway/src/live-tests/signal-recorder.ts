import { setImmediate } from 'node:timers/promises';
import { arraySchema, check, decodeContainer, encodeContainer } from '@sinew/core';
import { lengthOf, type Signal, toMilliseconds } from '@sinew/signal';
import { z } from 'zod';
import type { DeviceListener, DeviceStream } from '../streams/device-stream.js';

const FORMAT = { kind: 'live test signal', version: 1 };
/** 64 MiB of 32-bit values. */
const MAX_VALUES = 1 << 24;
const BLOCK_VALUES = 1 << 13;

const storedSchema = z.object({
  sampleRateHz: z.number(),
  channels: z.int(),
  unit: z.string(),
  /** Each is an unbroken stretch, with the channels interleaved. */
  blocks: z.array(z.object({ firstSample: z.number(), values: arraySchema('Float32Array') })),
});

/** Records one stream. A later stream of the device counts its time from zero, so it is left out. */
export class SignalRecorder implements DeviceListener {
  isCut = false;
  private isOver = false;
  private readonly blocks: { firstSample: number; values: Float32Array; filled: number }[] = [];

  constructor(private readonly stream: DeviceStream) {}

  opened(stream: DeviceStream): void {
    this.isOver ||= stream !== this.stream;
  }

  heard(chunk: Signal, firstSample: number): void {
    if (this.isOver) return;
    const channels = chunk.length;
    const blockSamples = Math.ceil(BLOCK_VALUES / channels);
    for (let i = 0; i < lengthOf(chunk); i++) {
      let block = this.blocks.at(-1);
      if (!block || block.filled === blockSamples || block.firstSample + block.filled !== firstSample + i) {
        this.isOver = this.isCut = (this.blocks.length + 1) * blockSamples * channels > MAX_VALUES;
        if (this.isCut) return;
        block = { firstSample: firstSample + i, values: new Float32Array(blockSamples * channels), filled: 0 };
        this.blocks.push(block);
      }
      for (let c = 0; c < channels; c++) block.values[block.filled * channels + c] = chunk[c][i];
      block.filled++;
    }
  }

  toBytes(): Uint8Array {
    const { sampleRateHz, channels, unit } = this.stream.start;
    const blocks = this.blocks.map(({ firstSample, values, filled }) => ({
      firstSample,
      values: values.subarray(0, filled * channels),
    }));
    return encodeContainer(FORMAT, { sampleRateHz, channels, unit, blocks });
  }
}

/** A stored signal as CSV. Lost frames show as jumps in the time. */
export async function* signalCsv(bytes: Uint8Array, place: string): AsyncGenerator<Buffer> {
  const { content } = decodeContainer(FORMAT, bytes, place);
  const { sampleRateHz, channels, unit, blocks } = check(storedSchema, content, place);
  const suffix = /^\p{L}+$/u.test(unit) ? ` (${unit})` : '';
  const names = Array.from({ length: channels }, (_, c) => `emg${c + 1}${suffix}`);
  yield Buffer.from(`time (ms),${names.join(',')}\n`);
  for (const { firstSample, values } of blocks) {
    let text = '';
    for (let i = 0; i < values.length / channels; i++) {
      // Nine digits give back the same float32.
      const row = Array.from(values.subarray(i * channels, (i + 1) * channels), (value) =>
        Number(value.toPrecision(9)),
      );
      text += `${toMilliseconds(firstSample + i, sampleRateHz)},${row.join(',')}\n`;
    }
    yield Buffer.from(text);
    // Live streams share this event loop.
    await setImmediate();
  }
}
