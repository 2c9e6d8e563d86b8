import { check, type MethodSpec } from '@sinew/core';
import { SectionFilter } from '@sinew/kernels';
import { type Judgement, type Treater, treatments, type Verdict } from '@sinew/quality';
import type { Acquisition, Signal } from '@sinew/signal';

/** Keeps one signal, chunk by chunk, to the band that a treatment calls clean. */
export function bandFilterOf(spec: MethodSpec | null | undefined, acquisition: Acquisition): (chunk: Signal) => Signal {
  const sections = spec && treatments.get(spec.type).band?.(acquisition);
  if (!sections) return (chunk) => chunk;
  const filter = new SectionFilter(sections);
  return (chunk) => filter.process(chunk);
}

/** Checks a saved treatment once, and gives the way to start it on each recording or stream. */
export function loadTreatment(
  spec: MethodSpec,
  saved: unknown,
  acquisition: Acquisition,
  place: string,
): () => Treater {
  const treatment = treatments.get(spec.type);
  const state = check(treatment.state, saved, `${place}, ${spec.type}`);
  const banded = (treater: Treater): Treater => {
    const keepToBand = bandFilterOf(spec, acquisition);
    const { carryOn } = treater;
    return { process: (chunk) => treater.process(keepToBand(chunk)), carryOn: carryOn && (() => banded(carryOn())) };
  };
  return () => banded(treatment.open(state, spec, acquisition));
}

/** A treater, and those of its judgements that windows may still need. */
export class Treating {
  private judgements: Judgement[] = [];

  /** `scale` is the rate that windows are counted at, over the treater's. */
  constructor(
    private readonly treater: Treater,
    private readonly scale: number,
  ) {}

  process(chunk: Signal): Signal {
    const { signal, judgements } = this.treater.process(chunk);
    for (const judgement of judgements) this.judgements.push(judgement);
    return signal;
  }

  /** The verdicts on each window, given the samples that they end before. None before the first judgement. */
  verdictsAt(ends: readonly number[]): (readonly Verdict[])[] {
    let next = 0;
    return ends.map((end) => {
      while (next < this.judgements.length && this.judgements[next].end * this.scale <= end) next++;
      return next > 0 ? this.judgements[next - 1].channels : [];
    });
  }

  release(sample: number): void {
    const needed = this.judgements.findLastIndex(({ end }) => end * this.scale <= sample);
    if (needed > 0) this.judgements = this.judgements.slice(needed);
  }
}
