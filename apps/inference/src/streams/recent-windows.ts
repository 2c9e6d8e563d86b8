import { type Matrix, stackRows } from '@sinew/core';

/** At 100 ms a window: two minutes of gestures, and one of rest. */
export const MAX_ACTIVE = 1200;
const MAX_RESTING = 600;

export interface RecentWindow {
  readonly row: Float32Array;
  readonly startMs: number;
  readonly endMs: number;
  readonly isRest: boolean;
}

/** A stream's newest windows, in order of time. However long a rest is, it pushes out no gesture. */
export class RecentWindows {
  private windows: RecentWindow[] = [];
  /** How many of them were taken for gestures. */
  private active = 0;

  add(window: RecentWindow): void {
    const { windows } = this;
    windows.push(window);
    this.active += Number(!window.isRest);
    if (this.active <= MAX_ACTIVE && windows.length - this.active <= MAX_RESTING) return;
    windows.splice(
      windows.findIndex(({ isRest }) => isRest === window.isRest),
      1,
    );
    this.active -= Number(!window.isRest);
  }

  clear(): void {
    this.windows = [];
    this.active = 0;
  }

  /** The rows of features of some of them. */
  rowsOf(isWanted: (window: RecentWindow) => boolean): Matrix {
    const columns = this.windows.at(0)?.row.length ?? 0;
    return stackRows(
      this.windows.filter(isWanted).map(({ row }) => ({ rows: 1, columns, data: row })),
      columns,
    );
  }
}
