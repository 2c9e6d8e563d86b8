import { InputError, messageOf, Random, SinewError } from '@sinew/core';
import { Model } from '@sinew/pipeline';
import { MissingObjectError, type Task } from '@sinew/platform/storage';
import { toSamples } from '@sinew/signal';

/** The trial signal is this much longer than a window. */
const EXTRA_MS = 500;

export interface TrialOrder {
  /** Names the model in errors. */
  readonly name: string;
  readonly storageKey: string;
  readonly streams: boolean;
}

/** Does with a stored model what inference will: loads it, predicts from some noise, and opens a stream if asked to. */
export const tryModel: Task<TrialOrder, void> = {
  module: import.meta.url,
  name: 'tryModel',
  async run({ name, storageKey, streams }, store) {
    const file = await store.get(storageKey).catch((cause: unknown) => {
      if (!(cause instanceof MissingObjectError)) throw cause;
      throw new InputError(name, 'its file is missing from the object store. Run `sinew doctor`.', { cause });
    });
    const model = await Model.fromBytes(file, name);
    try {
      if (streams) model.openStream();
      model.predict(noiseFor(model));
    } catch (cause) {
      const reason = cause instanceof SinewError ? cause.message.replace(/^model: /, '') : `${messageOf(cause)}.`;
      throw new InputError(name, `cannot run${streams ? ' on a device' : ''}: ${reason} Use another model.`, { cause });
    }
  },
};

function noiseFor({ data: { acquisition, pipeline } }: Model): Float32Array[] {
  const random = new Random(1);
  const lengthMs = EXTRA_MS + (pipeline.window === 'segment' ? EXTRA_MS : pipeline.window.lengthMs);
  return acquisition.channels.map(({ sampleRateHz }) =>
    Float32Array.from({ length: toSamples(lengthMs, sampleRateHz) }, () => random.normal()),
  );
}
