import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { messageOf } from '@sinew/core';
import { log } from '../log.js';
import type { Launcher, Server } from './launcher.js';

const isAscii = (path: string): boolean => /^[ -~]*$/.test(path);

/**
 * Postgres reads its paths in the system's code page, and initdb then puts its own into SQL that must be UTF-8. So a
 * folder with any name but an ASCII one is reached through a junction, which any user may make.
 */
export class WindowsLauncher implements Launcher {
  private readonly installation: string;
  private readonly junctions = new Map<string, string>();
  private scratch?: string;

  constructor(installation: string) {
    this.installation = this.asciiPathTo(installation) ?? this.copyOf(installation);
  }

  initdb(folder: string, argumentsFor: (path: string) => string[]): ChildProcess {
    return this.start('initdb', argumentsFor(this.asciiPathTo(folder) ?? folder));
  }

  /** postgres.exe refuses an administrator's rights, and pg_ctl starts it without them. */
  serve(cluster: string, settings: readonly string[]): Server {
    const flags = settings.map((setting) => `-c ${setting}`).join(' ');
    const control = this.control(cluster, ['start', '--no-wait', '-o', flags]);
    // pg_ctl ends at once. The server inherits its output, which closes when the server has ended.
    return { process: control, exited: once(control, 'close'), stop: () => this.stopOrphan(cluster) };
  }

  stopOrphan(cluster: string): void {
    this.control(cluster, ['stop', '--no-wait', '-m', 'fast']).on('error', (error) => log.warn(messageOf(error)));
  }

  [Symbol.dispose](): void {
    // The junctions go first and by themselves, so that nothing is removed through them.
    for (const junction of this.junctions.values()) unlinkSync(junction);
    if (this.scratch) rmSync(this.scratch, { recursive: true, force: true, maxRetries: 10 });
  }

  private control(cluster: string, command: readonly string[]): ChildProcess {
    return this.start('pg_ctl', [...command, '-D', this.asciiPathTo(cluster) ?? cluster]);
  }

  private start(program: string, args: readonly string[]): ChildProcess {
    const { PATH, SystemRoot, COMSPEC } = process.env;
    const env = { PATH, SystemRoot, COMSPEC, LC_ALL: 'C' };
    // Hidden, it has a console of its own, so that Ctrl-C reaches the services first and the database last.
    return spawn(join(this.installation, 'bin', `${program}.exe`), args, { env, windowsHide: true });
  }

  /** Undefined where a junction is needed and cannot be made. */
  private asciiPathTo(folder: string): string | undefined {
    const path = resolve(folder);
    if (isAscii(path)) return path;
    if (!this.junctions.has(path)) {
      const junction = join(this.scratchFolder(), `link-${this.junctions.size}`);
      try {
        symlinkSync(path, junction, 'junction');
        realpathSync(junction);
        this.junctions.set(path, junction);
      } catch (error) {
        log.debug({ err: error }, `No junction to ${path} could be made`);
      }
    }
    return this.junctions.get(path);
  }

  private copyOf(installation: string): string {
    const copy = join(this.scratchFolder(), 'postgres');
    cpSync(installation, copy, { recursive: true });
    return copy;
  }

  /** A user's temporary folder has the user's name in it. */
  private scratchFolder(): string {
    const parent = isAscii(tmpdir()) ? tmpdir() : (process.env.ProgramData ?? tmpdir());
    return (this.scratch ??= mkdtempSync(join(parent, 'sinew-postgres-')));
  }
}
