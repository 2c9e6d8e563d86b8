// The bodies of the Open Inference Protocol's `infer`: JSON, after which its binary tensor extension puts raw tensors.
import type { Init, ModelInferRequest, ModelInferResponse } from '@sinew/contracts';
import { check, InputError, messageOf } from '@sinew/core';
import { z } from 'zod';

/** Tells how many of a body's bytes are JSON, where tensors follow it. */
export const JSON_LENGTH_HEADER = 'Inference-Header-Content-Length';

const inferSchema = z.object({
  id: z.string().optional(),
  parameters: z.looseObject({ binary_data_output: z.boolean().optional() }).optional(),
  inputs: z.array(
    z.object({
      name: z.string(),
      shape: z.array(z.int()),
      datatype: z.string(),
      parameters: z.looseObject({ binary_data_size: z.int().min(0).optional() }).optional(),
      data: z
        .union([z.array(z.number()), z.array(z.array(z.number()))])
        .optional()
        .describe('Row-major, flat or nested. Left out where `binary_data_size` is given.'),
    }),
  ),
  outputs: z
    .array(
      z.object({ name: z.string(), parameters: z.looseObject({ binary_data: z.boolean().optional() }).optional() }),
    )
    .optional(),
});

export interface InferBody {
  /** Its tensors are always raw, so those of its answer are too. */
  readonly request: Omit<Init<ModelInferRequest>, 'modelName'>;
  wantsBinary(output: string): boolean;
}

export function inferBodySchema(): object {
  const { $schema, ...schema } = z.toJSONSchema(inferSchema, { io: 'input' });
  return schema;
}

export function readInferBody(body: Buffer, jsonLength = String(body.length)): InferBody {
  if (!/^\d+$/.test(jsonLength) || Number(jsonLength) > body.length)
    throw new InputError(JSON_LENGTH_HEADER, `must be the size of the JSON, within the body's ${body.length} bytes.`);
  let offset = Number(jsonLength);
  const { id, parameters, inputs, outputs } = check(inferSchema, parseJson(body.subarray(0, offset)), 'body');

  const tensors = inputs.map(({ name, shape, datatype, data, parameters }) => {
    const size = parameters?.binary_data_size;
    if (data && size === undefined) return { name, shape, ...rawOfNumbers(datatype, data.flat()) };
    if (data || size === undefined)
      throw new InputError(`body, ${name}`, 'give either `data` or the parameter `binary_data_size`.');
    offset += size;
    return { name, shape, datatype, raw: body.subarray(offset - size, offset) };
  });
  if (offset !== body.length)
    throw new InputError('body', `it has ${body.length} bytes, where its JSON and binary tensors come to ${offset}.`);

  return {
    request: {
      id,
      inputs: tensors.map(({ raw, ...tensor }) => tensor),
      rawInputContents: tensors.map(({ raw }) => raw),
      outputs: outputs?.map(({ name }) => ({ name })),
    },
    wantsBinary: (output) =>
      outputs?.find(({ name }) => name === output)?.parameters?.binary_data ?? parameters?.binary_data_output ?? false,
  };
}

/** The JSON of an answer, and the tensors that follow it. */
export function writeInferBody(answer: ModelInferResponse, asked: InferBody): { json: object; binary: Uint8Array[] } {
  const binary: Uint8Array[] = [];
  const outputs = answer.outputs.map(({ name, datatype, shape }, index) => {
    const raw = answer.rawOutputContents[index];
    if (!asked.wantsBinary(name)) return { name, datatype, shape, data: valuesOf(datatype, raw) };
    binary.push(raw);
    return { name, datatype, shape, parameters: { binary_data_size: raw.length } };
  });
  const json = { model_name: answer.modelName, model_version: answer.modelVersion, id: asked.request.id, outputs };
  return { json, binary };
}

function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    throw new InputError('body', `it is not JSON: ${messageOf(cause)}`, { cause });
  }
}

function rawOfNumbers(datatype: string, values: number[]): { datatype: string; raw: Uint8Array } {
  const numbers = datatype === 'FP32' ? Float32Array.from(values) : Float64Array.from(values);
  // JSON has one kind of number, so whole ones travel on as doubles.
  return { datatype: /^U?INT\d+$/.test(datatype) ? 'FP64' : datatype, raw: new Uint8Array(numbers.buffer) };
}

function valuesOf(datatype: string, raw: Uint8Array): (number | string)[] {
  // A copy, as the message's bytes need not be aligned.
  const { buffer } = new Uint8Array(raw);
  if (datatype === 'FP32') return [...new Float32Array(buffer)];
  if (datatype === 'FP64') return [...new Float64Array(buffer)];
  const bytes = Buffer.from(buffer);
  const texts: string[] = [];
  for (let at = 0; at < bytes.length; at += 4 + bytes.readUInt32LE(at))
    texts.push(bytes.toString('utf8', at + 4, at + 4 + bytes.readUInt32LE(at)));
  return texts;
}
