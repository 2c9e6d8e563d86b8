import type { ObjectStore } from './object-store.js';

/** Heavy work for a worker process. Its input and output are copied between processes, so they are keys, not samples. */
export interface Task<Input, Output> {
  /** The `import.meta.url` of the module that exports it as `name`. That module should not load Nest. */
  readonly module: string;
  readonly name: string;
  run(input: Input, store: ObjectStore): Promise<Output>;
}
