// A treatment that is fitted on other people, in front of a classifier that is the subject's own (Tosin, 2023).
import { distinct, InputError, listOf, type MethodSpec, Random } from '@sinew/core';
import type { Fold, Unit } from '@sinew/evaluation';
import { type CleanSignal, referencePowersOf, treatments } from '@sinew/quality';
import { z } from 'zod';

const subject = z.union([z.string(), z.number()]).transform(String);

export const treatmentTransferSchema = z.strictObject({
  from: z
    .union([z.literal('others'), z.array(subject).min(1)])
    .default('others')
    .describe('All the subjects who are not in the fold, or these, who are then left out of the split'),
  refit: z.boolean().default(false).describe("Whether it then goes on learning from the fold's training part"),
  passes: z
    .int()
    .min(1)
    .max(100)
    .default(1)
    .describe('Over the test recordings, for a treatment that learns online. The last is scored'),
});

export type TreatmentTransfer = z.output<typeof treatmentTransferSchema>;

/** What is wrong with transferring this treatment, if anything. */
export function problemOfTransfer({ refit }: TreatmentTransfer, treatment?: MethodSpec | null): string | undefined {
  if (!treatment) return 'there is no treatment to transfer. Give one, or set this key to null.';
  if (refit && !treatments.get(treatment.type).resume)
    return `"${treatment.type}" cannot go on from a fitted state. Leave refit out.`;
  return undefined;
}

/** The units that are left for the split, and the way to find those that each fold's treatment is fitted on. */
export function setDonorsAside<U extends Unit>(
  { from }: TreatmentTransfer,
  units: readonly U[],
): { rest: U[]; donorsOf: (fold: Fold<U>) => U[] } {
  const known = distinct(units.map((unit) => unit.subject));
  const named = from === 'others' ? [] : from;
  const unknown = named.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      'treatmentTransfer.from',
      `there is no subject "${unknown}". The data set has: ${listOf(known)}.`,
    );
  return {
    rest: units.filter((unit) => !named.includes(unit.subject)),
    donorsOf({ name, train, adapt, test }) {
      const own = new Set([...train, ...adapt, ...test].map((unit) => unit.subject));
      const donors = units.filter((unit) =>
        from === 'others' ? !own.has(unit.subject) : named.includes(unit.subject),
      );
      if (donors.length > 0) return donors;
      const cure = 'Split per subject on data of several people, or name the subjects to learn from.';
      throw new InputError('treatmentTransfer.from', `the fold of ${name} leaves no other subject. ${cure}`);
    },
  };
}

/** What a fold's treatment learns from. */
export interface TreatmentTraining {
  readonly training: CleanSignal;
  /** Under a transfer: the signal of each other subject. */
  readonly donors?: readonly CleanSignal[];
  readonly refit?: boolean;
}

export function fitTreatment(spec: MethodSpec, { training, donors, refit }: TreatmentTraining, seed: number): unknown {
  const treatment = treatments.get(spec.type);
  const random = new Random(seed, 'treatment');
  if (!donors) return treatment.fit(training, spec, random);
  const transferred = treatment.fit(atLevelOf(training, donors), spec, random);
  return refit ? treatment.resume?.(transferred, training, spec, random) : transferred;
}

/** The donors as one signal. A contaminant is scaled by the power of rest, so each of their channels is first given the same. */
function atLevelOf(training: CleanSignal, donors: readonly CleanSignal[]): CleanSignal {
  const wanted = referencePowersOf(training).rest;
  const scaled = donors.map((donor) => {
    const gains = referencePowersOf(donor).rest.map((power, c) =>
      power * wanted[c] > 0 ? Math.sqrt(wanted[c] / power) : 1,
    );
    const scale = (pieces: CleanSignal['rest']): CleanSignal['rest'] =>
      pieces.map((piece) => piece.map((channel, c) => channel.map((value) => value * gains[c])));
    return { rest: scale(donor.rest), movement: scale(donor.movement) };
  });
  return {
    acquisition: training.acquisition,
    rest: scaled.flatMap(({ rest }) => rest),
    movement: scaled.flatMap(({ movement }) => movement),
  };
}
