import { createRequire } from 'node:module';
import type { Dataset, Detection, Provenance } from '@sinew/contracts';
import { type Experiment, versionsOfMethods } from '@sinew/pipeline';
import type { Rows } from '@sinew/platform';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

export function newProvenance(spec: Experiment, datasets: readonly Dataset[]): Provenance {
  return {
    version,
    methods: versionsOfMethods(spec),
    datasets: datasets.map(({ id, name, contentHash }) => ({ id, name, contentHash })),
    seed: spec.seed,
    splitHash: '',
  };
}

export function provenanceOf({ provenance }: Pick<Rows.Run, 'provenance'>): Provenance {
  return {
    version: '',
    methods: [],
    datasets: [],
    seed: 0,
    splitHash: '',
    ...(provenance as Partial<Provenance> | null),
  };
}

export function detectionOfRun({ detection }: Pick<Rows.Run, 'detection'>): Detection | undefined {
  return (detection as Detection | null) ?? undefined;
}
