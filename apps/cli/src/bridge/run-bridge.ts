import { setTimeout } from 'node:timers/promises';
import type { v1 } from '@sinew/client';
import { Actuator, type BoardOptions, type CommandFormat, Framer, SERIAL_BOARDS } from '@sinew/devices';
import { toSamples } from '@sinew/signal';
import { interrupt } from '../interrupt.js';
import type { LinkOptions } from '../live/link-options.js';
import { openLink } from '../live/link.js';
import { print, tell } from '../output/print.js';
import type { Session } from '../platform/session.js';
import type { SerialLine } from './serial-line.js';
import { pipeSource, serialSource, simulatorSource, type Source } from './sources.js';
import { Uplink } from './uplink.js';

const WARNING_GAP_MS = 2000;

export interface BridgeOptions
  extends
    BoardOptions,
    LinkOptions,
    Pick<v1.Init<v1.StreamStart>, 'model' | 'device' | 'actions' | 'mainsHz' | 'adapt'> {
  readonly protocol: keyof typeof SERIAL_BOARDS;
  readonly baud: number;
  readonly frameMs: number;
  readonly envelope?: boolean;
  readonly ring?: boolean;
  readonly actuator?: string;
  readonly actuatorBaud: number;
  readonly commands: CommandFormat;
}

/** Streams `from`, which is a serial port, `-` or `simulator`, until it ends or the command is interrupted. */
export async function runBridge(session: Session, from: string, options: BridgeOptions): Promise<void> {
  await using held = new AsyncDisposableStack();
  const ports = new Map<string, SerialLine>();
  const portAt = async (path: string, baud: number): Promise<SerialLine> => {
    const line = ports.get(path) ?? held.use(await (await import('./serial-line.js')).SerialLine.open(path, baud));
    ports.set(path, line);
    return line;
  };
  const board = from === 'simulator' ? undefined : SERIAL_BOARDS[options.protocol](options);
  const source = !board
    ? simulatorSource(options)
    : from === '-'
      ? pipeSource(process.stdin, board)
      : serialSource(await portAt(from, options.baud), board);
  held.defer(() => source[Symbol.asyncDispose]?.());
  const line = options.actuator === undefined ? undefined : await portAt(options.actuator, options.actuatorBaud);
  const actuator = new Actuator(options.commands, line, print);
  held.defer(() => actuator.settle());

  const warn = sparingly();
  const uplink = new Uplink(
    (requests, signal) => openLink(session, requests, options, signal),
    startOf(source, options),
    {
      answered({ opened, model, command, notices, cue }) {
        if (command) actuator.obey(command);
        if (opened)
          tell(
            `Streaming ${source.channels} ${source.synthetic ? 'synthetic ' : ''}channels at ${source.sampleRateHz} Hz.`,
          );
        if (model) tell(`The model is ${model.name}@${model.version}.`);
        for (const { kind, text } of notices) warn(kind, text);
        if (cue) source.follow?.(cue.label);
        if (cue) tell(cue.label ? `Now: ${cue.label}` : 'The cues are over.');
      },
      lost: () => actuator.rest(),
    },
  );
  const feed = async (): Promise<void> => {
    const framer = new Framer(source.channels, Math.max(1, toSamples(options.frameMs, source.sampleRateHz)));
    await uplink.opened;
    for await (const readings of source.readings()) {
      for (const reading of readings) if ('lost' in reading) warn('lost', `Samples were lost: ${reading.why}.`);
      for (const frame of framer.push(readings)) uplink.send(frame);
    }
    for (const frame of framer.flush()) uplink.send(frame);
    uplink.end();
  };
  const running = uplink.run(interrupt);
  await Promise.race([running, feed().then(() => running)]);
}

function startOf(
  { channels, sampleRateHz, unit, signal, layout, synthetic }: Source,
  options: BridgeOptions,
): v1.Init<v1.StreamStart> {
  const { model, device, actions, mainsHz, envelope, ring, adapt } = options;
  return {
    model,
    device,
    actions,
    mainsHz,
    // Left unsaid unless it is off, so that an undo outlasts a dropped link.
    adapt: adapt === false ? false : undefined,
    channels,
    sampleRateHz,
    unit,
    synthetic,
    signal: envelope ? 'envelope' : signal,
    layout: ring ? 'ring' : layout,
  };
}

/** Tells each kind of trouble at most every few seconds, as a poor link has it many times a second. */
function sparingly(): (kind: string, text: string) => void {
  const quiet = new Set<string>();
  return (kind, text) => {
    if (quiet.has(kind)) return;
    tell(text);
    quiet.add(kind);
    void setTimeout(WARNING_GAP_MS).then(() => quiet.delete(kind));
  };
}
