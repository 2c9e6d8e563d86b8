// The Open Inference Protocol's REST form. Its bodies are not the JSON of its messages, so these routes are written out.
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { AccessRule, Api } from '@sinew/contracts';
import { Guard, Peers } from '@sinew/platform';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { inferBodySchema, JSON_LENGTH_HEADER, readInferBody, writeInferBody } from './inference-bodies.js';
import { problemOf } from './problem.js';

interface OpenRoute {
  readonly verb: 'GET' | 'POST';
  readonly path: string;
  readonly operationId: string;
  readonly summary: string;
  readonly access: AccessRule;
  answer(api: Api, model: { name: string; version?: string }, reply: FastifyReply): Promise<object>;
}

const MODEL_ROUTES: OpenRoute[] = [
  {
    verb: 'GET',
    path: '',
    operationId: 'modelMetadata',
    summary: "Describes a model's tensors.",
    access: 'any-token',
    answer: (api, model) => api.modelMetadata(model),
  },
  {
    verb: 'GET',
    path: '/ready',
    operationId: 'modelReady',
    summary: 'Loads a model.',
    access: 'any-token',
    answer: async (api, model) => ({ name: model.name, ...(await api.modelReady(model)) }),
  },
  {
    verb: 'POST',
    path: '/infer',
    operationId: 'modelInfer',
    summary: 'Predicts every window of the tensor `signal`, which is channels by samples.',
    access: 'device',
    async answer(api, { name, version }, reply) {
      const { body = Buffer.alloc(0), headers } = reply.request;
      const asked = readInferBody(body as Buffer, headers[JSON_LENGTH_HEADER.toLowerCase()]?.toString());
      const answer = await api.modelInfer({ ...asked.request, modelName: name, modelVersion: version });
      const { json, binary } = writeInferBody(answer, asked);
      if (binary.length === 0) return json;
      const head = Buffer.from(JSON.stringify(json));
      reply.type('application/octet-stream').header(JSON_LENGTH_HEADER, head.length);
      return Buffer.concat([head, ...binary]);
    },
  },
];

const ROUTES: OpenRoute[] = [
  {
    verb: 'GET',
    path: '/v2',
    operationId: 'serverMetadata',
    summary: 'Names the server.',
    access: 'any-token',
    answer: (api) => api.serverMetadata({}),
  },
  ...MODEL_ROUTES.flatMap((route) => [
    { ...route, path: `/v2/models/{name}${route.path}` },
    {
      ...route,
      path: `/v2/models/{name}/versions/{version}${route.path}`,
      operationId: `${route.operationId}OfVersion`,
    },
  ]),
];

/** These routes as `paths` of the OpenAPI document. */
export function describeOpenInference(): Record<string, object> {
  const schema = inferBodySchema();
  const operationOf = ({ verb, path, operationId, summary, access }: OpenRoute): object => ({
    operationId,
    tags: ['Open Inference Protocol'],
    summary,
    'x-access': access,
    parameters: [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
      name,
      in: 'path',
      required: true,
      schema: { type: 'string' },
    })),
    ...(verb === 'POST' && { requestBody: { required: true, content: { 'application/json': { schema } } } }),
    responses: {
      200: { description: 'As the protocol has it.' },
      default: { description: 'Problem details, with the `error` that the protocol asks for.' },
    },
  });
  return Object.fromEntries(ROUTES.map((route) => [route.path, { [route.verb.toLowerCase()]: operationOf(route) }]));
}

@Injectable()
export class OpenInferenceRoutes implements OnModuleInit {
  private readonly tokens = new WeakMap<FastifyRequest, string>();

  constructor(
    private readonly host: HttpAdapterHost,
    private readonly guard: Guard,
    private readonly peers: Peers,
  ) {}

  onModuleInit(): void {
    this.host.httpAdapter.getInstance<FastifyInstance>().register((scope, _, done) => {
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, parsed) => parsed(null, body));
      scope.setErrorHandler((error, _request, reply) => {
        const problem = problemOf(error);
        if (problem.status === 401) reply.header('www-authenticate', 'Bearer');
        return reply.status(problem.status).send({ ...problem, error: problem.detail });
      });
      for (const route of ROUTES) this.addRoute(scope, route);
      done();
    });
  }

  private addRoute(scope: FastifyInstance, route: OpenRoute): void {
    scope.route<{ Params: { name: string; version?: string } }>({
      method: route.verb,
      url: route.path.replace(/\{(\w+)\}/g, ':$1'),
      onRequest: async (request) => {
        this.tokens.set(request, (await this.guard.admit(request.headers.authorization, route.access)).token);
      },
      handler: (request, reply) =>
        route.answer(this.peers.as({ token: this.tokens.get(request) ?? '' }), request.params, reply),
    });
  }
}
