import type { ChildProcess } from 'node:child_process';

export interface Server {
  /** Prints the server's log. */
  readonly process: ChildProcess;
  readonly exited: Promise<unknown>;
  /** Asks for a fast shutdown. */
  stop(): void;
}

/** Runs the programs of a Postgres installation in the way that one kind of system needs. */
export interface Launcher extends Disposable {
  /** `argumentsFor` is given the path by which the program reaches `folder`. */
  initdb(folder: string, argumentsFor: (path: string) => string[]): ChildProcess;
  /** Each setting is `name=value`, with no space in it. */
  serve(cluster: string, settings: readonly string[]): Server;
  /** Asks a server that has outlived an earlier Sinew to stop, on a system where it does not do so by itself. */
  stopOrphan?(cluster: string): void;
}
