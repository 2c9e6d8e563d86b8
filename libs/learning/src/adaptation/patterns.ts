import { type Column, createMatrix, InputError, type Matrix, rowOf } from '@sinew/core';
import { packedLength, whitenedLogs } from '@sinew/kernels';
import { identityOf } from '../numerics/products.js';
import { type CovarianceBlock, covarianceBlocksOf, matricesOf } from '../transforms/tangent-space.js';
import { moverOf, type Placement, placementsOf, ringOf, UNMOVED } from './ring.js';

/** The kept statistics grow with the square of a pattern's columns, so further features are left out beyond this many. */
const MAX_COLUMNS = 160;
/** Beyond this many channels, a pattern has each channel's power and no pairs. */
const MAX_PAIRED_CHANNELS = 16;
/** The features of one channel that a pattern takes where the pipeline has them, the most useful first. */
const SINGLE_FEATURES = ['ln WL', 'ZC', 'ln MAV', 'SSC', 'ln MAVSD', 'ln RMS', 'ln MSR'];

/** The features that a model reads, and what it knows of the electrodes and the classes. */
export interface Setup {
  readonly columns: readonly Column[];
  readonly classes: number;
  /** The class of rest, or −1. */
  readonly rest: number;
  readonly isRing: boolean;
  /** Whether the band may be upside down. */
  readonly flips: boolean;
  /** From one window to the next. */
  readonly stepMs: number;
}

/**
 * A window's pattern is the logarithm of its covariance matrix, with each channel's log amplitudes, band powers and crossing counts. It needs
 * no mean of the signal, which uneven use would bias, and a turn of the band only reorders its columns.
 */
export class Patterns {
  readonly columns: readonly Column[];
  /** The channels, in order round the limb if they are a ring. */
  readonly ring: readonly number[];
  readonly isRing: boolean;
  /** Every whole placement that the band may have. */
  readonly placements: readonly Placement[];

  private readonly block: CovarianceBlock;
  /** The features' columns that a pattern's come from, those of the covariance first. */
  private readonly sources: number[];
  private readonly powers: number[];
  private readonly movers = new Map<string, (rows: Matrix) => Matrix>();

  constructor(readonly setup: Setup) {
    const { columns } = setup;
    const block = covarianceBlocksOf(columns).at(0);
    if (!block) throw new InputError('adaptation', 'it reads the feature COV. Add that to the features.');
    this.block = { ...block, bands: 1 };
    const isPower = ({ feature, channels }: Column): boolean => feature === 'COV' && channels[0] === channels[1];
    const pairs = Array.from({ length: packedLength(block.size) }, (_, at) => block.first + at);
    this.ring = ringOf(columns);
    this.sources = pairs.filter((j) => block.size <= MAX_PAIRED_CHANNELS || isPower(columns[j]));
    this.powers = [...this.sources.keys()].filter((at) => isPower(columns[this.sources[at]]));
    const where = (keeps: (column: Column) => boolean): number[] =>
      [...columns.keys()].filter((j) => keeps(columns[j]));
    const singles = SINGLE_FEATURES.map((feature) => where(({ name }) => name.startsWith(`${feature} `)));
    for (const own of [...singles, where((column) => isPower(column) && column.band !== 0)])
      if (this.sources.length + own.length <= MAX_COLUMNS) this.sources.push(...own);
    this.columns = this.sources.map((j) => columns[j]);
    this.isRing = setup.isRing && block.size > 2;
    this.placements = this.isRing ? placementsOf(block.size, setup.flips) : [UNMOVED];
  }

  /** A pattern for each row. No value is under `floor`, as the logarithms of a flat window would be. */
  of(features: Matrix, floor: number): Matrix {
    const { block, sources, columns } = this;
    const isPaired = block.size <= MAX_PAIRED_CHANNELS;
    const paired = isPaired ? packedLength(block.size) : 0;
    const logs = isPaired ? whitenedLogs(matricesOf(features, block), block.size, identityOf(block.size).data) : [];
    const patterns = createMatrix(features.rows, sources.length);
    for (let row = 0, at = 0; row < features.rows; row++) {
      const given = rowOf(features, row);
      for (let j = 0; j < sources.length; j++) {
        const raw = given[sources[j]];
        const value = j < paired ? logs[row * paired + j] : columns[j].feature === 'COV' ? Math.log(raw) : raw;
        patterns.data[at++] = value > floor ? value : floor;
      }
    }
    return patterns;
  }

  /** A pattern's mean log power, which no turn changes. */
  levelOf(pattern: Float32Array): number {
    return this.powers.reduce((total, j) => total + pattern[j], 0) / this.powers.length;
  }

  /** Patterns as they would have been from `placement`. */
  moved(patterns: Matrix, placement: Placement): Matrix {
    const key = `${placement.turn} ${placement.flipped}`;
    const move = this.movers.get(key) ?? moverOf(this.columns, this.ring, placement);
    this.movers.set(key, move);
    return move(patterns);
  }
}
