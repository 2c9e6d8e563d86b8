import { type Matrix, sliceRows } from '@sinew/core';
import { type Layer, Layers, type Nonlinearity, type Scaling } from '@sinew/kernels';
import { z } from 'zod';
import { layerOfRows } from '../../numerics/similarity.js';
import type { BinaryProblem } from './smo.js';

const MAX_CACHED_BYTES = 256 << 20;
const ROWS_A_SLAB = 256;

export const kernelOptions = z.object({
  kernel: z.enum(['linear', 'polynomial', 'rbf']).default('rbf').describe('γu·v, (1 + γu·v)^degree or exp(−γ|u − v|²)'),
  degree: z.int().min(2).max(5).default(3).describe('Of the polynomial'),
});

type KernelSpec = z.output<typeof kernelOptions>;

/** What turns the units of `layerOf` into the kernel. γ is part of the scaling. */
export function nonlinearityOf({ kernel, degree }: KernelSpec): Nonlinearity {
  return kernel === 'rbf' ? 'gaussian' : kernel === 'linear' ? 'identity' : { degree };
}

/** The kernel of training rows with each class, computed when first asked for and shared by all pairs of classes. */
export class KernelRows {
  private readonly kernels: Layers[];
  private readonly diagonals: Float32Array[];
  private readonly cache = new Map<number, Float32Array>();
  private cachedBytes = 0;
  private free: Float32Array = new Float32Array();

  constructor(
    private readonly features: Matrix,
    private readonly byClass: readonly (readonly number[])[],
    private readonly scaling: Scaling,
    private readonly spec: KernelSpec,
  ) {
    const { columns, data } = features;
    this.kernels = byClass.map((own) => new Layers(scaling, [this.layerOf(own)], nonlinearityOf(spec)));
    this.diagonals = byClass.map((own) =>
      Float32Array.from(own, (row) => {
        if (spec.kernel === 'rbf') return 1;
        let square = 0;
        for (let j = 0; j < columns; j++)
          square += ((data[row * columns + j] - scaling.means[j]) * scaling.scales[j]) ** 2;
        return spec.kernel === 'linear' ? square : (1 + square) ** spec.degree;
      }),
    );
  }

  layerOf(rows: readonly number[]): Layer {
    return layerOfRows(
      this.features,
      rows,
      this.scaling,
      { rbf: undefined, linear: 0, polynomial: 1 }[this.spec.kernel],
    );
  }

  /** The rows of some classes, one class after another. The first is the positive one. */
  problemOf(classes: readonly number[]): BinaryProblem {
    const rows = classes.flatMap((k) => this.byClass[k]);
    return {
      positives: this.byClass[classes[0]].length,
      diagonal: Float32Array.from(classes.flatMap((k) => [...this.diagonals[k]])),
      readRow: (at, out) => {
        let next = 0;
        for (const k of classes) {
          const values = this.against(rows[at], k);
          out.set(values, next);
          next += values.length;
        }
      },
    };
  }

  private against(row: number, k: number): Float32Array {
    const key = row * this.byClass.length + k;
    let values = this.cache.get(key);
    if (!values) {
      const { length } = this.byClass[k];
      // Thousands of small arrays of their own would keep the garbage collector busy.
      if (this.free.length < length) this.free = this.newSlab(length);
      values = this.free.subarray(0, length);
      this.free = this.free.subarray(length);
      this.kernels[k].activated(sliceRows(this.features, row, row + 1), values);
      this.cache.set(key, values);
    }
    return values;
  }

  private newSlab(length: number): Float32Array {
    const slab = new Float32Array(ROWS_A_SLAB * length);
    if ((this.cachedBytes += slab.byteLength) > MAX_CACHED_BYTES) {
      this.cache.clear();
      this.cachedBytes = slab.byteLength;
    }
    return slab;
  }
}
