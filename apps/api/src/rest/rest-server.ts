import type { AddressInfo } from 'node:net';
import { type ArgumentsHost, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { codeOf, SinewError } from '@sinew/core';
import { type Infrastructure, InfrastructureModule, NEST_OPTIONS, reachableAddress } from '@sinew/platform';
import type { FastifyReply } from 'fastify';
import { DashboardRoutes } from '../dashboard/dashboard-routes.js';
import { SessionController } from '../dashboard/session.controller.js';
import { SessionsService } from '../dashboard/sessions.service.js';
import { TusRoutes } from '../tus/tus-routes.js';
import { drainRequests } from './drain-requests.js';
import { observeRequests } from './observe-requests.js';
import { OpenInferenceRoutes } from './open-inference.js';
import { sendProblem } from './problem.js';
import { PublicController } from './public.controller.js';
import { RpcRoutes } from './rpc-routes.js';
import { StreamSocket } from './stream-socket.js';

const MAX_JSON_BYTES = 32 << 20;

@Module({
  controllers: [PublicController, SessionController],
  providers: [DashboardRoutes, SessionsService, RpcRoutes, TusRoutes, StreamSocket, OpenInferenceRoutes],
})
class RestModule {}

export interface RestServer extends AsyncDisposable {
  readonly url: string;
}

export async function startRestServer(infrastructure: Infrastructure): Promise<RestServer> {
  const { host, port, tls } = infrastructure.settings;
  const adapter = new FastifyAdapter({
    ...(tls && { https: { cert: tls.cert, key: tls.key } }),
    bodyLimit: MAX_JSON_BYTES,
    forceCloseConnections: true,
    routerOptions: { maxParamLength: 2000 },
    frameworkErrors: (error: Error, _: unknown, reply: FastifyReply) => void sendProblem(error, reply),
  });
  const fastify = adapter.getInstance();
  observeRequests(fastify, infrastructure.audit);
  fastify.addHook('onRequest', (_, reply, done) => {
    reply.headers({ 'x-content-type-options': 'nosniff', 'cache-control': 'no-store' });
    done();
  });
  const drained = drainRequests(fastify, infrastructure.drain);
  const root = InfrastructureModule.around(RestModule, infrastructure);
  const nest = await NestFactory.create<NestFastifyApplication>(root, adapter, NEST_OPTIONS);
  nest.useGlobalFilters({
    catch: (error: unknown, context: ArgumentsHost) => void sendProblem(error, context.switchToHttp().getResponse()),
  });
  await nest.listen(port, host).catch((cause: unknown) => {
    if (codeOf(cause) !== 'EADDRINUSE') throw cause;
    throw new SinewError('unavailable', `Port ${port} is in use. Choose another --port.`, { cause });
  });
  const url = `${tls ? 'https' : 'http'}://${reachableAddress(host, (fastify.server.address() as AddressInfo).port)}`;
  return { url, [Symbol.asyncDispose]: () => drained().then(() => nest.close()) };
}
