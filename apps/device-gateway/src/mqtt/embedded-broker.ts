import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { messageOf, SinewError } from '@sinew/core';
import { MAX_FRAME_BYTES } from '@sinew/devices';
import { reachableAddress, type Settings } from '@sinew/platform';
import { Aedes } from 'aedes';
import { type Broker, type OnMessage, topicOf } from './broker.js';

/** Aedes gathers a packet of any size. Up to this, one that is too large still gets the gateway's own error. */
const MAX_PACKET_BYTES = 8 * MAX_FRAME_BYTES;

/** A broker for devices alone: each needs a token, and is kept to its own topics. */
export async function embedBroker(
  { host, port, tls }: Pick<Settings, 'host' | 'port' | 'tls'>,
  admits: (clientId: string, token: string) => Promise<boolean>,
  onMessage: OnMessage,
): Promise<Broker> {
  /** How much each connection had sent by its last whole packet. */
  const sockets = new Map<unknown, { socket: Socket; whole: number }>();
  const aedes = await Aedes.createBroker({
    drainTimeout: 10_000,
    authenticate: ({ id }, _, password, done) =>
      void admits(id, password?.toString() ?? '').then((isAdmitted) => done(null, isAdmitted)),
    authorizeSubscribe: ({ id }, subscription, done) =>
      done(null, subscription.topic === topicOf(id, 'responses') ? { ...subscription, qos: 0 } : null),
    authorizePublish(client, packet, done) {
      const { topic, payload } = packet;
      if (!client || (topic !== topicOf(client.id, 'frames') && topic !== topicOf(client.id, 'control'))) {
        done(new Error('A device may publish on its own topics alone.'));
        return;
      }
      const tally = sockets.get(client.conn);
      if (tally) tally.whole = tally.socket.bytesRead;
      packet.retain = false;
      // Taken here, where packets still come in the order that they were sent.
      onMessage(topic, Buffer.isBuffer(payload) ? payload : Buffer.from(payload));
      done();
    },
  });
  const accept = (socket: Socket): void => {
    const tally = { socket, whole: 0 };
    sockets.set(socket, tally);
    socket.on('close', () => sockets.delete(socket));
    socket.on('readable', () => socket.bytesRead - tally.whole > MAX_PACKET_BYTES && socket.destroy());
    aedes.handle(socket);
  };
  const options = { noDelay: true, cert: tls?.cert, key: tls?.key };
  const server = tls ? createTlsServer(options, accept) : createServer(options, accept);
  const close = async (): Promise<void> => {
    server.close();
    for (const { socket } of sockets.values()) socket.destroy();
    await new Promise<void>((done) => aedes.close(done));
  };
  await once(server.listen(port, host), 'listening').catch(async (cause: unknown) => {
    await close();
    throw new SinewError('unavailable', `The MQTT broker cannot listen: ${messageOf(cause)}. Set SINEW_MQTT_PORT.`, {
      cause,
    });
  });
  return {
    url: `${tls ? 'mqtts' : 'mqtt'}://${reachableAddress(host, (server.address() as AddressInfo).port)}`,
    publish: (topic, payload) =>
      new Promise((done) => aedes.publish({ cmd: 'publish', topic, payload, qos: 0, dup: false, retain: false }, done)),
    [Symbol.asyncDispose]: close,
  };
}
