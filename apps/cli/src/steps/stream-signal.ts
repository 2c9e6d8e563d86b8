import { EventEmitter, once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import type { v1 } from '@sinew/client';
import { SinewError } from '@sinew/core';
import { encodeFrame, MAX_UNANSWERED_FRAMES } from '@sinew/devices';
import { lengthOf, type Signal, sliceSignal, toMilliseconds } from '@sinew/signal';
import { interrupt } from '../interrupt.js';
import type { LinkOptions } from '../live/link-options.js';
import { openLink } from '../live/link.js';
import { tell } from '../output/print.js';
import type { Session } from '../platform/session.js';

export interface StreamOptions extends LinkOptions {
  readonly model: string;
  readonly sampleRateHz: number;
  readonly frameSamples: number;
  /** Whether to send each frame as soon as there is room for it, rather than when a device would have it. */
  readonly fast?: boolean;
  readonly adapt?: boolean;
  readonly device?: string;
}

/** Sends a signal through the device gateway as a device would, and gives the predictions as they come. */
export async function* streamSignal(
  session: Session,
  signal: Signal,
  options: StreamOptions,
): AsyncGenerator<v1.Prediction[]> {
  const { model, sampleRateHz, frameSamples, fast, adapt, device } = options;
  const frames = framesOf(signal, frameSamples);
  const answers = new EventEmitter();
  /** How many frames have been answered, once the start has. */
  let answered = -Infinity;

  async function* requests(): AsyncGenerator<v1.Init<v1.StreamRequest>> {
    yield { start: { model, device, channels: signal.length, sampleRateHz, lossless: true, adapt } };
    let beganMs: number | undefined;
    for (const [index, { sequence, start, end }] of frames.entries()) {
      while (index - answered >= MAX_UNANSWERED_FRAMES) await once(answers, 'answer');
      beganMs ??= performance.now();
      const waitMs = beganMs + toMilliseconds(end, sampleRateHz) - performance.now();
      if (!fast && waitMs > 0) await setTimeout(waitMs);
      yield { frame: { sequence, samples: encodeFrame(sliceSignal(signal, start, end)) } };
    }
    // MQTT keeps order within a topic alone, so the end must not be sent while a frame could be behind it.
    while (answered < frames.length) await once(answers, 'answer');
  }

  for await (const { sequence, predictions, notices } of openLink(session, requests(), options, interrupt)) {
    answered = Math.max(0, answered) + Number(sequence !== undefined);
    answers.emit('answer');
    for (const { text } of notices) tell(text);
    yield predictions;
  }
  if (answered < frames.length)
    throw new SinewError('unavailable', 'The stream ended before every frame was answered.');
}

/** A frame that holds a gap is left out, as a lost one would be. */
function framesOf(signal: Signal, frameSamples: number): { sequence: number; start: number; end: number }[] {
  const length = lengthOf(signal);
  return Array.from({ length: Math.ceil(length / frameSamples) }, (_, sequence) => ({
    sequence,
    start: sequence * frameSamples,
    end: Math.min(length, (sequence + 1) * frameSamples),
  })).filter(({ start, end }) => sliceSignal(signal, start, end).every((channel) => channel.every(Number.isFinite)));
}
