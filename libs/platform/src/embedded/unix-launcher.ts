import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, closeSync, cpSync, mkdtempSync, openSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { linkLibraries } from './installation.js';
import type { Launcher, Server } from './launcher.js';

/** Postgres refuses to run as root, so root runs it as `nobody`. */
const NOBODY = { uid: 65534, gid: 65534 };
const DIRECTORY_DESCRIPTOR = 3;

/** Stops the program when standard input closes, so that it never outlives this process, even after SIGKILL. */
const WATCHDOG = 'exec 4<&0; (read _ <&4; kill -INT $$) >/dev/null 2>&1 & exec "$@" 4<&- </dev/null';

export class UnixLauncher implements Launcher {
  private readonly account = process.getuid?.() === 0 ? NOBODY : undefined;
  private copy?: string;

  constructor(private readonly installation: string) {
    if (!linkLibraries(installation) || !this.isReachable()) this.makeCopy();
  }

  initdb(folder: string, argumentsFor: (path: string) => string[]): ChildProcess {
    return this.start(folder, (path) => [this.pathOf('initdb'), ...argumentsFor(path)]);
  }

  serve(cluster: string, settings: readonly string[]): Server {
    const watched = ['/bin/sh', '-c', WATCHDOG, 'sh', this.pathOf('postgres')];
    const flags = settings.flatMap((setting) => ['-c', setting]);
    const server = this.start(cluster, (path) => [...watched, '-D', path, ...flags]);
    const exited = once(server, 'exit').finally(() => server.stdin?.destroy());
    return { process: server, exited, stop: () => server.stdin?.end() };
  }

  [Symbol.dispose](): void {
    if (this.copy) rmSync(this.copy, { recursive: true, force: true });
  }

  private pathOf(program: string): string {
    return join(this.copy ?? this.installation, 'bin', program);
  }

  private start(folder: string, commandFor: (path: string) => string[]): ChildProcess {
    this.handOver(folder);
    // An inherited descriptor takes `nobody` past folders above the cluster that only root may enter, and they stay so.
    const descriptor = openSync(folder, 'r');
    const path = this.account && process.platform === 'linux' ? `/proc/self/fd/${DIRECTORY_DESCRIPTOR}` : folder;
    const [file, ...rest] = commandFor(path);
    try {
      // Detached, so that Ctrl-C reaches the services first and the database last.
      return spawn(file, rest, {
        ...this.account,
        env: { PATH: process.env.PATH, LC_ALL: 'C' },
        cwd: '/',
        detached: true,
        stdio: ['pipe', 'pipe', 'pipe', descriptor],
      });
    } finally {
      closeSync(descriptor);
    }
  }

  private handOver(cluster: string): void {
    if (!this.account || statSync(cluster).uid === this.account.uid) return;
    for (const path of ['', ...readdirSync(cluster, { recursive: true, encoding: 'utf8' })].reverse()) {
      chownSync(join(cluster, path), this.account.uid, this.account.gid);
    }
  }

  private isReachable(): boolean {
    return (
      !this.account || spawnSync(this.pathOf('postgres'), ['--version'], { ...this.account, cwd: '/' }).status === 0
    );
  }

  /** For an installation that this user cannot write, or that `nobody` cannot reach, as under /root. */
  private makeCopy(): void {
    const copy = (this.copy = mkdtempSync(join(process.platform === 'linux' ? '/tmp' : tmpdir(), 'sinew-postgres-')));
    cpSync(this.installation, copy, { recursive: true, verbatimSymlinks: true });
    for (const path of ['', ...readdirSync(copy, { recursive: true, encoding: 'utf8' })])
      chmodSync(join(copy, path), 0o755);
    linkLibraries(copy);
  }
}
