import { Injectable } from '@nestjs/common';
import type { Api, Init, PredictStreamRequest, StreamAnswer, StreamStep } from '@sinew/contracts';
import { type ErrorKind, SinewError } from '@sinew/core';
import { MAX_FRAME_BYTES } from '@sinew/devices';
import { Guard, outsideRequest, Peers, publicError } from '@sinew/platform';
import { Queue } from '@sinew/platform/grpc-client';

/** More streams than this make another call, which may reach another replica. */
const MAX_STREAMS = 128;
/** A call outlasts any job. Each device's own token is checked all the while, where it connects. */
const TOKEN_MS = 30 * 24 * 3600_000;

type Step = Omit<Init<StreamStep>, 'stream'>;

/** One stream's share of a call to inference. */
export interface InferenceStream {
  send(step: Step): void;
  close(): void;
  /** Gives up the whole call, for all its streams. */
  abandon(error: SinewError): void;
}

export interface StreamEvents {
  answered(answer: StreamAnswer): void;
  /** The stream is closed. */
  failed(error: SinewError): void;
}

export type OpenStream = (events: StreamEvents) => InferenceStream;

/** One call to inference. What its streams send in one turn of the event loop goes as one message. */
class Connection {
  readonly streams = new Map<number, StreamEvents>();

  private readonly requests = new Queue<Init<PredictStreamRequest>>();
  private readonly abort = new AbortController();
  private steps: Init<StreamStep>[] = [];
  private bytes = 0;
  private lastId = 0;

  constructor(
    connect: (signal: AbortSignal) => Api,
    private readonly onEnd: () => void,
  ) {
    void this.listen(connect(this.abort.signal));
  }

  open(events: StreamEvents): InferenceStream {
    const stream = ++this.lastId;
    this.streams.set(stream, events);
    return {
      send: (step) => this.send({ stream, ...step }),
      close: () => {
        if (this.remove(stream)) this.send({ stream, end: true });
      },
      abandon: (error) => this.abort.abort(error),
    };
  }

  private remove(stream: number): boolean {
    const wasOpen = this.streams.delete(stream);
    if (this.streams.size === 0) {
      this.onEnd();
      this.requests.end();
    }
    return wasOpen;
  }

  private send(step: Init<StreamStep>): void {
    if (this.steps.push(step) === 1) setImmediate(() => this.flush());
    if ((this.bytes += step.frame?.samples?.length ?? 0) >= MAX_FRAME_BYTES) this.flush();
  }

  private flush(): void {
    if (this.steps.length > 0) this.requests.push({ steps: this.steps });
    [this.steps, this.bytes] = [[], 0];
  }

  private async listen(api: Api): Promise<void> {
    let failure = new SinewError('unavailable', 'The inference service ended the stream.');
    try {
      // Waits for the first stream, which must hear of a failure too.
      await Promise.resolve();
      for await (const { answers } of api.predictStream(this.requests)) {
        for (const answer of answers) {
          if (answer.error) this.fail(answer.stream, new SinewError(answer.errorKind as ErrorKind, answer.error));
          else this.streams.get(answer.stream)?.answered(answer);
        }
      }
    } catch (error) {
      // Whatever broke the call is no fault of a device's, and may pass.
      failure = new SinewError('unavailable', publicError(this.abort.signal.reason ?? error, 'Prediction').message);
    }
    for (const stream of this.streams.keys()) this.fail(stream, failure);
  }

  private fail(stream: number, error: SinewError): void {
    const events = this.streams.get(stream);
    this.remove(stream);
    events?.failed(error);
  }
}

/** The calls to inference. A site's streams share them, because a gRPC message costs more than a prediction. */
@Injectable()
export class InferenceConnections {
  private readonly connections = new Map<Connection, string>();

  constructor(
    private readonly peers: Peers,
    private readonly guard: Guard,
  ) {}

  open(siteId: string, events: StreamEvents): InferenceStream {
    for (const [connection, owner] of this.connections)
      if (owner === siteId && connection.streams.size < MAX_STREAMS) return connection.open(events);
    const token = this.guard.delegate(siteId, TOKEN_MS);
    const connection: Connection = outsideRequest(
      () =>
        new Connection(
          (signal) => this.peers.as({ token, signal }),
          () => this.connections.delete(connection),
        ),
    );
    this.connections.set(connection, siteId);
    return connection.open(events);
  }
}
