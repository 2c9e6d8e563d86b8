// Tasks that misbehave, for worker processes to load.
import { appendFileSync, existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const MB = 1_000_000;
const kept = [];

/** Takes memory that no limit on the heap counts, and never yields. */
export const grow = {
  run({ kind, starts }) {
    appendFileSync(starts, `${process.pid}\n`);
    const memory = new WebAssembly.Memory({ initial: 0 });
    for (let step = 0; step < 100; step++) {
      if (kind === 'WebAssembly memory') {
        const start = 65_536 * memory.grow(150);
        new Uint8Array(memory.buffer, start).fill(1);
      } else kept.push(new Uint8Array(10 * MB).fill(1));
    }
  },
};

/** Notes each start in the file `starts`, holds `megabytes`, and ends once the file `until` exists. */
export const hold = {
  async run({ megabytes = 0, starts, until, crashes }) {
    if (starts) appendFileSync(starts, `${process.pid}\n`);
    if (crashes) process.kill(process.pid, 'SIGKILL');
    kept.push(new Uint8Array(megabytes * MB).fill(1));
    while (until && !existsSync(until)) await setTimeout(10);
    return 'done';
  },
};
