// What processes have used, as Linux counts it. CPU time, unlike the time on the clock, grows little on a busy machine.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const TICK_MS = 10;

function fieldsOf(pid: number): number[] {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  return stat
    .slice(stat.lastIndexOf(')') + 2)
    .split(' ')
    .map(Number);
}

function childrenOf(pid: number): number[] {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
}

/** Of a process, of its children that have ended, and of these that have not. */
function familyCpuMsOf(pid: number, children: readonly number[]): number {
  const ticks = [pid, ...children].flatMap((each) => fieldsOf(each).slice(11, 15));
  return TICK_MS * ticks.reduce((sum, each) => sum + each, 0);
}

/** Of a server and its worker processes. */
export function cpuMsOf(pid: number): number {
  const isWorker = (child: number): boolean => readFileSync(`/proc/${child}/cmdline`, 'utf8').includes('worker-main');
  return familyCpuMsOf(pid, childrenOf(pid).filter(isWorker));
}

/** Of a data directory's Postgres: the server, its backends, and those that have ended. */
export function databaseCpuMsOf(dataDir: string): number {
  const pid = parseInt(readFileSync(join(dataDir, 'postgres', 'postmaster.pid'), 'utf8'));
  return familyCpuMsOf(pid, childrenOf(pid));
}

export function residentMegabytesOf(pid: number): number {
  return Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1000;
}
