import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { type sendUnaryData, Server, ServerCredentials, type ServiceDefinition } from '@grpc/grpc-js';
import type { PackageDefinition } from '@grpc/proto-loader';
import { type CustomTransportStrategy, ServerGrpc } from '@nestjs/microservices';
import { type App, type Rpc, rpcs } from '@sinew/contracts';
import { messageOf, SinewError } from '@sinew/core';
import type { Drain } from '../drain.js';
import { CHANNEL_OPTIONS, serialize } from '../grpc-client/wire.js';
import type { TlsSettings } from '../tls-settings.js';
import type { Checks, Handler, ServerCall } from './incoming-call.js';
import { addIntrospection } from './introspection.js';
import { serveCall } from './serve-call.js';

/** For the last answers to leave. */
const LINGER_MS = 200;

/** Nest's gRPC transport for one app, with generated codecs, and with the guard in front of every method. */
export class GrpcServer extends ServerGrpc implements CustomTransportStrategy {
  /** Known once it listens. */
  port = 0;
  private grpc?: Server;
  /** But for streams of events and frames, which need not end, and which their clients open again. */
  private readonly callsUnderWay = new Set<ServerCall>();

  constructor(
    private readonly app: App,
    private readonly address: string,
    private readonly checks: Checks,
    private readonly tls?: TlsSettings,
  ) {
    const services = Map.groupBy(
      rpcs.filter((rpc) => rpc.app === app),
      ({ service }) => service,
    );
    const packageDefinition = Object.fromEntries([...services].map(([name, methods]) => [name, definitionOf(methods)]));
    super({
      package: [...new Set([...services.keys()].map((name) => name.slice(0, name.lastIndexOf('.'))))],
      packageDefinition: packageDefinition as PackageDefinition,
      onLoadPackageDefinition: (_: unknown, server: Server) => addIntrospection(server, [...services.keys()]),
    });
  }

  override async createClient(): Promise<Server> {
    const server = (this.grpc = new Server(CHANNEL_OPTIONS));
    const credentials = this.tls
      ? ServerCredentials.createSsl(null, [{ cert_chain: this.tls.cert, private_key: this.tls.key }])
      : ServerCredentials.createInsecure();
    try {
      this.port = await promisify(server.bindAsync.bind(server))(this.address, credentials);
    } catch (cause) {
      const reason = messageOf(cause).includes('EADDRINUSE')
        ? 'the port is in use. Choose another --port'
        : messageOf(cause);
      throw new SinewError('unavailable', `The ${this.app} service cannot listen on ${this.address}: ${reason}.`, {
        cause,
      });
    }
    return server;
  }

  override createServiceMethod(
    handler: Handler,
    { path }: { path: string },
  ): (call: ServerCall, respond?: sendUnaryData<unknown>) => void {
    const rpc = rpcs.find(({ grpcPath }) => grpcPath === path);
    if (!rpc) throw new Error(`${path} is not in the catalog`);
    const hasAnEnd = !rpc.definition.responseStream || rpc.route?.kind === 'download';
    return (call, respond) => {
      if (hasAnEnd) this.callsUnderWay.add(call);
      void serveCall({ rpc, handler, checks: this.checks }, call, respond).finally(() =>
        this.callsUnderWay.delete(call),
      );
    };
  }

  /** Sends clients on to other replicas, and waits for the calls under way. `close` cuts what is left. */
  async drain(drain: Drain): Promise<void> {
    const { grpc } = this;
    if (!grpc) return;
    const closed = new Promise((resolve) => grpc.tryShutdown(resolve));
    await drain.outlast(this.callsUnderWay);
    await Promise.race([closed, setTimeout(Math.min(LINGER_MS, drain.leftMs))]);
  }
}

function definitionOf(methods: readonly Rpc[]): ServiceDefinition {
  return Object.fromEntries(
    methods.map(({ grpcPath, definition: { name, requestStream, responseStream, requestType, responseType } }) => [
      name,
      {
        path: grpcPath,
        requestStream,
        responseStream,
        requestSerialize: (message: unknown) => serialize(requestType, message),
        requestDeserialize: (bytes: Buffer) => requestType.decode(bytes),
        responseSerialize: (message: unknown) => serialize(responseType, message),
        responseDeserialize: (bytes: Buffer) => responseType.decode(bytes),
      },
    ]),
  );
}
