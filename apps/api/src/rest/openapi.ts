import { type FieldInfo, fieldsSchema, messageRegistry, messageSchema, pathFieldsOf } from '@sinew/contracts';
import { z } from 'zod';
import { problemSchema } from './problem.js';
import { fieldsByPlace, type RoutedRpc } from './request-message.js';

const shortName = (fullName: string): string => fullName.slice(fullName.lastIndexOf('.') + 1);
const pointerTo = (id: string): string => `#/components/schemas/${id}`;
const BINARY = { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } };
const PROBLEM = {
  description: 'A refusal or failure.',
  content: { 'application/problem+json': { schema: { $ref: pointerTo('Problem') } } },
};

/** The OpenAPI 3.1 document of the routed methods, and of `otherPaths` as they are given. */
export function describeApi(rpcs: readonly RoutedRpc[], otherPaths: Record<string, object>): object {
  const registry = z.registry<{ id: string }>().add(problemSchema, { id: 'Problem' });
  const paths = { ...otherPaths };
  for (const rpc of rpcs) {
    const path = templateFor(rpc.route.path, Object.keys(paths));
    const { body } = fieldsByPlace(rpc);
    if (body.length > 0) registry.add(fieldsSchema(body), { id: shortName(rpc.request) });
    if (rpc.route.kind !== 'download') messageSchema(rpc.response);
    paths[path] = { ...paths[path], [rpc.route.verb.toLowerCase()]: operationOf(rpc, path) };
  }
  for (const [id, schema] of messageRegistry._idmap) registry.add(schema, { id });
  const { schemas } = z.toJSONSchema(registry, { io: 'input', uri: pointerTo });
  return {
    openapi: '3.1.0',
    info: { title: 'Sinew', version: '1', description: 'Movement recognition from surface EMG.' },
    security: [{ bearer: [] }],
    paths,
    components: {
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } },
      schemas: Object.fromEntries(Object.entries(schemas).map(([id, { $schema, $id, ...schema }]) => [id, schema])),
    },
  };
}

/** OpenAPI forbids two paths that differ only in their parameters' names, so the first of them stands for both. */
function templateFor(path: string, templates: readonly string[]): string {
  const shapeOf = (template: string): string => template.replace(/\{\w+\}/g, '{}');
  return templates.find((template) => shapeOf(template) === shapeOf(path)) ?? path;
}

function operationOf(rpc: RoutedRpc, template: string): object {
  const ownNames = pathFieldsOf(rpc.route);
  const templateNames = pathFieldsOf({ ...rpc.route, path: template });
  const { path, query, body } = fieldsByPlace(rpc);
  const json = (message: string, type = 'application/json'): object => ({
    [type]: { schema: { $ref: pointerTo(shortName(message)) } },
  });
  const answers = {
    json: { description: 'Done.', content: json(rpc.response) },
    upload: { description: 'Stored.', content: json(rpc.response) },
    download: { description: 'The file.', content: BINARY },
    events: {
      description: "Each event's data. The last event is `end` or `problem`.",
      content: json(rpc.response, 'text/event-stream'),
    },
  };
  const inPath = parametersOf(path, 'path').map((parameter) => ({
    ...parameter,
    name: templateNames[ownNames.indexOf(parameter.name)],
  }));
  const content = rpc.route.kind === 'upload' ? BINARY : body.length > 0 && json(rpc.request);
  return {
    operationId: rpc.name,
    tags: [shortName(rpc.service).replace(/Service$/, '')],
    summary: rpc.description,
    'x-access': rpc.access,
    parameters: [...inPath, ...parametersOf(query, 'query')],
    ...(content && { requestBody: { required: true, content } }),
    responses: { 200: answers[rpc.route.kind], default: PROBLEM },
  };
}

function parametersOf(fields: readonly FieldInfo[], place: 'path' | 'query'): { name: string }[] {
  const { properties = {} } = z.toJSONSchema(fieldsSchema(fields), { io: 'input' });
  return fields.map(({ name, required }) => {
    const { description, ...schema } = properties[name] as z.core.JSONSchema.JSONSchema;
    return { name, in: place, required: required || place === 'path', description, schema };
  });
}
