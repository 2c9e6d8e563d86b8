import { on } from 'node:events';
import type { IncomingMessage, Server, ServerOptions } from 'node:http';
import { Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { Init, StreamRequest } from '@sinew/contracts';
import { InputError, SinewError } from '@sinew/core';
import { MAX_FRAME_BYTES, unpackFrame } from '@sinew/devices';
import { Audit, Guard, Peers, publicError, Refusal } from '@sinew/platform';
import { closingMessageOf, readControl } from '@sinew/platform/grpc-client';
import { type WebSocket, WebSocketServer } from 'ws';
import { authorizationOf } from '../dashboard/cookie.js';

const PATH = '/v1/stream';
const [START_MS, PING_MS] = [10_000, 15_000];
/** Beyond this much unsent, no more is read from the gateway, which then keeps only the newest. */
const MAX_UNSENT_BYTES = 1 << 14;

type Packets = AsyncIterableIterator<[Buffer, boolean]>;

/** Carries the gateway's Stream over a WebSocket, so that a page reaches it on its own origin. */
@Injectable()
export class StreamSocket implements OnModuleInit, OnModuleDestroy {
  // Up to twice the limit, a frame gets the gateway's own error. Beyond that the socket closes with 1009.
  private readonly sockets = new WebSocketServer({ noServer: true, path: PATH, maxPayload: 2 * MAX_FRAME_BYTES });

  constructor(
    private readonly host: HttpAdapterHost,
    private readonly guard: Guard,
    private readonly peers: Peers,
    private readonly audit: Audit,
  ) {}

  onModuleInit(): void {
    const server = this.host.httpAdapter.getHttpServer() as Server & Pick<ServerOptions, 'shouldUpgradeCallback'>;
    // Any other offer, such as the h2c of Java's client, is passed over, and the request is answered in HTTP/1.1.
    server.shouldUpgradeCallback = ({ headers }) => headers.upgrade?.toLowerCase() === 'websocket';
    server.on('upgrade', (request, connection, head) =>
      this.sockets.handleUpgrade(request, connection, head, (socket) => void this.serve(socket, request)),
    );
  }

  onModuleDestroy(): void {
    for (const socket of this.sockets.clients) socket.terminate();
  }

  private async serve(socket: WebSocket, request: IncomingMessage): Promise<void> {
    const gone = new AbortController();
    socket.on('close', () => gone.abort()).on('error', () => gone.abort());
    const packets = on(socket, 'message', { close: ['close'], highWaterMark: 64 }) as Packets;
    const pings = keepAlive(socket);
    const patience = setTimeout(() => socket.close(1008, 'No start came.'), START_MS);
    let failure: SinewError | undefined;
    try {
      const first = await packets.next();
      clearTimeout(patience);
      if (first.done) return;
      const { start, token: given } = first.value[1] ? {} : readControl(first.value[0]);
      if (!start) throw new InputError('stream', 'it must begin with the text {"start": {…}}.');
      const { token } = await this.guard.admit(given ? `Bearer ${given}` : authorizationOf(request), 'device');
      const bad: { error?: unknown } = {};
      const requests = requestsOf({ start }, packets, bad);
      for await (const response of this.peers.as({ token, signal: gone.signal }).stream(requests)) {
        const text = JSON.stringify(response);
        if (socket.bufferedAmount < MAX_UNSENT_BYTES) socket.send(text);
        else await new Promise((sent) => socket.send(text, sent));
      }
      if (bad.error) failure = publicError(bad.error, 'The stream');
    } catch (error) {
      if (error instanceof Refusal) await this.audit.recordRefusal(error, { name: 'stream', changes: false });
      if (!gone.signal.aborted) failure = publicError(error, 'The stream');
    } finally {
      clearInterval(pings);
      clearTimeout(patience);
      await packets.return?.();
    }
    socket.resume();
    socket.send(closingMessageOf(failure));
    socket.close(failure ? 1008 : 1000);
  }
}

/** A bad packet ends the requests in good order, so that the device is sent to rest before it is told of `bad.error`. */
async function* requestsOf(
  first: Init<StreamRequest>,
  packets: Packets,
  bad: { error?: unknown },
): AsyncGenerator<Init<StreamRequest>> {
  yield first;
  try {
    for await (const [packet, isBinary] of packets) {
      const request = isBinary ? { frame: unpackFrame(packet) } : { start: readControl(packet).start };
      if (!isBinary && !request.start) return;
      yield request;
    }
  } catch (error) {
    if (error instanceof SinewError) bad.error = error;
  }
}

/** Ends a connection whose other end has vanished without a word. */
function keepAlive(socket: WebSocket): NodeJS.Timeout {
  let isHeard = true;
  socket.on('pong', () => (isHeard = true)).on('message', () => (isHeard = true));
  return setInterval(() => {
    if (!isHeard) socket.terminate();
    isHeard = false;
    socket.ping();
  }, PING_MS);
}
