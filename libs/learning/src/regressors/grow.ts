import type { Matrix, Random } from '@sinew/core';
import type { Forest } from '../classifiers/trees/forest.js';
import type { Limits } from '../classifiers/trees/grow.js';
import { range, spread, takeColumns } from '../rows.js';

const MAX_BINS = 256;

/** A column's values as bins between its quantiles. Bin b holds the values above `edges[b − 1]`, up to `edges[b]`. */
interface Binned {
  readonly values: Float32Array;
  readonly codes: Uint8Array;
  readonly edges: Float32Array;
}

interface Cut {
  column: number;
  threshold: number;
  /** Σ sum² / count over both sides and all targets. The squared error that is left falls as this rises. */
  gain: number;
}

export interface Planting extends Limits {
  /** The rows of the tree, in which a row may be repeated. They are reordered. */
  readonly members: Int32Array;
  /** The columns that are drawn for each cut. */
  readonly tries: number;
  /** Whether each column gets one cut at random, in place of its best. */
  readonly isRandom?: boolean;
  /** Given each leaf's rows and their mean targets. It gives what the leaf adds to each of the forest's outputs. */
  leaf(rows: Int32Array, means: Float64Array): Iterable<readonly [output: number, value: number]>;
}

/** Grows regression trees on one table. A cut lessens the squared error summed over all the targets that its tree is given. */
export class RegressionGrower {
  private readonly table: Binned[];
  private readonly deck: Int32Array;
  private readonly nodes = {
    roots: [] as number[],
    columns: [] as number[],
    thresholds: [] as number[],
    links: [] as number[],
  };
  private readonly outputs: number[] = [];
  private readonly values: number[] = [];
  private readonly counts = new Int32Array(MAX_BINS);
  private readonly occupied = new Uint8Array(MAX_BINS);
  private sums = new Float64Array();
  private totals = new Float64Array();
  private lefts = new Float64Array();

  constructor(features: Matrix) {
    this.deck = range(features.columns);
    this.table = Array.from(this.deck, (column) => binned(takeColumns(features, [column]).data));
  }

  grow(targets: Matrix, planting: Planting, random: Random): void {
    const { members, mostSplits = Infinity, mostDepth = Infinity, fewestToSplit, fewestInLeaf } = planting;
    const { roots, columns, thresholds, links } = this.nodes;
    this.sums = new Float64Array(MAX_BINS * targets.columns);
    this.totals = new Float64Array(targets.columns);
    this.lefts = new Float64Array(targets.columns);
    const root = columns.length;
    roots.push(root);
    const queue = [{ rows: members, depth: 0 }];
    for (const { rows, depth } of queue) {
      const uncut = this.total(rows, targets);
      const mayCut =
        rows.length >= Math.max(fewestToSplit, 2 * fewestInLeaf) && depth < mostDepth && queue.length < 2 * mostSplits;
      const cut = { column: -1, threshold: 0, gain: uncut * (1 + 1e-9) };
      if (mayCut) this.findCut(rows, targets, planting, random, cut);
      thresholds.push(cut.threshold);
      if (cut.column >= 0) {
        const middle = partition(rows, this.table[cut.column].values, cut.threshold);
        columns.push(cut.column);
        links.push(root + queue.length);
        queue.push(
          { rows: rows.subarray(0, middle), depth: depth + 1 },
          { rows: rows.subarray(middle), depth: depth + 1 },
        );
        continue;
      }
      const first = this.values.length;
      for (const [output, value] of planting.leaf(
        rows,
        this.totals.map((total) => total / rows.length),
      )) {
        this.outputs.push(output);
        this.values.push(value);
      }
      columns.push(first - this.values.length);
      links.push(first);
    }
  }

  /** The trees so far, whose mean has `outputs` columns. */
  harvest(outputs: number): Forest {
    const { roots, columns, thresholds, links } = this.nodes;
    return {
      classes: outputs,
      roots: new Int32Array(roots),
      columns: new Int32Array(columns),
      thresholds: new Float32Array(thresholds),
      links: new Int32Array(links),
      shareClasses: new Uint16Array(this.outputs),
      shares: new Float32Array(this.values),
    };
  }

