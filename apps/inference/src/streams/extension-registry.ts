import type { Model } from '@sinew/pipeline';
import { adapter } from './adapter.js';
import { channelStates } from './channel-states.js';
import type { StreamExtension, StreamHost } from './extensions.js';

/** Each is asked whenever a stream takes up a registered model, and gives nothing for a model that it does not concern. */
export const EXTENSIONS: readonly ((model: Model, host: StreamHost) => StreamExtension | undefined)[] = [
  channelStates,
  adapter,
];
