import FFT from 'fft.js';

export const nextPowerOfTwo = (size: number): number => 2 ** Math.ceil(Math.log2(Math.max(2, size)));

const MAX_KEPT = 8;
const kept = new Map<number, Fourier>();

/** The discrete Fourier transform of one length. Where that is no power of two, it is Bluestein's chirp transform. */
export class Fourier {
  private readonly fft: FFT;
  private readonly chirp?: { readonly factors: Float64Array; readonly spectrum: Float64Array };
  private readonly a: Float64Array;
  private readonly b: Float64Array;

  private constructor(private readonly length: number) {
    const size = nextPowerOfTwo(length) === length ? length : nextPowerOfTwo(1.5 * length + 1);
    this.fft = new FFT(size);
    [this.a, this.b] = [new Float64Array(2 * size), new Float64Array(2 * size)];
    if (size === length) return;
    this.chirp = { factors: new Float64Array(2 * length), spectrum: new Float64Array(2 * size) };
    for (let n = 1 - length; n <= length / 2; n++) {
      const angle = (Math.PI * ((n * n) % (2 * length))) / length;
      this.a.set([Math.cos(angle), Math.sin(angle)], 2 * ((n + size) % size));
      if (n <= 0) this.chirp.factors.set([Math.cos(angle), -Math.sin(angle)], -2 * n);
    }
    this.fft.transform(this.chirp.spectrum, this.a);
  }

  static of(length: number): Fourier {
    const fourier = kept.get(length) ?? new Fourier(length);
    if (kept.size >= MAX_KEPT && !kept.has(length)) kept.clear();
    kept.set(length, fourier);
    return fourier;
  }

  /** Adds |X|² of each bin up to half the length to `powers`. Missing samples count as zero. */
  addPowers(samples: Float64Array, powers: Float64Array): void {
    const { a, b, chirp } = this;
    a.fill(0);
    if (chirp) {
      const { factors, spectrum } = chirp;
      for (let n = 0; n < samples.length; n++) {
        a[2 * n] = samples[n] * factors[2 * n];
        a[2 * n + 1] = samples[n] * factors[2 * n + 1];
      }
      this.fft.transform(b, a);
      for (let k = 0; k < a.length; k += 2) {
        a[k] = b[k] * spectrum[k] - b[k + 1] * spectrum[k + 1];
        a[k + 1] = b[k] * spectrum[k + 1] + b[k + 1] * spectrum[k];
      }
      this.fft.inverseTransform(b, a);
    } else {
      a.set(samples);
      this.fft.realTransform(b, a);
    }
    for (let k = 0; k <= this.length / 2; k++) powers[k] += b[2 * k] ** 2 + b[2 * k + 1] ** 2;
  }
}
