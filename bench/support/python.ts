import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Left to itself, malloc gives large arrays back to the system, and the page faults then slow NumPy by up to ten times. */
const KEPT_BY_MALLOC = String(2 ** 31 - 1);

/** One thread, and the kernels that the BLAS itself picks for this processor. */
const ENV = {
  ...process.env,
  MALLOC_MMAP_THRESHOLD_: KEPT_BY_MALLOC,
  MALLOC_TRIM_THRESHOLD_: KEPT_BY_MALLOC,
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  MKL_NUM_THREADS: '1',
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
};

/** The first Python that has `modules`. */
export function findPython(modules: readonly string[]): string {
  const hasModules = (python: string): boolean =>
    spawnSync(python, ['-c', `import ${modules.join(', ')}`], { env: ENV }).status === 0;
  const python = (process.env.PYTHON ? [process.env.PYTHON] : ['python3', '/usr/bin/python3']).find(hasModules);
  if (!python) throw new Error(`The peer needs a Python with ${modules.join(', ')}. Install them, or set PYTHON.`);
  return python;
}

/** Runs a script in bench/peers, and parses the JSON that it prints. */
export function runScript(python: string, script: string, args: readonly string[]): unknown {
  const path = fileURLToPath(new URL(`../peers/${script}`, import.meta.url));
  return JSON.parse(
    execFileSync(python, [path, ...args], { env: ENV, encoding: 'utf8', stdio: ['ignore', 'pipe', 2] }),
  );
}

/** Runs a script with the first Python that has `modules`. */
export function runPeer(script: string, modules: readonly string[], args: readonly string[] = []): unknown {
  return runScript(findPython(modules), script, args);
}
