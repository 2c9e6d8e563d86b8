import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import type { CalibratedModel, Calibration, Model, Run, StreamStart } from '@sinew/contracts';
import { type ErrorKind, SinewError } from '@sinew/core';
import { type Call, Peers, Workers } from '@sinew/platform';
import { acquisitionOf } from '../streams/start.js';
import { packRecording } from './pack-recording.task.js';
import { type Plan, REST } from './plan.js';
import type { Take } from './recorder.js';

const UPLOAD_BYTES = 1 << 20;
const ALIAS = 'live';

type Report = (news: Partial<Calibration>) => Promise<void>;

/** Takes a recording to a model, by the calls that a user would make. */
@Injectable()
export class Trainer {
  constructor(
    private readonly peers: Peers,
    private readonly workers: Workers,
  ) {}

  /** Gives the data set's id. */
  async keep({ name, subject, axes }: Plan, start: StreamStart, takes: readonly Take[], call: Call): Promise<string> {
    const api = this.peers.as(call);
    const recorded = {
      name,
      subject,
      restLabel: REST,
      synthetic: start.synthetic,
      acquisition: acquisitionOf(start),
      takes,
      axes,
    };
    const zip = await this.workers.run(packRecording, recorded, call.signal);
    const pieces = Array.from({ length: Math.ceil(zip.length / UPLOAD_BYTES) }, (_, piece) => ({
      fileName: 'calibration.zip',
      data: zip.subarray(piece * UPLOAD_BYTES, (piece + 1) * UPLOAD_BYTES),
    }));
    const upload = await api.createUpload(Readable.from(pieces));
    const { id } = await api.startImport({ uploadId: upload.id });
    return (await succeeded(api.watchImport({ id }))).datasetId;
  }

  /** Trains each run of the plan. The best comes first, and `scores` are its. */
  async train(
    { name, spec, tryOutOnly }: Plan,
    dataset: string,
    call: Call,
    report: Report,
  ): Promise<Pick<Calibration, 'candidates' | 'scores'>> {
    const api = this.peers.as(call);
    const { runIds } = await api.createExperiment({ dataset, name, spec });
    await report({ runId: runIds[0] });
    const trained = [];
    try {
      for (const [index, runId] of runIds.entries()) {
        const run = await succeeded(api.watchRun({ id: runId }));
        const [model] = (await api.listModels({ runId })).models;
        const accuracy = run.scores?.accuracy ?? 0;
        const score = run.scores?.metrics[run.metrics[0].name] ?? 0;
        const candidate = {
          name: run.name,
          runId,
          model: referenceOf(model),
          accuracy,
          score,
          warnings: model.warnings,
          tryOutOnly: tryOutOnly[index],
        };
        trained.push({ candidate, scores: run.scores });
      }
    } catch (error) {
      // The call's own signal may have been aborted.
      await Promise.allSettled(runIds.map((id) => this.peers.as({ token: call.token }).cancelRun({ id })));
      throw error;
    }
    trained.sort((a, b) => b.candidate.score - a.candidate.score);
    return { candidates: trained.map(({ candidate }) => candidate), scores: trained[0].scores };
  }

  /** Tries the model as it will be used, before anything is pointed at it. */
  async requireRunnable({ model, tryOutOnly }: CalibratedModel, call: Call): Promise<void> {
    await this.peers.as(call).checkModel({ model, streams: !tryOutOnly });
  }

  /** Gives the reference by which a device follows the model. */
  async promote(model: string, call: Call): Promise<string> {
    const { name } = await this.peers.as(call).setAlias({ model, alias: ALIAS });
    return `${name}@${ALIAS}`;
  }
}

export const referenceOf = ({ name, version }: Model): string => `${name}@${version}`;

async function succeeded<Job extends Pick<Run, 'state' | 'error' | 'errorKind'>>(
  events: AsyncIterable<Job>,
): Promise<Job> {
  const last = (await Array.fromAsync(events)).at(-1);
  if (last?.state === 'succeeded') return last;
  throw last?.state === 'failed'
    ? new SinewError(last.errorKind as ErrorKind, last.error)
    : new SinewError('cancelled', 'It was cancelled.');
}
