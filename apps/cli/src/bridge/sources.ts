import { setTimeout } from 'node:timers/promises';
import { type Board, type BoardOptions, type Reading, sendCommands } from '@sinew/devices';
import { Queue } from '@sinew/platform/grpc-client';
import { cueFollower, SIMULATED_GESTURES, SimulatedArm } from '@sinew/signal';
import type { SerialLine } from './serial-line.js';

const SILENT_MS = 5000;
/** A pipe may be a file, so it is held to its rate, with room for a board whose clock runs fast. */
const MAX_SPEED = 1.02;
const SIMULATED = { stepMs: 25, holdMs: 2000 };

/** Where a bridge's samples come from. */
export interface Source
  extends Pick<Board, 'channels' | 'sampleRateHz' | 'unit' | 'signal' | 'layout'>, Partial<AsyncDisposable> {
  readonly synthetic?: boolean;
  readings(): AsyncIterable<readonly Reading[]>;
  /** Given each cue of a calibration, and nothing when they are over. */
  follow?(cue: string): void;
}

export function serialSource(line: SerialLine, board: Board): Source {
  const readings = new Queue<Reading[]>();
  let silence: NodeJS.Timeout | undefined;
  const send = (commands: Board['begin']): Promise<void> => sendCommands(commands, (bytes) => line.write(bytes));
  const begin = (): void => {
    const decode = board.decoder(true);
    line.onData = (bytes) => {
      const decoded = decode(bytes);
      if (decoded.some((reading) => !('lost' in reading))) silence?.refresh();
      readings.push(decoded);
    };
    silence?.refresh();
    void send(board.begin);
  };
  return {
    ...board,
    readings() {
      // A board that was switched off and on behind its dongle leaves the port open, and must be started again.
      silence = globalThis.setTimeout(() => {
        readings.push([
          { lost: 1, why: `${line.path} has given no sample for ${SILENT_MS / 1000} s. Check --protocol and --baud` },
        ]);
        line.reset();
      }, SILENT_MS);
      line.onReopen.push(() => readings.push([{ lost: 1, why: 'the port was away' }]), begin);
      begin();
      return readings;
    },
    async [Symbol.asyncDispose]() {
      clearTimeout(silence);
      readings.end();
      await send(board.end);
    },
  };
}

export function pipeSource(pipe: AsyncIterable<Buffer>, board: Board): Source {
  return {
    ...board,
    async *readings() {
      const decode = board.decoder(false);
      const step = Math.ceil(board.sampleRateHz / 100);
      let [beganMs, samples] = [0, 0];
      for await (const bytes of pipe) {
        const readings = decode(bytes);
        beganMs ||= performance.now();
        while (readings.length > 0) {
          const some = readings.splice(0, step);
          await until(beganMs + (1000 * (samples += some.length)) / board.sampleRateHz / MAX_SPEED);
          yield some;
        }
      }
      yield decode(Buffer.from('\n'));
    },
  };
}

/** A synthetic arm, which follows cues, and without them goes through its gestures with rest between. */
export function simulatorSource({ channels = 8, sampleRateHz = 1000 }: BoardOptions): Source {
  const arm = new SimulatedArm({ channels, sampleRateHz, session: 'live' });
  const gestures = SIMULATED_GESTURES.filter((gesture) => gesture !== 'rest');
  const gestureFor = cueFollower();
  let cued = '';
  return {
    channels,
    sampleRateHz,
    unit: 'mV',
    signal: 'raw',
    layout: 'ring',
    synthetic: true,
    follow(cue) {
      cued = gestureFor(cue);
    },
    async *readings() {
      const [beganMs, step] = [performance.now(), Math.ceil((SIMULATED.stepMs * sampleRateHz) / 1000)];
      for (let samples = step; ; samples += step) {
        const signalMs = (1000 * samples) / sampleRateHz;
        await until(beganMs + signalMs);
        const hold = Math.floor(signalMs / SIMULATED.holdMs);
        const chunk = arm.next(cued || (hold % 2 === 0 ? 'rest' : gestures[(hold >> 1) % gestures.length]), step);
        yield Array.from({ length: step }, (_, i) => chunk.map((channel) => channel[i]));
      }
    },
  };
}

async function until(timeMs: number): Promise<void> {
  if (timeMs > performance.now()) await setTimeout(timeMs - performance.now());
}
