import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { fileURLToPath } from 'node:url';

export const SINEW = fileURLToPath(new URL('../../bin/sinew.js', import.meta.url));

/** The environment without the settings that a developer may have exported for a platform of their own. */
export function cleanEnv(added = {}) {
  const kept = Object.entries(process.env).filter(([name]) => !/^(DATABASE_URL|MQTT_URL|S3_|SINEW_)/.test(name));
  return { ...Object.fromEntries(kept), ...added };
}

/** Starts a `sinew` command that keeps running, and waits until its output matches `ready`. */
export async function startSinew(args, ready, env = {}, bin = SINEW, launcher = []) {
  const [program, ...rest] = [...launcher, process.execPath, bin, ...args];
  // The channel closes if the tests die, and that stops the command.
  const child = spawn(program, rest, {
    env: cleanEnv(env),
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  const exited = once(child, 'exit');
  const output = { stdout: '', stderr: '' };
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (data) => ready.test((output.stdout += data)) && resolve());
    child.stderr.on('data', (data) => (output.stderr += data));
    child.once('close', (code) => reject(new Error(`sinew ${args.join(' ')} exited with ${code}:\n${output.stderr}`)));
  });
  const stop = async (signal = 'SIGINT') => {
    child.kill(signal);
    return (await exited)[0];
  };
  return { pid: child.pid, output, stop };
}

/** Starts `sinew serve`, through `launcher` if that names a command, and gives its ready line too. */
export async function serve(args, env = {}, launcher = []) {
  const server = await startSinew(['serve', '--json', ...args], /\n/, env, SINEW, launcher);
  return { ...server, ...JSON.parse(server.output.stdout) };
}

/** The first of 20 ports for `--port`. They lie below those that the system hands out, so nothing else takes one by chance. */
export async function freePortBlock() {
  const port = 10_000 + 20 * randomInt(1000);
  const probe = createServer().listen(port, '127.0.0.1');
  const isFree = await once(probe, 'listening').then(
    () => true,
    () => false,
  );
  probe.close();
  return isFree ? port : freePortBlock();
}

/** Holds a process that the tests started still, as swapping or a paused machine does, for as long as `meanwhile` takes. */
export async function whileStalled(pid, meanwhile) {
  process.kill(pid, 'SIGSTOP');
  try {
    return await meanwhile();
  } finally {
    process.kill(pid, 'SIGCONT');
  }
}
