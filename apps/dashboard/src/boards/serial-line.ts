import { messageOf } from '@sinew/core/browser';
import { browserInterface, type SerialPort } from './interfaces.js';
import { ignore, pause, RETRY_MS } from './retry.js';

/** The default of 255 bytes overflows while the page draws. */
const BUFFER_BYTES = 1 << 16;

const lines = new Set<SerialLine>();

/** A port of Web Serial that opens again whenever it is unplugged and comes back. */
export class SerialLine {
  /** Each is called whenever the port has been opened again. */
  readonly onReopen: (() => void)[] = [];
  onData?: (bytes: Uint8Array) => void;
  onLost?: () => void;

  private reader?: ReadableStreamDefaultReader<Uint8Array>;
  private writer?: WritableStreamDefaultWriter<Uint8Array>;
  private running?: Promise<void>;
  /** The ports that were there beside this one, and so are other hardware. */
  private neighbours: readonly SerialPort[] = [];

  private constructor(
    public port: SerialPort,
    private readonly baudRate: number,
  ) {}

  static async open(port: SerialPort, baudRate: number): Promise<SerialLine> {
    const line = new SerialLine(port, baudRate);
    await line.connect(port).catch((cause: unknown) => {
      const cure = 'Close any other program or tab that has it open, and check that you may use it.';
      throw new Error(`The port cannot be opened (${messageOf(cause)}). ${cure}`, { cause });
    });
    lines.add(line);
    line.running = line.run();
    return line;
  }

  get isPlugged(): boolean {
    return this.writer !== undefined;
  }

  private get isWanted(): boolean {
    return lines.has(this);
  }

  /** Resolves once the bytes have been written, or at once while the port is away. */
  async write(bytes: Uint8Array | string): Promise<void> {
    await this.writer?.write(typeof bytes === 'string' ? new TextEncoder().encode(bytes) : bytes).catch(ignore);
  }

  async close(): Promise<void> {
    lines.delete(this);
    await this.reader?.cancel().catch(ignore);
    await this.running;
  }

  private async connect(port: SerialPort): Promise<void> {
    this.neighbours = (await browserInterface('serial').getPorts()).filter((other) => other !== port);
    await port.open({ baudRate: this.baudRate, bufferSize: BUFFER_BYTES });
    this.port = port;
    this.writer = port.writable?.getWriter();
  }

  private async run(): Promise<void> {
    do {
      await this.read();
      // Closing the writer lets the last line out, which closing the port would discard.
      await Promise.race([this.writer?.close().catch(ignore), pause(RETRY_MS)]);
      this.writer?.releaseLock();
      this.writer = undefined;
      await this.port.close().catch(ignore);
    } while (await this.reconnect());
  }

  /** After an overrun or a framing error the port offers a new stream, and after an unplugging none. */
  private async read(): Promise<void> {
    while (this.isWanted && this.port.readable) {
      const reader = (this.reader = this.port.readable.getReader());
      try {
        for (let next = await reader.read(); !next.done; next = await reader.read()) this.onData?.(next.value);
        break;
      } catch {
        continue;
      } finally {
        reader.releaseLock();
      }
    }
    if (this.isWanted) this.onLost?.();
  }

  /** Gives whether the port is open again, or else no longer wanted. */
  private async reconnect(): Promise<boolean> {
    while (this.isWanted) {
      await pause(RETRY_MS);
      try {
        await this.connect(await this.successor());
      } catch {
        continue;
      }
      for (const listener of this.onReopen) listener();
      return true;
    }
    return false;
  }

  /** A port that is plugged in again is a new object. It is known by its USB ids, unless two such are away at once. */
  private async successor(): Promise<SerialPort> {
    const idsOf = (port: SerialPort): string => JSON.stringify(port.getInfo());
    const isAlike = (port: SerialPort): boolean => idsOf(port) === idsOf(this.port);
    const twins = [...lines].filter((line) => line !== this && isAlike(line.port));
    if (twins.some(({ isPlugged }) => !isPlugged)) return this.port;
    const taken = [...this.neighbours, ...twins.map(({ port }) => port)];
    const ports = await browserInterface('serial').getPorts();
    return ports.find((port) => isAlike(port) && !taken.includes(port)) ?? this.port;
  }
}
