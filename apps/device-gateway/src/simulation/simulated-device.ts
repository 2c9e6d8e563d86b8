import { setTimeout } from 'node:timers/promises';
import type { Cue, Init, Model, SimulateRequest, Simulation, StreamRequest } from '@sinew/contracts';
import { effortAt, encodeFrame } from '@sinew/devices';
import { cueFollower, SIMULATED_GESTURES, SimulatedArm, toSamples } from '@sinew/signal';

const FRAME_MS = 25;
/** A page that is closed cannot say so. */
const LEASE_MS = 10 * 60_000;

/** The arm of a model's own simulated subject, or else of subject 1, on a new day. */
export class SimulatedDevice {
  private readonly arm: SimulatedArm;
  private readonly follow = cueFollower();
  private gesture = 'rest';
  private effort = 1;
  private cue?: Cue;
  /** How much signal has been made since the cue came. */
  private cuedMs = 0;
  private endMs = performance.now() + LEASE_MS;

  constructor(
    private readonly names: { readonly device: string; readonly model: string },
    model?: Model,
  ) {
    const channels = model?.acquisition?.channels;
    this.arm = new SimulatedArm({
      subject: model?.synthetic && model.subject ? model.subject : undefined,
      session: 'live',
      channels: channels?.length,
      sampleRateHz: channels?.[0].sampleRateHz,
    });
  }

  get state(): Simulation {
    const { gesture, effort, arm } = this;
    return {
      running: true,
      gesture,
      effort,
      noiseMv: arm.noiseMv,
      turnElectrodes: arm.turn,
      gestures: [...SIMULATED_GESTURES],
    };
  }

  steer({ gesture, effort, noiseMv, turnElectrodes }: Omit<SimulateRequest, 'device'>): void {
    this.gesture = gesture ?? this.gesture;
    this.effort = effort ?? this.effort;
    this.arm.noiseMv = noiseMv ?? this.arm.noiseMv;
    this.arm.turn = turnElectrodes ?? this.arm.turn;
    this.endMs = performance.now() + LEASE_MS;
  }

  /** A calibration's cue wins over the gesture that was asked for, until one comes that has no label. */
  obey(cue: Cue): void {
    this.cue = cue.label ? cue : undefined;
    this.cuedMs = 0;
  }

  async *messages(stop: AbortSignal): AsyncGenerator<Init<StreamRequest>> {
    const { channels, signal, layout } = this.arm.acquisition;
    const { sampleRateHz, unit } = channels[0];
    yield {
      start: { ...this.names, channels: channels.length, sampleRateHz, unit, signal, layout, synthetic: true },
    };
    const samples = Math.max(1, toSamples(FRAME_MS, sampleRateHz));
    let dueMs = performance.now();
    for (let sequence = 0; !stop.aborted && performance.now() < this.endMs; sequence++) {
      // After the computer has slept, it does not make up for the lost time.
      dueMs = Math.max(dueMs + (1000 * samples) / sampleRateHz, performance.now() - 1000);
      await setTimeout(Math.max(0, dueMs - performance.now()));
      const { cue } = this;
      const chunk = cue
        ? this.arm.next(this.follow(cue.label), samples, effortAt(cue, this.cuedMs))
        : this.arm.next(this.gesture, samples, this.effort);
      this.cuedMs += (1000 * samples) / sampleRateHz;
      yield { frame: { sequence, samples: encodeFrame(chunk) } };
    }
  }
}
