import type { v1 } from '@sinew/client';
import { SinewError } from '@sinew/core';
import { packFrame } from '@sinew/devices';
import { type ClosingMessage, Peers, type Queue } from '@sinew/platform/grpc-client';
import type { Session } from '../platform/session.js';
import type { LinkOptions } from './link-options.js';

export type Requests = AsyncIterable<v1.Init<v1.StreamRequest>>;

/** A device's stream to the gateway, the same over every transport. Aborting `signal` cuts it off. */
export async function* openLink(
  session: Session,
  requests: Requests,
  options: LinkOptions,
  signal: AbortSignal,
): AsyncGenerator<v1.StreamResponse> {
  if (options.transport === 'websocket')
    yield* (await import('./websocket-link.js')).overWebSocket(session, requests, signal);
  else if (options.transport === 'mqtt') yield* (await import('./mqtt-link.js')).overMqtt(session, requests, signal);
  else {
    const caller = await session.client.getCaller();
    const peers = new Peers(
      { 'device-gateway': options.gateway ?? gatewayOf(caller, session) },
      caller.grpcTls ? {} : undefined,
    );
    try {
      yield* peers.as({ token: session.token, signal }).stream(requests);
    } finally {
      peers.close();
    }
  }
}

/** A server knows its own services by a loopback address, which from here is the server's host. */
export function seenFromHere(address: string, { url }: Session): string {
  return address.replace(/(?<=^|\/\/)127\.0\.0\.1(?=:)/, new URL(url).hostname);
}

function gatewayOf(caller: v1.Caller, session: Session): string {
  const addresses: Partial<Record<string, string>> = caller.grpcAddresses;
  const address = addresses['device-gateway'];
  if (!address)
    throw new SinewError('unavailable', 'The platform knows of no device gateway. Name one with --gateway.');
  return seenFromHere(address, session);
}

/** Sends requests as WebSocket and MQTT carry them: a frame as bytes, and the rest as JSON. */
export async function sendPackets(
  requests: Requests,
  token: string,
  send: (packet: string | Buffer) => Promise<unknown>,
): Promise<void> {
  for await (const { start, frame } of requests)
    await send(frame ? Buffer.from(packFrame(frame).buffer) : JSON.stringify({ token, start }));
  await send(JSON.stringify({ end: true }));
}

export function receivePacket(packet: Buffer, responses: Queue<v1.StreamResponse>): void {
  const message = JSON.parse(packet.toString()) as v1.StreamResponse | ClosingMessage;
  if ('ended' in message) responses.end(message.error && new SinewError(message.error.kind, message.error.message));
  else responses.push(message);
}
