import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from '@sinew/client';
import { eventually, EXPERIMENT, folderWith, sinew, syntheticFolder } from '../support/platform.js';
import { serve, startSinew } from '../support/serve.js';

function isRunning(pid) {
  try {
    return (
      process.kill(pid, 0) && !(process.platform === 'linux' && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8')))
    );
  } catch {
    return false;
  }
}

const postgresOf = (dataDir) => parseInt(readFileSync(join(dataDir, 'postgres', 'postmaster.pid'), 'utf8'));

it('starts the demo, keeps its data over a restart, and leaves no process however it is stopped', async () => {
  const dataDir = folderWith();
  const args = ['--port', '0', '--data-dir', dataDir];
  const demo = await startSinew(['demo', ...args], /Ctrl-C/);
  expect(demo.output.stderr).toMatch(/Uploaded 6 synthetic.*\nTrained .*\nStreamed .* got 137 predictions/);
  const [, url, token] = /SINEW_SERVER=(\S+) SINEW_TOKEN=(\S+)/.exec(demo.output.stdout);
  const runs = await createClient({ url, token }).listRuns();
  expect(await sinew(['serve', ...args])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('another Sinew is serving'),
  });
  const first = postgresOf(dataDir);
  expect(await demo.stop('SIGINT')).toBe(0);
  expect(isRunning(first)).toBe(false);

  const again = await serve(args);
  expect(again.token).toBeUndefined();
  expect(await createClient({ url: again.url, token }).listRuns()).toEqual(runs);
  const second = postgresOf(dataDir);
  await again.stop('SIGKILL');
  await eventually(() => expect(isRunning(second)).toBe(false));
});

it('runs an experiment on a temporary platform, and removes it', async () => {
  const [temporary, work] = [folderWith(), folderWith({ 'e.yaml': JSON.stringify(EXPERIMENT) })];
  const { code, stdout } = await sinew(['run', join(work, 'e.yaml'), '--data', syntheticFolder()], {
    TMPDIR: temporary,
  });
  expect(code).toBe(0);
  expect(stdout).toMatch(/hudgins-lda on small \(synthetic\)[^]*\nAll +\d+\.\d\d%.* 432\n\n95% interval/);
  expect(readdirSync(temporary).filter((name) => name.startsWith('sinew'))).toEqual([]);
});
