import { createRequire } from 'node:module';

interface JStat {
  readonly studentt: { inv(probability: number, freedom: number): number };
  readonly chisquare: { cdf(value: number, freedom: number): number };
  erfc(value: number): number;
}

let loaded: JStat | undefined;

/** Loaded at first use, as most commands need no distribution. */
const jStat = (): JStat => (loaded ??= createRequire(import.meta.url)('jstat') as JStat);

export function studentQuantile(probability: number, freedom: number): number {
  return jStat().studentt.inv(probability, freedom);
}

export function chiSquareTail(value: number, freedom: number): number {
  return 1 - jStat().chisquare.cdf(value, freedom);
}

/** The chance that a standard normal value lies further from 0 than `z`. */
export function normalTails(z: number): number {
  return jStat().erfc(Math.abs(z) / Math.SQRT2);
}
