import type { v1 } from '@sinew/client';
import { Actuator, type CommandFormat, Framer, type Reading, SignalCheck } from '@sinew/devices/boards';
import { useSyncExternalStore } from 'react';
import { tellFailure } from '../api/queries.js';
import { browserInterface, chosen } from './interfaces.js';
import { SerialLine } from './serial-line.js';
import { pause, RETRY_MS } from './retry.js';
import type { Source } from './source.js';
import { Uplink } from './uplink.js';

const FRAME_MS = 25;

/** By device. They last while the user moves between the dashboard's pages. */
const connections = new Map<string, Connection>();
const changes = new EventTarget();

function subscribe(listener: () => void): () => void {
  changes.addEventListener('change', listener);
  return () => changes.removeEventListener('change', listener);
}

export function useConnection(device: string): Connection | undefined {
  return useSyncExternalStore(subscribe, () => connections.get(device));
}

/** Streams `source` as a device, in place of whatever this page streamed as it. Resolves once the gateway has taken it. */
export async function connect(start: { device: string; model?: string }, source: Source): Promise<void> {
  await connections.get(start.device)?.close();
  await new Connection(start, source).opened;
}

/** What `sinew bridge` does, in the page: samples go to the gateway, and commands to an actuator. */
export class Connection {
  readonly opened: Promise<void>;
  readonly check: SignalCheck;
  /** Why no samples come, while none do. */
  absence?: string;
  lastLoss?: string;
  output?: { readonly line: SerialLine; readonly actuator: Actuator; written: string };

  private readonly device: string;
  private readonly uplink: Uplink;
  private readonly framer: Framer;
  private readonly closed = new AbortController();
  /** The gateway's newest command for rest, which an actuator that joins later starts from. */
  private restCommand?: v1.Command;

  constructor(
    start: { device: string; model?: string },
    readonly source: Source,
  ) {
    const { channels, sampleRateHz, unit, signal, layout, synthetic } = source;
    const opening = Promise.withResolvers<undefined>();
    let hasOpened = false;
    this.device = start.device;
    this.opened = opening.promise;
    this.check = new SignalCheck(source);
    this.framer = new Framer(channels, Math.max(1, Math.round((FRAME_MS * sampleRateHz) / 1000)));
    this.uplink = new Uplink(
      { ...start, channels, sampleRateHz, unit, signal, layout, synthetic },
      {
        answered: ({ command }) => {
          hasOpened = true;
          opening.resolve(undefined);
          if (command) this.obey(command);
        },
        lost: () => this.output?.actuator.rest(),
        refused: (message) => {
          (hasOpened ? tellFailure : opening.reject)(new Error(message));
          void this.close();
        },
      },
    );
    // Nobody watches a hidden page, and the browser may slow or freeze it at any moment.
    const followVisibility = (): void => (document.hidden ? this.uplink.close() : this.uplink.open());
    const untilClosed = { signal: this.closed.signal };
    document.addEventListener('visibilitychange', followVisibility, untilClosed);
    addEventListener('pagehide', () => void this.close(), untilClosed);
    followVisibility();
    source.start({ read: (readings) => this.read(readings), away: (why) => this.loseSource(why) });
    connections.set(this.device, this);
    changes.dispatchEvent(new Event('change'));
  }

  get isLinked(): boolean {
    return this.uplink.isOpen;
  }

  /** Asks the user for the actuator's port, which may be the board's own. */
  async attachActuator(baudRate: number, format: CommandFormat): Promise<void> {
    const port = await chosen(browserInterface('serial').requestPort(), 'port');
    const line = port === this.source.line?.port ? this.source.line : await SerialLine.open(port, baudRate);
    const output = { line, written: '', actuator: new Actuator(format, line, (text) => (output.written = text)) };
    this.output = output;
    if (this.restCommand) output.actuator.obey(this.restCommand);
    if (this.closed.signal.aborted) await this.detachActuator();
  }

  async detachActuator(): Promise<void> {
    const { output } = this;
    if (!output) return;
    this.output = undefined;
    await Promise.race([output.actuator.settle(), pause(RETRY_MS)]);
    if (output.line !== this.source.line) await output.line.close();
  }

  async close(): Promise<void> {
    if (this.closed.signal.aborted) return;
    this.closed.abort();
    this.uplink.close();
    connections.delete(this.device);
    changes.dispatchEvent(new Event('change'));
    await this.detachActuator();
    await this.source.close();
  }

  private obey(command: v1.Command): void {
    if (!command.gesture) this.restCommand = command;
    // Answers to the last frames may still come after the board has gone.
    if (!command.gesture || !this.absence) this.output?.actuator.obey(command);
  }

  private read(readings: readonly Reading[]): void {
    if (readings.length === 0) return;
    for (const reading of readings) {
      if ('lost' in reading) this.lastLoss = reading.why;
      else this.absence = undefined;
    }
    this.check.push(readings, performance.now());
    for (const frame of this.framer.push(readings)) this.uplink.send(frame);
  }

  private loseSource(why: string): void {
    this.absence = why;
    this.output?.actuator.rest();
    this.framer.push([{ lost: 1, why }]);
    this.check.restart();
  }
}
