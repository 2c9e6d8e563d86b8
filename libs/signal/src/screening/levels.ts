// Raw EMG swings about a level that says nothing of the muscle. Where that level follows the label, a model learns it.
import { joinLevels, type Levels } from './screener.js';

/** How a channel's level differs between labels. */
export interface LevelContrast {
  /** The share of the variance of the segments' levels that their labels explain. */
  readonly explained: number;
  /** At most this likely, were the level unrelated to the label. */
  readonly chance: number;
  /** The greatest distance between two labels' levels, in standard deviations of the samples of the stronger one. */
  readonly span: number;
  /** That distance times the stronger one's skewness. Rare pulses above a floor give about 1, however rare they are. */
  readonly pulsing: number;
  /**
   * The widest gap between neighbouring labels' levels, in standard deviations of the levels under one label. An even
   * drift through labels that are recorded one after the other gives √12.
   */
  readonly gap: number;
}

/** A one-way analysis of variance. Nothing where the levels are all one, or too few to compare. */
export function contrastOf(byLabel: readonly Levels[]): LevelContrast | undefined {
  const labels = byLabel.filter(([segments]) => segments > 0);
  if (labels.length < 2) return undefined;
  const [segments, , total] = labels.reduce(joinLevels);
  const within = labels.reduce((sum, levels) => sum + levels[2], 0);
  const freedom = { between: labels.length - 1, within: segments - labels.length };
  if (freedom.within < 2 || total === 0) return undefined;

  const means = labels.map((levels) => levels[1]).sort((a, b) => a - b);
  const widest = means.reduce((most, mean, at) => Math.max(most, mean - means[Math.max(0, at - 1)]), 0);
  return {
    explained: 1 - within / total,
    chance: chanceOf(within / total, freedom),
    ...distancesOf(labels),
    gap: widest / Math.sqrt(within / freedom.within),
  };
}

function distancesOf(labels: readonly Levels[]): Pick<LevelContrast, 'span' | 'pulsing'> {
  const found = { span: 0, pulsing: 0 };
  let lowest = Infinity;
  let highest = -Infinity;
  for (const [, level, , variance, thirdMoment] of labels.toSorted((a, b) => a[3] - b[3])) {
    lowest = Math.min(lowest, level);
    highest = Math.max(highest, level);
    for (const weaker of [lowest, highest].filter((other) => other !== level)) {
      const distance = (level - weaker) / Math.sqrt(variance);
      found.span = Math.max(found.span, Math.abs(distance));
      if (variance > 0) found.pulsing = Math.max(found.pulsing, (distance * thirdMoment) / variance ** 1.5);
    }
  }
  return found;
}

/** The Chernoff bound on the tail of the beta distribution that the unexplained share has under the null hypothesis. */
function chanceOf(unexplained: number, { between, within }: Record<'between' | 'within', number>): number {
  const expected = within / (between + within);
  if (unexplained >= expected) return 1;
  return Math.exp(
    (within / 2) * Math.log(unexplained / expected) + (between / 2) * Math.log((1 - unexplained) / (1 - expected)),
  );
}
