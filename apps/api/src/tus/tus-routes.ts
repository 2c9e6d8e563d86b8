import { HttpException, Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { Api, Upload } from '@sinew/contracts';
import { InputError, SinewError } from '@sinew/core';
import { LIMITS, sizeText } from '@sinew/formats';
import { Guard, Peers } from '@sinew/platform';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { TUS_ROOT, TUS_VERSION } from './tus-paths.js';

type Request = FastifyRequest<{ Params: { id: string } }>;
type Handler = (api: Api, request: Request, reply: FastifyReply) => Promise<FastifyReply> | FastifyReply;

const PATCH_TYPE = 'application/offset+octet-stream';

/**
 * The tus protocol, with creation, expiration and termination, as headers over ingest's upload methods. @tus/server 2.4.5
 * was tried: it ignores X-HTTP-Method-Override, and answers 400 where the protocol asks for 412 and 415.
 */
@Injectable()
export class TusRoutes implements OnModuleInit {
  constructor(
    private readonly host: HttpAdapterHost,
    private readonly guard: Guard,
    private readonly peers: Peers,
  ) {}

  onModuleInit(): void {
    this.host.httpAdapter.getInstance<FastifyInstance>().register((scope, _, done) => {
      const tokens = new WeakMap<FastifyRequest, string>();
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser('*', (_request, _body, parsed) => parsed(null));
      scope.addHook('onRequest', async (request, reply) => {
        reply.headers({ 'tus-resumable': TUS_VERSION, 'tus-version': TUS_VERSION });
        tokens.set(request, (await this.guard.admit(request.headers.authorization, 'member')).token);
        if (methodOf(request) !== 'OPTIONS' && request.headers['tus-resumable'] !== TUS_VERSION) {
          throw new HttpException(`Tus-Resumable: must be ${TUS_VERSION}.`, 412);
        }
      });
      for (const [url, handlers] of Object.entries(ROUTES)) {
        scope.route<{ Params: { id: string } }>({
          method: ['GET', 'HEAD', 'OPTIONS', 'POST', 'PUT', 'PATCH', 'DELETE'],
          url,
          handler: (request, reply) => {
            const handle = handlers[methodOf(request)];
            if (!handle) {
              const allowed = Object.keys(handlers).join(', ');
              reply.header('allow', allowed);
              throw new HttpException(`The method must be one of ${allowed}.`, 405);
            }
            const gone = new AbortController();
            reply.raw.once('close', () => gone.abort());
            return handle(this.peers.as({ token: tokens.get(request) ?? '', signal: gone.signal }), request, reply);
          },
        });
      }
      done();
    });
  }
}

const describe: Handler = (_api, _request, reply) =>
  reply
    .status(204)
    .headers({ 'tus-extension': 'creation,expiration,termination', 'tus-max-size': LIMITS.uploadBytes })
    .send();

const create: Handler = async (api, request, reply) => {
  const metadata = request.headers['upload-metadata']?.toString() ?? '';
  const encoded = /(?:^|,)\s*(?:file)?name (\S+?)\s*(?:,|$)/.exec(metadata)?.[1];
  const fileName = Buffer.from(encoded ?? '', 'base64').toString();
  const sizeBytes = countIn(request, 'Upload-Length');
  if (sizeBytes > LIMITS.uploadBytes)
    throw new HttpException(
      `Upload-Length: is over the limit of ${sizeText(LIMITS.uploadBytes)}. Split the data set.`,
      413,
    );
  const upload = await api.beginUpload({ fileName, sizeBytes, metadata });
  return reply
    .status(201)
    .headers({ ...headersOf(upload), location: `${TUS_ROOT}/${upload.id}` })
    .send();
};

const offset: Handler = async (api, { params }, reply) => {
  const upload = await api.getUpload({ id: params.id });
  // Another kind of client may have stored text that no header can hold.
  if (/^[ -~]+$/.test(upload.metadata)) reply.header('upload-metadata', upload.metadata);
  return reply.headers(headersOf(upload)).send();
};

const append: Handler = async (api, request, reply) => {
  if (request.headers['content-type'] !== PATCH_TYPE)
    throw new HttpException(`Content-Type: must be ${PATCH_TYPE}.`, 415);
  const first = { id: request.params.id, offsetBytes: countIn(request, 'Upload-Offset') };
  let endBytes = first.offsetBytes;
  async function* messages(): AsyncGenerator<typeof first | { data: Buffer }> {
    yield first;
    for await (const data of request.raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      endBytes += data.length;
      yield { data };
    }
  }
  const upload = await api.appendUpload(messages()).catch(async (error: unknown) => {
    const isInvalid = error instanceof SinewError && error.kind === 'invalid';
    const isTooLong = isInvalid && endBytes > (await api.getUpload({ id: first.id })).sizeBytes;
    throw isTooLong ? new HttpException(error.message, 413) : error;
  });
  return reply.status(204).headers(headersOf(upload)).send();
};

const terminate: Handler = async (api, { params }, reply) => {
  await api.deleteUpload({ id: params.id });
  return reply.status(204).send();
};

const ROUTES: Record<string, Partial<Record<string, Handler>>> = {
  [TUS_ROOT]: { OPTIONS: describe, POST: create },
  [`${TUS_ROOT}/:id`]: { HEAD: offset, PATCH: append, DELETE: terminate },
};

/** A client that cannot send PATCH or DELETE, such as Java's HttpURLConnection, names the method in a header. */
function methodOf({ method, headers }: FastifyRequest): string {
  return (headers['x-http-method-override']?.toString() ?? method).toUpperCase();
}

function countIn({ headers }: Request, name: string): number {
  const text = String(headers[name.toLowerCase()]);
  if (!/^\d{1,15}$/.test(text)) throw new InputError(name, 'must be a number of bytes.');
  return Number(text);
}

function headersOf({ sizeBytes, receivedBytes, expiresAt = '' }: Upload): Record<string, string | number> {
  return {
    'upload-length': sizeBytes,
    'upload-offset': receivedBytes,
    'upload-expires': new Date(expiresAt).toUTCString(),
  };
}
