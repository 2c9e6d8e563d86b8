import type { v1 } from '@sinew/client';
import { boundsOf } from '../signal/lanes.js';

/**
 * Moves each trace that never crosses zero to swing about it. An amplifier with no high-pass filter, such as the Cyton's,
 * has offsets many times the size of EMG, which on a shared scale would leave only flat lines.
 */
export function withoutOffsets(traces: readonly v1.ChannelView[]): v1.ChannelView[] {
  return traces.map((trace) => {
    const bounds = boundsOf(trace);
    if (!bounds || (bounds.low <= 0 && bounds.high >= 0)) return trace;
    const offset = (bounds.low + bounds.high) / 2;
    const moved = (values: readonly number[]): number[] =>
      values.map((value) => (Number.isFinite(value) ? value - offset : NaN));
    return { ...trace, min: moved(trace.min), max: moved(trace.max) };
  });
}
