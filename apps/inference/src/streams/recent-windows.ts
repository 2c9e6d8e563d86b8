import { type Matrix, stackRows } from '@sinew/core';

/** At 50 ms a window: 25 s of gestures, and 10 s of rest. */
const [MAX_ACTIVE, MAX_RESTING] = [500, 200];

/** A stream's newest windows, as rows of features in order of time. However long a rest is, it pushes out no gesture. */
export class RecentWindows {
  /** How many of them were taken for gestures. */
  active = 0;

  private windows: { readonly features: Matrix; readonly isRest: boolean }[] = [];

  add(row: Float32Array, isRest: boolean): void {
    const { windows } = this;
    windows.push({ features: { rows: 1, columns: row.length, data: row.slice() }, isRest });
    this.active += Number(!isRest);
    if (this.active <= MAX_ACTIVE && windows.length - this.active <= MAX_RESTING) return;
    windows.splice(
      windows.findIndex((window) => window.isRest === isRest),
      1,
    );
    this.active -= Number(!isRest);
  }

  clear(): void {
    [this.windows, this.active] = [[], 0];
  }

  toMatrix(): Matrix {
    const rows = this.windows.map(({ features }) => features);
    return stackRows(rows, rows[0].columns);
  }
}
