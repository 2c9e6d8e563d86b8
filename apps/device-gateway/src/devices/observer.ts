import { DeviceEvent, type StreamResponse, type Trace } from '@sinew/contracts';
import { lengthOf, type Signal, toMilliseconds } from '@sinew/signal';
import type { DeviceListener, DeviceStream } from '../streams/device-stream.js';

/** A watcher that falls behind gets the newest, and no more than this. */
const [MAX_STEPS, MAX_PREDICTIONS, MAX_NOTICES] = [2000, 100, 50];

/** Gathers what happens to a device into events for one watcher. */
export class Observer implements DeviceListener {
  private event?: DeviceEvent = DeviceEvent.create();
  private connected = false;
  private sampleRateHz = 1;
  private samplesPerStep = 1;
  private nextSample = 0;
  /** The step that is being filled. */
  private step = { filled: 0, min: new Float32Array(), max: new Float32Array() };

  constructor(private readonly traceRateHz: number) {}

  /** What has happened since the last call, if anything has. */
  take(): DeviceEvent | undefined {
    const { event, connected } = this;
    this.event = undefined;
    return event && { ...event, connected };
  }

  opened({ start, model, actions, quality, cue }: DeviceStream): void {
    const { channels, sampleRateHz } = start;
    this.connected = true;
    this.sampleRateHz = sampleRateHz;
    this.samplesPerStep = Math.max(1, Math.round(sampleRateHz / this.traceRateHz));
    this.step = { filled: 0, min: new Float32Array(channels), max: new Float32Array(channels) };
    this.event = { ...DeviceEvent.create(), start, model, command: actions.command, quality, cue };
  }

  heard(chunk: Signal, firstSample: number): void {
    const { step, samplesPerStep } = this;
    if (firstSample !== this.nextSample) [step.filled, this.pending.trace] = [0, undefined];
    this.nextSample = firstSample + lengthOf(chunk);
    for (let i = 0; i < chunk[0].length; i++) {
      for (let c = 0; c < chunk.length; c++) {
        const value = chunk[c][i];
        if (step.filled === 0 || value < step.min[c]) step.min[c] = value;
        if (step.filled === 0 || value > step.max[c]) step.max[c] = value;
      }
      if (++step.filled < samplesPerStep) continue;
      step.filled = 0;
      this.traceFrom(firstSample + i + 1 - samplesPerStep).channels.forEach(({ min, max }, c) => {
        min.push(step.min[c]);
        max.push(step.max[c]);
      });
    }
  }

  sent({ model, predictions, command, notices, quality, cue }: StreamResponse, latencyMs?: number): void {
    const event = this.pending;
    event.model = model ?? event.model;
    event.command = command ?? event.command;
    event.cue = cue ?? event.cue;
    if (quality.length > 0) event.quality = quality;
    event.predictions = [...(model ? [] : event.predictions), ...predictions].slice(-MAX_PREDICTIONS);
    event.notices = [...event.notices, ...notices].slice(-MAX_NOTICES);
    if (latencyMs !== undefined) event.latencyMs = Math.max(event.latencyMs ?? 0, latencyMs);
  }

  closed(): void {
    this.connected = this.pending.connected = false;
  }

  private get pending(): DeviceEvent {
    return (this.event ??= DeviceEvent.create());
  }

  /** The trace that the step beginning at `sample` goes on. */
  private traceFrom(sample: number): Trace {
    const event = this.pending;
    if (event.trace && event.trace.channels[0].min.length < MAX_STEPS) return event.trace;
    return (event.trace = {
      startMs: toMilliseconds(sample, this.sampleRateHz),
      stepMs: toMilliseconds(this.samplesPerStep, this.sampleRateHz),
      channels: Array.from(this.step.min, () => ({ min: [], max: [] })),
    });
  }
}
