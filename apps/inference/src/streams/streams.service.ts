import { Injectable } from '@nestjs/common';
import {
  type PredictStreamRequest,
  type PredictStreamResponse,
  type PredictStreamStart,
  StreamAnswer,
  type StreamStep,
} from '@sinew/contracts';
import { InputError, SinewError } from '@sinew/core';
import { type Call, publicError, Workers } from '@sinew/platform';
import { Queue } from '@sinew/platform/grpc-client';
import { LoadedModels } from '../loaded-models.js';
import { ModelFollower } from './model-follower.js';
import { StreamSession } from './stream-session.js';

const MAX_STREAMS = 1024;
/** Beyond this many unread responses, no more requests are read. */
const MAX_UNREAD = 16;

interface Stream {
  readonly id: number;
  /** Set once its model is loaded. */
  session?: StreamSession;
  unfollow?: () => void;
  /** Set while it runs another site's model. */
  share?: { readonly modelId: string; readonly unfollow: () => void };
}

/** The state of one call. */
interface Connection {
  readonly call: Call;
  readonly streams: Map<number, Stream>;
  readonly starting: Set<Promise<void>>;
  readonly responses: Queue<PredictStreamResponse>;
  onRead?: () => void;
}

@Injectable()
export class StreamsService {
  constructor(
    private readonly models: LoadedModels,
    private readonly follower: ModelFollower,
    private readonly workers: Workers,
  ) {}

  open(requests: AsyncIterable<PredictStreamRequest>, call: Call): AsyncIterable<PredictStreamResponse> {
    const connection: Connection = {
      call,
      streams: new Map(),
      starting: new Set(),
      responses: new Queue(() => connection.onRead?.()),
    };
    call.signal.addEventListener('abort', () => connection.onRead?.());
    void this.serve(requests, connection);
    return connection.responses;
  }

  private async serve(requests: AsyncIterable<PredictStreamRequest>, connection: Connection): Promise<void> {
    const { responses, streams, starting, call } = connection;
    try {
      for await (const { steps } of requests) {
        const answers = steps.map((step) => this.take(step, connection)).filter((answer) => answer !== undefined);
        if (answers.length > 0) responses.push({ answers });
        while (responses.length > MAX_UNREAD && !call.signal.aborted)
          await new Promise<void>((read) => (connection.onRead = read));
      }
      await Promise.all(starting);
      responses.end();
    } catch (error) {
      responses.end(error as Error);
    } finally {
      for (const id of streams.keys()) this.end(id, connection);
    }
  }

  private take(
    { stream: id, start, frame, switchTo, end, adapt, restore, review }: StreamStep,
    connection: Connection,
  ): StreamAnswer | undefined {
    const stream = connection.streams.get(id);
    try {
      if (stream?.session && frame) return Object.assign(stream.session.answer(frame), { stream: id });
      if (stream?.session && switchTo) this.follow(stream, switchTo, connection);
      else if (stream?.session && adapt !== undefined) stream.session.adapt(adapt);
      else if (stream?.session && restore) stream.session.restore(restore);
      else if (stream?.session && review) {
        void stream.session.review(review.cued).then((answer) => {
          if (connection.streams.get(id) === stream)
            connection.responses.push({ answers: [{ ...answer, stream: id }] });
        });
      } else if (end) this.end(id, connection);
      else if (!stream && start) {
        if (connection.streams.size >= MAX_STREAMS)
          throw new SinewError('exhausted', `A call carries at most ${MAX_STREAMS} streams.`);
        const starting = this.start(id, start, connection).finally(() => connection.starting.delete(starting));
        connection.starting.add(starting);
      } else throw new InputError(`stream ${id}`, 'it must begin with one start, and go on once that is answered.');
      return undefined;
    } catch (error) {
      return this.fail(id, error, connection);
    }
  }

  /** Loads the model while the call's other streams go on. */
  private async start(id: number, start: PredictStreamStart, connection: Connection): Promise<void> {
    const stream: Stream = { id };
    connection.streams.set(id, stream);
    try {
      const loaded = await this.models.get(start.model, connection.call);
      if (connection.streams.get(id) !== stream) return;
      stream.session = new StreamSession(loaded, start, this.workers);
      this.closeWhenShareEnds(stream, connection);
      if (start.model !== loaded.entry.id) this.follow(stream, start.model, connection);
      connection.responses.push({ answers: [{ ...stream.session.answer(), stream: id }] });
    } catch (error) {
      connection.responses.push({ answers: [this.fail(id, error, connection)] });
    }
  }

  private follow(stream: Stream, reference: string, connection: Connection): void {
    stream.unfollow?.();
    stream.unfollow = this.follower.follow(connection.call.siteId, reference, (loaded) => {
      // A stream keeps the model that it has while the alias is gone.
      if (loaded) stream.session?.offer(loaded);
      this.closeWhenShareEnds(stream, connection);
    });
  }

  /** Ends a stream once the model that it runs is no longer shared with its site. */
  private closeWhenShareEnds(stream: Stream, connection: Connection): void {
    const entry = stream.session?.entry;
    if (stream.share?.modelId === entry?.id) return;
    stream.share?.unfollow();
    stream.share = undefined;
    if (!entry?.sharedBy) return;
    const unfollow = this.follower.follow(connection.call.siteId, entry.id, (loaded) => {
      if (loaded) return;
      const error = new SinewError('not-found', `${entry.name}@${entry.version} is no longer shared with this site.`);
      connection.responses.push({ answers: [this.fail(stream.id, error, connection)] });
    });
    stream.share = { modelId: entry.id, unfollow };
  }

  private fail(id: number, error: unknown, connection: Connection): StreamAnswer {
    const { kind, message } = publicError(error, 'Prediction');
    this.end(id, connection);
    return StreamAnswer.create({ stream: id, error: message, errorKind: kind });
  }

  private end(id: number, { streams }: Connection): void {
    const stream = streams.get(id);
    streams.delete(id);
    stream?.unfollow?.();
    stream?.share?.unfollow();
    stream?.session?.[Symbol.dispose]();
  }
}
