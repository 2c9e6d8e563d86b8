import { Injectable } from '@nestjs/common';
import type { PartPreview, PreviewSplitRequest, SplitPreview } from '@sinew/contracts';
import { distinct } from '@sinew/core';
import type { Unit } from '@sinew/evaluation';
import { cautionOf, planExperiment, resolveRuns } from '@sinew/pipeline';
import { type Call, Peers } from '@sinew/platform';
import { ExperimentData } from '../experiments/experiment-data.js';
import { withLabelsAsSegments } from '../experiments/stand-in-segments.js';

const MAX_FOLDS_SHOWN = 200;

@Injectable()
export class SplitPreviewService {
  constructor(
    private readonly peers: Peers,
    private readonly data: ExperimentData,
  ) {}

  async preview(request: PreviewSplitRequest, call: Call): Promise<SplitPreview> {
    const api = this.peers.as(call);
    const [{ spec }] = resolveRuns(request.spec, 'spec');
    const datasets = await this.data.datasets(api, [request.dataset, ...request.otherDatasets], [spec]);
    const recordings = withLabelsAsSegments(spec, await this.data.recordings(api, call.siteId, datasets));
    const folds = planExperiment(spec, recordings);
    return {
      folds: folds.slice(0, MAX_FOLDS_SHOWN).map(({ name, subject = '', keepsModel, train, adapt, test }) => ({
        name,
        subject,
        keepsModel,
        train: outline(train),
        adapt: outline(adapt),
        test: outline(test),
      })),
      foldCount: folds.length,
      replication: spec.replication,
      caution: cautionOf(spec) ?? '',
    };
  }
}

function outline(units: readonly Unit[]): PartPreview {
  const all = (key: keyof Unit): string[] => distinct(units.map((unit) => unit[key]));
  return {
    segments: units.length,
    recordings: all('recording').length,
    subjects: all('subject'),
    sessions: all('session'),
    repetitions: all('repetition'),
    labels: all('label'),
    datasets: all('dataset'),
  };
}
