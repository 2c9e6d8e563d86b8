// A thread of each worker process, which goes on while a task keeps the main thread busy. It tells the parent how much
// memory the process holds. That counts typed arrays and WebAssembly memory, which a limit on the heap would miss.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';

const CHECK_MS = 20;
const REPORT_MS = 1000;
const NOTABLE_BYTES = 4 << 20;
/** The pipe that `WorkerProcess` opens after the standard streams and the channel. */
const REPORT_DESCRIPTOR = 4;

const limitBytes = workerData as number;
let reported = { bytes: 0, atMs: 0 };

setInterval(() => {
  const bytes = process.memoryUsage.rss();
  const isOver = bytes > limitBytes;
  const atMs = performance.now();
  if (!isOver && Math.abs(bytes - reported.bytes) < NOTABLE_BYTES && atMs - reported.atMs < REPORT_MS) return;
  reported = { bytes, atMs };
  if (!tellParent(bytes) || isOver) process.kill(process.pid, 'SIGKILL');
}, CHECK_MS);

/** False once the parent has died. */
function tellParent(bytes: number): boolean {
  try {
    writeSync(REPORT_DESCRIPTOR, `${bytes}\n`);
    return true;
  } catch (error) {
    return !['EPIPE', 'ECONNRESET', 'EOF'].includes(String((error as NodeJS.ErrnoException).code));
  }
}
