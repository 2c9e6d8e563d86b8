import { setTimeout } from 'node:timers/promises';
import type { v1 } from '@sinew/client';
import { messageOf, SinewError } from '@sinew/core';
import { Queue } from '@sinew/platform/grpc-client';
import type { Requests } from '../live/link.js';
import { tell } from '../output/print.js';

const [FIRST_RETRY_MS, LAST_RETRY_MS] = [250, 2000];
/** A gateway that is silent this long is not relied on for rest. One that owes an answer for the second is given up. */
const [REST_MS, DEAD_MS] = [1000, 10_000];
const MAX_UNSENT = 40;
const WORTH_RETRYING = ['unavailable', 'internal', 'cancelled', 'exhausted'];

export interface UplinkEvents {
  answered(response: v1.StreamResponse): void;
  /** The gateway can no longer be heard. */
  lost(): void;
}

/** A stream to the gateway that is opened again whenever it breaks. Frames that cannot be sent at once are dropped. */
export class Uplink {
  /** Resolves when the stream is first open. */
  readonly opened: Promise<void>;

  private readonly firstOpened: PromiseWithResolvers<void> = Promise.withResolvers();
  private requests?: Queue<v1.Init<v1.StreamRequest>>;
  /** Since when an answer is owed. */
  private waitingSinceMs?: number;
  private isEnded = false;
  private failures = 0;

  constructor(
    private readonly open: (requests: Requests, signal: AbortSignal) => AsyncIterable<v1.StreamResponse>,
    private readonly start: v1.Init<v1.StreamStart>,
    private readonly events: UplinkEvents,
  ) {
    this.opened = this.firstOpened.promise;
  }

  send(frame: v1.Frame): void {
    if (!this.requests) return;
    this.waitingSinceMs ??= performance.now();
    if (this.requests.length >= MAX_UNSENT) this.requests.clear();
    this.requests.push({ frame });
  }

  end(): void {
    this.isEnded = true;
    this.requests?.end();
  }

  /** Lasts until `end`, until `signal` is aborted, or until the gateway refuses the stream for good. */
  async run(signal: AbortSignal): Promise<void> {
    while (!this.isEnded && !signal.aborted) {
      const error = await this.converse(signal);
      this.events.lost();
      if (error && !WORTH_RETRYING.includes((error as Partial<SinewError>).kind ?? '')) throw error;
      if (!error) continue;
      if (this.failures === 0) tell(`${messageOf(error)} Trying again.`);
      await setTimeout(Math.min(LAST_RETRY_MS, FIRST_RETRY_MS * 2 ** this.failures++));
    }
  }

  private async converse(signal: AbortSignal): Promise<Error | undefined> {
    const [requests, dead] = [new Queue<v1.Init<v1.StreamRequest>>(), new AbortController()];
    requests.push({ start: this.start });
    this.waitingSinceMs = performance.now();
    let heardMs = performance.now();
    const watchdog = setInterval(() => {
      // Whether or not a frame is owed an answer, since the board and the link may have fallen silent together.
      if (performance.now() - heardMs > REST_MS) this.events.lost();
      const waitedMs = performance.now() - (this.waitingSinceMs ?? Infinity);
      if (waitedMs > DEAD_MS) dead.abort(new SinewError('unavailable', 'The gateway does not answer.'));
    }, REST_MS / 10);
    try {
      for await (const response of this.open(requests, AbortSignal.any([signal, dead.signal]))) {
        [heardMs, this.waitingSinceMs] = [performance.now(), undefined];
        if (response.opened) {
          if (this.failures > 0) tell('Connected.');
          [this.requests, this.failures] = [requests, 0];
          this.firstOpened.resolve();
          if (this.isEnded) requests.end();
        }
        this.events.answered(response);
      }
      return this.isEnded ? undefined : new SinewError('unavailable', 'The gateway ended the stream.');
    } catch (error) {
      return signal.aborted ? undefined : ((dead.signal.reason ?? error) as Error);
    } finally {
      clearInterval(watchdog);
      this.requests = undefined;
      requests.end();
    }
  }
}
