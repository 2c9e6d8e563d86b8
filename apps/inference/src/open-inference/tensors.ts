import { type InferTensor, InferTensorContents, type Model, type Prediction } from '@sinew/contracts';
import { InputError, suggest } from '@sinew/core';
import type { Signal } from '@sinew/signal';

export const INPUT = 'signal';

const INPUT_TYPES = {
  FP32: { View: Float32Array, field: 'fp32Contents' },
  FP64: { View: Float64Array, field: 'fp64Contents' },
  INT8: { View: Int8Array, field: 'intContents' },
  INT16: { View: Int16Array, field: 'intContents' },
  INT32: { View: Int32Array, field: 'intContents' },
} as const;

/** The channels in a tensor of `channels` by samples. */
export function signalOf(inputs: readonly InferTensor[], raw: Uint8Array | undefined, channels: number): Signal {
  if (inputs.length !== 1 || inputs[0].name !== INPUT)
    throw new InputError('inputs', `give one tensor, named "${INPUT}".`);
  const [{ datatype, shape, contents }] = inputs;
  if (!Object.hasOwn(INPUT_TYPES, datatype))
    throw new InputError(
      INPUT,
      `the datatype "${datatype}" is not taken. ${suggest(datatype, Object.keys(INPUT_TYPES))}`,
    );
  if (shape.length !== 2 || shape[0] !== channels || shape[1] < 0)
    throw new InputError(INPUT, `its shape is [${shape.join(', ')}], where the model takes [${channels}, samples].`);

  const { View, field } = INPUT_TYPES[datatype as keyof typeof INPUT_TYPES];
  const count = raw ? raw.length / View.BYTES_PER_ELEMENT : (contents?.[field].length ?? 0);
  if (count !== channels * shape[1])
    throw new InputError(INPUT, `${count} values, where its shape needs ${channels * shape[1]}.`);
  const values = new Float32Array(raw ? new View(new Uint8Array(raw).buffer) : (contents?.[field] ?? []));
  if (!values.every(Number.isFinite)) throw new InputError(INPUT, 'a sample is not a finite number.');
  return Array.from({ length: channels }, (_, c) => values.subarray(c * shape[1], (c + 1) * shape[1]));
}

/** Every output, for `windows` of them: -1 where they are only being described. */
export function outputsOf(
  predictions: readonly Prediction[],
  { task, labels, targets }: Pick<Model, 'task' | 'labels' | 'targets'>,
  windows: number,
): InferTensor[] {
  const tensor = (
    name: string,
    datatype: string,
    shape: number[],
    contents: Partial<InferTensorContents>,
  ): InferTensor => ({
    name,
    datatype,
    shape,
    contents: windows < 0 ? undefined : { ...InferTensorContents.create(), ...contents },
  });
  const each = <Key extends keyof Prediction>(key: Key): Prediction[Key][] =>
    predictions.map((prediction) => prediction[key]);
  const bytesOf = (texts: readonly string[]): Uint8Array[] => texts.map((text) => Buffer.from(text));
  const ofTask: Record<string, InferTensor[]> = {
    classification: [
      tensor('label', 'BYTES', [windows], { bytesContents: bytesOf(each('label')) }),
      tensor('confidence', 'FP32', [windows], { fp32Contents: each('confidence') }),
      tensor('probabilities', 'FP32', [windows, labels.length], { fp32Contents: each('probabilities').flat() }),
      tensor('labels', 'BYTES', [labels.length], { bytesContents: bytesOf(labels) }),
    ],
    regression: [
      tensor('values', 'FP32', [windows, targets.length], { fp32Contents: each('values').flat() }),
      tensor('targets', 'BYTES', [targets.length], { bytesContents: bytesOf(targets.map(({ name }) => name)) }),
    ],
  };
  return [
    ...ofTask[task],
    tensor('startMs', 'FP64', [windows], { fp64Contents: each('startMs') }),
    tensor('endMs', 'FP64', [windows], { fp64Contents: each('endMs') }),
  ];
}

/** An output's raw form, in which each element of BYTES follows its length as a uint32. */
export function rawOf({ datatype, contents = InferTensorContents.create() }: InferTensor): Uint8Array {
  if (datatype === 'FP32') return new Uint8Array(Float32Array.from(contents.fp32Contents).buffer);
  if (datatype === 'FP64') return new Uint8Array(Float64Array.from(contents.fp64Contents).buffer);
  return Buffer.concat(
    contents.bytesContents.flatMap((bytes) => [new Uint8Array(Uint32Array.of(bytes.length).buffer), bytes]),
  );
}
