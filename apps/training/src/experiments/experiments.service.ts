import { Injectable } from '@nestjs/common';
import type {
  CreateExperimentRequest,
  Experiment,
  ListExperimentsRequest,
  ListExperimentsResponse,
} from '@sinew/contracts';
import { check, nameSchema } from '@sinew/core';
import { resolveRuns } from '@sinew/pipeline';
import {
  type Call,
  type Caller,
  Database,
  found,
  Jobs,
  Peers,
  readPage,
  type Rows,
  toJson,
  unlessEmpty,
} from '@sinew/platform';
import { PlanJob } from '../runs/plan.job.js';
import { ExperimentData } from './experiment-data.js';
import { newProvenance, provenanceOf } from './provenance.js';
import { RoomForRuns } from './room-for-runs.js';

const ORDER = { sortable: { createdAt: 'time', name: 'text' }, byDefault: '-createdAt' } as const;
const include = { runs: { select: { id: true }, orderBy: { position: 'asc' } } } as const;

@Injectable()
export class ExperimentsService {
  constructor(
    private readonly database: Database,
    private readonly peers: Peers,
    private readonly jobs: Jobs,
    private readonly planJob: PlanJob,
    private readonly data: ExperimentData,
    private readonly room: RoomForRuns,
  ) {}

  async create({ spec = {}, ...request }: CreateExperimentRequest, call: Call, runName?: string): Promise<Experiment> {
    const { siteId } = call;
    const planned = resolveRuns(spec, 'spec');
    const specs = planned.map((run) => run.spec);
    const datasets = await this.data.datasets(this.peers.as(call), [request.dataset, ...request.otherDatasets], specs);
    const [datasetId, ...otherDatasetIds] = datasets.map(({ id }) => id);
    const datasetName = datasets.map((dataset) => dataset.name).join('+');
    // Under SITE/NAME, its models would hide those that the site shares.
    const ownNames = datasets.map(({ name, sharedBy }) => (sharedBy ? name.replaceAll('/', '-') : name));
    const name = check(nameSchema, request.name || ownNames.join('+'), 'name');
    await this.room.require(specs, datasets, call);
    const synthetic = datasets.some((dataset) => dataset.synthetic);
    const create = planned.map((run, position) => ({
      siteId,
      position,
      name: runName ?? run.name,
      preset: run.spec.preset,
      task: run.spec.task,
      replication: run.spec.replication,
      spec: toJson(run.spec),
      provenance: toJson(newProvenance(run.spec, datasets)),
    }));
    return this.database.$transaction(async (transaction) => {
      const data = {
        siteId,
        name,
        datasetId,
        otherDatasetIds,
        datasetName,
        synthetic,
        spec: toJson(spec),
        runs: { create },
      };
      const row = await transaction.experiment.create({ data, include });
      await this.jobs.send(
        this.planJob,
        row.runs.map(({ id }) => ({ siteId, runId: id })),
        transaction,
      );
      return experimentMessage(row);
    });
  }

  /** Its models go under a name of their own, so that a check never replaces the newest version of one in use. */
  async repeat(id: string, call: Call): Promise<Experiment> {
    const where = { id, siteId: call.siteId };
    const run = found(await this.database.run.findFirst({ where, include: { experiment: true } }), 'run', id);
    const [dataset, ...otherDatasets] = provenanceOf(run).datasets.map((set) => set.id);
    const name = `${run.experiment.name.replace(/-rerun$/, '').slice(0, 190)}-rerun`;
    return this.create({ dataset, otherDatasets, name, spec: run.spec as Experiment['spec'] }, call, run.name);
  }

  async list(request: ListExperimentsRequest, { siteId }: Caller): Promise<ListExperimentsResponse> {
    const filter = { siteId, ...spanning(request.datasetId), name: unlessEmpty(request.name) };
    const { rows, nextPageToken } = await readPage(request, ORDER, (page) =>
      this.database.experiment.findMany({ ...page, where: { ...page.where, ...filter }, include }),
    );
    return { experiments: rows.map(experimentMessage), nextPageToken };
  }

  async get(id: string, { siteId }: Caller): Promise<Experiment> {
    return experimentMessage(
      found(await this.database.experiment.findFirst({ where: { id, siteId }, include }), 'experiment', id),
    );
  }
}

/** Experiments that use a data set, or all where none is named. */
export function spanning(datasetId: string): Rows.Prisma.ExperimentWhereInput | undefined {
  return datasetId ? { OR: [{ datasetId }, { otherDatasetIds: { has: datasetId } }] } : undefined;
}

function experimentMessage({
  id,
  otherDatasetIds,
  name,
  datasetId,
  spec,
  runs,
  createdAt,
}: Rows.Experiment & { runs: { id: string }[] }): Experiment {
  const runIds = runs.map((run) => run.id);
  return {
    id,
    name,
    datasetId,
    otherDatasetIds,
    spec: spec as Experiment['spec'],
    runIds,
    createdAt: createdAt.toISOString(),
  };
}
