import type { v1 } from '@sinew/client';
import { packFrame } from '@sinew/devices/boards';

const RETRY_MS = 1000;
/** A gateway that is silent this long is not relied on for rest. One that owes an answer for the second is given up. */
const REST_MS = 1000;
const DEAD_MS = 10_000;
const MAX_UNSENT_BYTES = 1 << 18;
const WORTH_RETRYING = ['unavailable', 'internal', 'cancelled', 'exhausted'];

type Message = v1.StreamResponse | { readonly ended: true; readonly error?: { kind: string; message: string } };

interface UplinkEvents {
  answered(response: v1.StreamResponse): void;
  /** The gateway can no longer be heard. */
  lost(): void;
  /** It will not take this stream again. */
  refused(message: string): void;
}

/** A device's stream over a WebSocket, opened again whenever it breaks. Frames that cannot be sent at once are dropped. */
export class Uplink {
  isOpen = false;

  private connection?: { readonly socket: WebSocket; readonly listening: AbortController };
  private timer?: ReturnType<typeof setTimeout>;
  /** Since when an answer is owed. */
  private waitingSinceMs?: number;

  constructor(
    private readonly start: v1.Init<v1.StreamStart>,
    private readonly events: UplinkEvents,
  ) {}

  open(): void {
    this.close();
    const socket = new WebSocket(`${location.origin.replace(/^http/, 'ws')}/v1/stream`);
    const listening = new AbortController();
    const { signal } = listening;
    this.connection = { socket, listening };
    this.waitingSinceMs = performance.now();
    this.watch();
    socket.addEventListener('open', () => socket.send(JSON.stringify({ start: this.start })), { signal });
    socket.addEventListener('message', ({ data }) => this.receive(JSON.parse(data as string) as Message), { signal });
    socket.addEventListener('close', () => this.retry(), { signal });
  }

  send(frame: Parameters<typeof packFrame>[0]): void {
    const socket = this.connection?.socket;
    if (!this.isOpen || socket?.readyState !== WebSocket.OPEN) return;
    this.waitingSinceMs ??= performance.now();
    if (socket.bufferedAmount < MAX_UNSENT_BYTES) socket.send(packFrame(frame));
  }

  close(): void {
    clearTimeout(this.timer);
    this.connection?.listening.abort();
    this.connection?.socket.close();
    this.connection = undefined;
    this.isOpen = false;
    this.events.lost();
  }

  private receive(message: Message): void {
    if (!('ended' in message)) {
      this.isOpen = true;
      this.waitingSinceMs = undefined;
      this.watch();
      this.events.answered(message);
    } else if (!message.error || WORTH_RETRYING.includes(message.error.kind)) this.retry();
    else {
      this.close();
      this.events.refused(message.error.message);
    }
  }

  private watch(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.events.lost();
      if (performance.now() - (this.waitingSinceMs ?? Infinity) > DEAD_MS) this.retry();
      else this.watch();
    }, REST_MS);
  }

  private retry(): void {
    this.close();
    this.timer = setTimeout(() => this.open(), RETRY_MS);
  }
}
