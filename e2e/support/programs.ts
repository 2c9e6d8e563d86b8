import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Options of `spawn` by which root runs a program as an ordinary user. */
export const ORDINARY_USER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};

/** The path of an installed program. Debian keeps servers in /usr/sbin, which is not on every user's PATH. */
export function findProgram(name) {
  return [...process.env.PATH.split(delimiter), '/usr/sbin'].map((folder) => join(folder, name)).find(existsSync);
}

/** `it`, or where the program is missing a skip that says so. */
export function itWith(program, name, test, timeoutMs) {
  if (findProgram(program)) it(name, test, timeoutMs);
  else it.skip(`${name} (needs ${program}, which is not installed)`, test);
}
