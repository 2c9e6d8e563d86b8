import { finiteMean } from '@sinew/core/statistics';
import type { Stretch } from '@sinew/signal';
import type { Edges, Scan } from './scan.js';

/** DBSCAN in one dimension. Each cluster gives the mean of its core members. */
export function clusterPositions(positions: readonly number[], radius: number, fewest: number): number[] {
  const sorted = positions.toSorted((a, b) => a - b);
  const clusters: number[][] = [];
  let [first, after, lastCore] = [0, 0, -Infinity];
  for (const position of sorted) {
    while (sorted[first] < position - radius) first++;
    while (after < sorted.length && sorted[after] <= position + radius) after++;
    if (after - first < fewest) continue;
    if (position - lastCore > radius) clusters.push([]);
    clusters[clusters.length - 1].push(position);
    lastCore = position;
  }
  return clusters.map((cores) => Math.round(finiteMean(cores)));
}

/** Each start that is directly followed by an end at a fitting distance. On a tie the end comes first. */
export function pairEdges(
  { starts, ends }: Edges,
  { shortest, longest }: Pick<Scan, 'shortest' | 'longest'>,
): Stretch[] {
  const edges = [...ends.map((at) => ({ at, isStart: false })), ...starts.map((at) => ({ at, isStart: true }))];
  return edges
    .sort((a, b) => a.at - b.at)
    .flatMap(({ at, isStart }, i) => {
      const next = edges.at(i + 1);
      const fits = isStart && next?.isStart === false && next.at - at > shortest && next.at - at < longest;
      return fits ? [{ start: at, end: next.at + 1 }] : [];
    });
}
