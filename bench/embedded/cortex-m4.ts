import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { interleave, type Signal } from '@sinew/signal';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const COMPILE =
  `-std=c99 -O2 -Wall -Wextra -Werror -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -nostartfiles
  --specs=nano.specs -Isrc src/sinew_model.c src/sinew_self_test.c -o firmware.elf`.split(/\s+/);
const EMULATE = `-machine mps2-an386 -display none -serial none -monitor none -semihosting -icount shift=0
  -kernel firmware.elf -device loader,file=samples.bin,addr=0x21000000,force-raw=on`.split(/\s+/);

export interface Emulation {
  readonly passedSelfTest: boolean;
  /** For each window, as an index into the model's labels. */
  readonly labels: number[];
  /** For each window but the first: all that ran since the one before, with the filters of its samples. */
  readonly instructions: number[];
  /** Of the whole firmware, with libm and the self-test. */
  readonly flashBytes: number;
  /** With the deepest that the stack went. */
  readonly ramBytes: number;
}

/** Builds an exported classifier for a Cortex-M4F, and runs it in QEMU on a signal of up to 16 MB. */
export function runOnCortexM4(files: Readonly<Record<string, string>>, signal: Signal): Emulation {
  const cwd = mkdtempSync(join(tmpdir(), 'sinew-'));
  try {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), text);
    }
    writeFileSync(join(cwd, 'samples.bin'), Uint32Array.of(signal[0].length));
    writeFileSync(join(cwd, 'samples.bin'), interleave(signal), { flag: 'a' });
    const board = [join(HERE, 'firmware.c'), '-T', join(HERE, 'board.ld'), '-lm'];
    execFileSync('arm-none-eabi-gcc', [...COMPILE, ...board], { cwd });
    const { status, stderr, error } = spawnSync('qemu-system-arm', EMULATE, {
      cwd,
      encoding: 'utf8',
      timeout: 600_000,
    });
    if (status !== 0) throw error ?? new Error(`The firmware stopped early: ${stderr.slice(-500)}`);

    const valuesOf = (name: string): number[] =>
      Array.from(stderr.matchAll(new RegExp(`^${name} (\\d+)`, 'gm')), ([, digits]) => Number(digits));
    const [million] = valuesOf('million');
    if (!(Math.abs(million - 1e6) <= 100))
      throw new Error(`The emulator counted a million instructions as ${million}.`);
    return {
      passedSelfTest: valuesOf('wrong')[0] === 0,
      labels: valuesOf('label'),
      instructions: valuesOf('instructions').slice(1),
      flashBytes: valuesOf('flashBytes')[0],
      ramBytes: valuesOf('ramBytes')[0],
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
