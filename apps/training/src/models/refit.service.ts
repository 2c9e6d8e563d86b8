import { Injectable } from '@nestjs/common';
import type { Experiment } from '@sinew/contracts';
import { SinewError } from '@sinew/core';
import { type Call, Peers, requireOwn } from '@sinew/platform';
import { ExperimentsService } from '../experiments/experiments.service.js';
import { RunsService } from '../experiments/runs.service.js';
import { ModelsService } from './models.service.js';

@Injectable()
export class RefitService {
  constructor(
    private readonly peers: Peers,
    private readonly models: ModelsService,
    private readonly runs: RunsService,
    private readonly experiments: ExperimentsService,
  ) {}

  /** Queues a model's run again, on its data sets as they are now, so that it makes the next version of the same name. */
  async refit(reference: string, call: Call): Promise<Experiment> {
    const model = await this.models.get(reference, call);
    requireOwn(model, 'fit it again');
    const { subject, runId } = model;
    const refusal = (problem: string): SinewError =>
      new SinewError('conflict', `${model.name}@${model.version} cannot be fitted again: ${problem}`);
    if (!runId)
      throw refusal('it was uploaded, so its data is not known here. Train a new model, and delete this one.');

    const { spec, provenance, name: runName } = await this.runs.get(runId, call);
    const api = this.peers.as(call);
    const datasets = await Promise.all((provenance?.datasets ?? []).map(({ id }) => api.getDataset({ dataset: id })));
    const hasSubject = datasets.some(({ name, subjects }) =>
      subjects.some((known) => known === subject || `${name}/${known}` === subject),
    );
    if (subject && !hasSubject) throw refusal(`it is the model of subject ${subject}, who was erased. Delete it.`);

    const [dataset, ...otherDatasets] = datasets.map(({ id }) => id);
    const name = subject ? model.name.slice(0, -`-${subject}`.length) : model.name;
    return this.experiments.create({ dataset, otherDatasets, name, spec }, call, runName);
  }
}
