import type { v1 } from '@sinew/client';
import { effortAt } from '@sinew/devices';

const WIDTH = 40;
const FRAME_MS = 50;

/** A bar on a terminal that grows and shrinks with a moving cue. */
export class EffortBar implements Disposable {
  private timer?: NodeJS.Timeout;

  show(cue: v1.Cue): void {
    if (!process.stderr.isTTY || cue.efforts.length === 0) return;
    const beganMs = performance.now();
    this.timer = setInterval(() => {
      const filled = Math.round(WIDTH * effortAt(cue, performance.now() - beganMs));
      process.stderr.write(`\r[${'#'.repeat(filled).padEnd(WIDTH)}]`);
    }, FRAME_MS);
  }

  hide(): void {
    if (!this.timer) return;
    clearInterval(this.timer);
    this.timer = undefined;
    process.stderr.write(`\r${' '.repeat(WIDTH + 2)}\r`);
  }

  [Symbol.dispose](): void {
    this.hide();
  }
}
