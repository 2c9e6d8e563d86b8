// The worked example in docs/contributing.md.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, newSite, syntheticFolder } from '../support/platform.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const blocks = [...read('docs/contributing.md').matchAll(/```(?:ts|yaml)\n(?:\/\/|#) (\S+)\n([^]*?)```/g)];
const sources = blocks.filter(([, path]) => path.endsWith('.ts'));

it('shows the code as it is', () => {
  expect(sources).toHaveLength(3);
  for (const [, path, code] of sources) expect(read(path)).toContain(code);
});

it('ends in an experiment that runs', async () => {
  const [, name, text] = blocks.find(([, path]) => path.endsWith('.yaml'));
  const data = syntheticFolder({ subjects: 1, continuous: true });
  const { stdout, stderr } = await (
    await newSite()
  ).sinew('run', join(folderWith({ [name]: text }), name), '--data', data, '--json');
  expect(stderr).toBe('');
  expect(JSON.parse(stdout).provenance.methods).toContain('regressor knn v1');
  expect(JSON.parse(stdout).r2).toBeGreaterThan(0.7);
});
