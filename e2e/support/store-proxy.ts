import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { pipeline } from 'node:stream';
import { setTimeout } from 'node:timers/promises';

const FULL = '<Error><Code>XMinioStorageFull</Code><Message>The drive has no room left.</Message></Error>';

/** Stands before an S3 server. It can be `up`, `down` with its connections cut, or `full`, when it refuses writes as MinIO does. */
export async function startStoreProxy(endpoint) {
  let state = 'up';
  const server = createServer(async (request, response) => {
    if (proxy.delayMs > 0) await setTimeout(proxy.delayMs);
    const { method, headers, url } = request;
    if (state !== 'up' && (state === 'down' || method === 'PUT')) proxy.refused[state]++;
    if (state === 'down') return void request.destroy();
    if (state === 'full' && method === 'PUT')
      return void request.resume().on('end', () => response.writeHead(507).end(FULL));
    const onward = httpRequest(endpoint + url, { method, headers, agent: false }, (answer) => {
      if (response.destroyed) answer.destroy();
      else pipeline(answer, response.writeHead(answer.statusCode, answer.headers), () => undefined);
    });
    pipeline(request, onward, (error) => error && response.destroy());
    onward.on('error', () => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const proxy = {
    endpoint: `http://127.0.0.1:${server.address().port}`,
    /** How many requests met each fault. */
    refused: { down: 0, full: 0 },
    /** How long each request waits first. */
    delayMs: 0,
    set(next) {
      state = next;
      if (state === 'down') server.closeAllConnections();
    },
    stop: () => server.close().closeAllConnections(),
  };
  return proxy;
}
