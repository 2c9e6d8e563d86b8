import { type Column, createMatrix, type Matrix } from '@sinew/core';

/** Where a band sits, against where it sat in training. */
export interface Placement {
  /** What channel c picked up, channel c + `turn` now does. It may be a fraction. */
  readonly turn: number;
  /** Whether the band is upside down, which reverses the channels before they are turned. */
  readonly flipped: boolean;
}

export const UNMOVED: Placement = { turn: 0, flipped: false };

/** Every whole electrode round a ring, from half a turn back to half a turn on. */
export function placementsOf(electrodes: number, flips: boolean): Placement[] {
  return (flips ? [false, true] : [false]).flatMap((flipped) =>
    Array.from({ length: electrodes }, (_, step) => ({ turn: step - Math.floor((electrodes - 1) / 2), flipped })),
  );
}

/** In electrodes, the short way round. No turn leads from one way up to the other. */
export function distanceBetween(a: Placement, b: Placement, electrodes: number): number {
  const turn = Math.abs(a.turn - b.turn);
  return a.flipped === b.flipped ? Math.min(turn, electrodes - turn) : Infinity;
}

/** The channels of the first covariance among `columns`, or without one all their channels. */
export function ringOf(columns: readonly Column[]): number[] {
  const first = columns.findIndex(({ band }) => band === 0);
  const after = columns.findIndex(
    (column, j) => j > first && (column.band !== 0 || column.channels[0] < columns[j - 1].channels[0]),
  );
  const own = first < 0 ? columns : columns.slice(first, after < 0 ? undefined : after);
  return [...new Set(own.flatMap(({ channels }) => channels))].sort((a, b) => a - b);
}

/** The placement that undoes this one. */
export function inverseOf({ turn, flipped }: Placement): Placement {
  return { turn: flipped ? turn : 0 - turn, flipped };
}

/**
 * Makes the function that gives rows as they would have been from `placement`. `ring` lists the channels in order round the
 * limb. A fraction of a turn blends the two whole turns beside it.
 */
export function moverOf(
  columns: readonly Column[],
  ring: readonly number[],
  { turn, flipped }: Placement,
): (rows: Matrix) => Matrix {
  if (turn === 0 && !flipped) return (rows) => rows;
  const whole = Math.floor(turn);
  const fraction = turn - whole;
  const near = sourcesOf(columns, ring, { turn: whole, flipped });
  const far = fraction > 0 ? sourcesOf(columns, ring, { turn: whole + 1, flipped }) : near;
  return ({ rows, columns: width, data }) => {
    const moved = createMatrix(rows, width);
    for (let first = 0; first < data.length; first += width) {
      for (let j = 0; j < width; j++)
        moved.data[first + j] = (1 - fraction) * data[first + near[j]] + fraction * data[first + far[j]];
    }
    return moved;
  };
}

/** The channel that picked up, before a move of whole electrodes, what `channel` picks up after it. */
export function channelBefore(channel: number, ring: readonly number[], { turn, flipped }: Placement): number {
  if (!ring.includes(channel)) return channel;
  const place = (((ring.indexOf(channel) - turn) % ring.length) + ring.length) % ring.length;
  return ring[flipped ? ring.length - 1 - place : place];
}

/** For each column, the one that held its value before the move. A column with no counterpart keeps its own. */
function sourcesOf(columns: readonly Column[], ring: readonly number[], placement: Placement): number[] {
  const before = (channel: number): number => channelBefore(channel, ring, placement);
  const keyOf = (feature: string, channels: readonly number[]): string =>
    `${feature} ${channels.toSorted((a, b) => a - b).join()}`;
  // A feature may have several columns on the same channels, as for its bands. Those correspond in order.
  const alike = Map.groupBy(columns.keys(), (j) => keyOf(columns[j].feature, columns[j].channels));
  return columns.map(({ feature, channels }, j) => {
    const order = alike.get(keyOf(feature, channels))?.indexOf(j) ?? 0;
    return alike.get(keyOf(feature, channels.map(before)))?.at(order) ?? j;
  });
}
