import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withinRequest, Workers } from '@sinew/platform';
import { eventually, folderWith } from '../support/platform.js';

const module = new URL('../support/tasks.js', import.meta.url).href;
let workers, at;

const run = (requestId, name, input, signal = new AbortController().signal) =>
  withinRequest({ requestId }, () => workers.run({ module, name }, input, signal));
const startsIn = (name) => (existsSync(at(name)) ? readFileSync(at(name), 'utf8').trim().split('\n').map(Number) : []);
const untilStarts = (name, count) => eventually(() => expect(startsIn(name)).toHaveLength(count), 60);
const untilOneEnds = (name) =>
  eventually(() => expect(() => startsIn(name).forEach((pid) => process.kill(pid, 0))).toThrow('ESRCH'), 60);

beforeEach(() => {
  const folder = folderWith();
  at = (name) => join(folder, name);
  workers = new Workers({ workers: 2, workMemoryBytes: 500e6, store: { type: 'folder', path: folder } });
});
afterEach(() => workers.close());

it.each(['typed arrays', 'WebAssembly memory'])('fails alone a task that takes too much in %s', async (kind) => {
  const neighbour = run('a', 'hold', { starts: at('starts'), until: at('end') });
  await untilStarts('starts', 1);
  const failure = run('b', 'grow', { kind, starts: at('grown') }).catch((error) => error);
  // It is ended once to make room, and tried again when it can have all of it.
  await untilOneEnds('grown');
  writeFileSync(at('end'), '');
  expect(await neighbour).toBe('done');
  expect(await failure).toMatchObject({
    kind: 'exhausted',
    message: expect.stringMatching(/more memory than the 500 MB .* SINEW_WORK_MEMORY/),
  });
  expect(startsIn('starts')).toHaveLength(1);
});

it('runs one after the other two tasks that fit only alone', async () => {
  const both = [0, 1].map(() => run('a', 'hold', { megabytes: 230, starts: at('starts'), until: at('end') }));
  await untilStarts('starts', 2);
  await untilOneEnds('starts');
  writeFileSync(at('end'), '');
  expect(await Promise.all(both)).toEqual(['done', 'done']);
  expect(startsIn('starts')).toHaveLength(3);
});

it('gives up on a task that has killed its process twice', async () => {
  await expect(run('a', 'hold', { starts: at('starts'), crashes: true })).rejects.toThrow('killed its process twice');
  expect(startsIn('starts')).toHaveLength(2);
});

it("serves another request while one keeps every worker busy, and ends a cancelled task's process", async () => {
  const cancel = new AbortController();
  const long = [0, 1, 2].map(() => run('long', 'hold', { starts: at('starts'), until: at('never') }, cancel.signal));
  const outcomes = Promise.allSettled(long);
  await untilStarts('starts', 2);
  expect(await run('short', 'hold', {})).toBe('done');
  expect(startsIn('starts')).toHaveLength(2);
  cancel.abort();
  expect(await outcomes).toMatchObject(Array(3).fill({ reason: { kind: 'cancelled' } }));
  for (const pid of startsIn('starts')) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
});
