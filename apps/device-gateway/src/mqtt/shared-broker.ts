import { type Database, takeTurnsAt } from '@sinew/platform';
import type { Broker, OnMessage } from './broker.js';
import { joinBroker } from './external-broker.js';

/** A broker hands every message to every gateway that has joined it, so only one at a time does. */
export async function shareBroker(url: string, database: Database, onMessage: OnMessage): Promise<Broker> {
  const { protocol, host } = new URL(url);
  let publish: Broker['publish'] | undefined;
  const turns = await takeTurnsAt(database, 'mqtt', async (isSure) => {
    const joined = await joinBroker(url, (topic, payload) => {
      if (isSure()) onMessage(topic, payload);
    });
    publish = async (topic, payload) => (isSure() ? joined.publish(topic, payload) : undefined);
    return joined;
  });
  return {
    url: `${protocol}//${host}`,
    publish: async (topic, payload) => publish?.(topic, payload),
    [Symbol.asyncDispose]: () => turns[Symbol.asyncDispose](),
  };
}