  /** Sums each target over the rows, and gives the gain of leaving them together. */
  private total(rows: Int32Array, { columns: width, data }: Matrix): number {
    const totals = this.totals.fill(0);
    for (const row of rows) for (let t = 0; t < width; t++) totals[t] += data[row * width + t];
    return totals.reduce((sum, total) => sum + total * total, 0) / rows.length;
  }

  private findCut(
    rows: Int32Array,
    targets: Matrix,
    { tries, isRandom, fewestInLeaf }: Planting,
    random: Random,
    best: Cut,
  ): void {
    const { deck } = this;
    for (let drawn = 0, tried = 0; drawn < deck.length && tried < tries; drawn++) {
      const pick = drawn + random.below(deck.length - drawn);
      const column = deck[pick];
      deck[pick] = deck[drawn];
      deck[drawn] = column;
      const varies = isRandom
        ? this.tryRandomCut(rows, targets, column, fewestInLeaf, random, best)
        : this.tryEveryCut(rows, targets, column, fewestInLeaf, best);
      if (varies) tried++;
    }
  }

  private tryEveryCut(
    rows: Int32Array,
    { columns: width, data }: Matrix,
    column: number,
    fewest: number,
    best: Cut,
  ): boolean {
    const { counts, sums, occupied } = this;
    const { codes, edges } = this.table[column];
    let found = 0;
    for (let at = 0; at < rows.length; at++) {
      const bin = codes[rows[at]];
      if (counts[bin]++ === 0) occupied[found++] = bin;
      for (let from = rows[at] * width, to = bin * width, end = to + width; to < end;) sums[to++] += data[from++];
    }
    const bins = occupied.subarray(0, found).sort();
    const lefts = this.lefts.fill(0);
    for (let at = 0, below = 0; at < found; at++) {
      const bin = bins[at];
      below += counts[bin];
      counts[bin] = 0;
      for (let t = 0, from = bin * width; t < width; t++, from++) {
        lefts[t] += sums[from];
        sums[from] = 0;
      }
      // Any edge up to the next occupied bin divides these rows alike, and the middle one leaves most room for new rows.
      if (at + 1 < found) this.consider(column, edges[(bin + bins[at + 1] - 1) >> 1], below, rows.length, fewest, best);
    }
    return found > 1;
  }

  private tryRandomCut(
    rows: Int32Array,
    { columns: width, data }: Matrix,
    column: number,
    fewest: number,
    random: Random,
    best: Cut,
  ): boolean {
    const { values } = this.table[column];
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = 0; at < rows.length; at++) {
      const value = values[rows[at]];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    if (least === greatest) return false;
    const threshold = Math.fround(random.uniform(least, greatest));
    const lefts = this.lefts.fill(0);
    let below = 0;
    for (let at = 0; at < rows.length; at++) {
      if (values[rows[at]] > threshold) continue;
      below++;
      for (let t = 0, from = rows[at] * width; t < width; t++) lefts[t] += data[from++];
    }
    this.consider(column, threshold, below, rows.length, fewest, best);
    return true;
  }

  private consider(column: number, threshold: number, below: number, count: number, fewest: number, best: Cut): void {
    if (below < fewest || count - below < fewest) return;
    const { lefts, totals } = this;
    let left = 0;
    let right = 0;
    for (let t = 0; t < lefts.length; t++) {
      const other = totals[t] - lefts[t];
      left += lefts[t] * lefts[t];
      right += other * other;
    }
    const gain = left / below + right / (count - below);
    if (gain <= best.gain) return;
    best.column = column;
    best.threshold = threshold;
    best.gain = gain;
  }
}

function binned(values: Float32Array): Binned {
  const sorted = values.toSorted();
  const different = sorted.filter((value, at) => value !== sorted[at - 1]);
  const starts = [...new Set(spread(different.length <= MAX_BINS ? different : sorted, MAX_BINS))].slice(1);
  const edges = Float32Array.from(starts, (start) => {
    const under = different[countBelow(different, start) - 1];
    const middle = Math.fround(under / 2 + start / 2);
    return middle < start ? middle : under;
  });
  return { values, edges, codes: Uint8Array.from(values, (value) => countBelow(edges, value)) };
}

function countBelow(sorted: Float32Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Moves the rows whose values are not above the threshold to the front, and gives their number. */
function partition(rows: Int32Array, values: Float32Array, threshold: number): number {
  let middle = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    if (values[row] > threshold) continue;
    rows[at] = rows[middle];
    rows[middle++] = row;
  }
  return middle;
}
