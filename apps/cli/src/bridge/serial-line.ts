import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { InputError, messageOf } from '@sinew/core';
import { SerialPort } from 'serialport';
import { tell } from '../output/print.js';

const RETRY_MS = 500;

/** Linux also lists dozens of ttyS ports that nothing is behind, which have no ids. macOS gives no port a `pnpId`. */
export function pathsToOffer(ports: readonly { path: string; pnpId?: string }[]): string[] {
  return ports.filter(({ path, pnpId }) => pnpId ?? !/^\/dev\/ttyS\d+$/.test(path)).map(({ path }) => path);
}

/** A serial port that opens again whenever it is unplugged and comes back. */
export class SerialLine implements AsyncDisposable {
  /** Each is called whenever the port has been opened again. */
  readonly onReopen: (() => void)[] = [];
  onData?: (bytes: Buffer) => void;

  private port?: SerialPort;
  private isDisposed = false;

  private constructor(
    readonly path: string,
    private readonly baudRate: number,
  ) {}

  static async open(path: string, baudRate: number): Promise<SerialLine> {
    const line = new SerialLine(path, baudRate);
    await line.connect().catch(async (cause: unknown) => {
      const known = pathsToOffer(await SerialPort.list().catch(() => []));
      const cure =
        known.length > 0
          ? `This machine has: ${known.join(', ')}.`
          : 'Check that it is plugged in, and that you may use it.';
      throw new InputError(path, `cannot be opened as a serial port (${messageOf(cause)}). ${cure}`, { cause });
    });
    return line;
  }

  /** Resolves once the bytes have been written, or at once while the port is away. */
  write(bytes: Uint8Array | string): Promise<unknown> {
    const { port } = this;
    return new Promise((done) => (port ? port.write(bytes, done) : done(undefined)));
  }

  /** Closes the port, which then opens again as after an unplugging. */
  reset(): void {
    if (this.port?.isOpen) this.port.close();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.isDisposed = true;
    const { port } = this;
    if (!port?.isOpen) return;
    await Promise.race([new Promise((done) => port.drain(done)), setTimeout(RETRY_MS)]);
    await new Promise((done) => port.close(done));
  }

  private async connect(): Promise<void> {
    const port = new SerialPort({ path: this.path, baudRate: this.baudRate, autoOpen: false });
    await promisify(port.open.bind(port))();
    this.port = port;
    port.on('data', (bytes: Buffer) => this.onData?.(bytes));
    port.on('error', () => port.isOpen && port.close());
    port.once('close', () => void this.reconnect());
  }

  private async reconnect(): Promise<void> {
    this.port = undefined;
    if (!this.isDisposed) tell(`${this.path} was lost. Waiting for it.`);
    while (await setTimeout(RETRY_MS).then(() => !this.isDisposed)) {
      if (
        !(await this.connect().then(
          () => true,
          () => false,
        ))
      )
        continue;
      tell(`${this.path} is back.`);
      this.onReopen.forEach((listener) => listener());
      return;
    }
  }
}
