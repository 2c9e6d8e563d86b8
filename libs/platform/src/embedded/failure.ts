import { SinewError } from '@sinew/core';
import { OWN_SERVER } from './installation.js';

/** Windows ends a program with these, and no message, when a DLL is missing, lacks a function, or is so old that it crashes. */
const RUNTIME_STATUSES = /C0000135|C0000139|C0000005/i;

/** Why a program of Postgres failed, from what it printed and how it ended. */
export function failure(what: string, output: string, exitCode: number | null): SinewError {
  const status = `0x${((exitCode ?? 0) >>> 0).toString(16).toUpperCase()}`;
  const lines = [
    `The embedded database could not ${what}:`,
    output.trim() || `It printed nothing, and ended with status ${status}.`,
  ];
  if (RUNTIME_STATUSES.test(`${status} ${output}`)) {
    lines.push(
      'Postgres needs a current Microsoft Visual C++ Redistributable for x64. Install it from ' +
        `https://learn.microsoft.com/cpp/windows/latest-supported-vc-redist, or ${OWN_SERVER}`,
    );
  }
  return new SinewError('unavailable', lines.join('\n'));
}
