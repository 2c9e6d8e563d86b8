import { Injectable } from '@nestjs/common';
import type { ExportModelRequest, FileChunk, Model as ModelMessage, UploadModelRequest } from '@sinew/contracts';
import { check, InputError, nameSchema, sha256 } from '@sinew/core';
import { Model } from '@sinew/pipeline';
import { type Call, type Caller, Database, download, keys, lock, ObjectStore, Quotas, Workers } from '@sinew/platform';
import { addVersion } from './add-version.js';
import { zipModelAsC } from './export.task.js';
import { factsOf } from './model-facts.js';
import { ModelsService } from './models.service.js';

const MAX_MODEL_MIB = 256;
const CHUNK_BYTES = 1 << 18;

@Injectable()
export class ModelFilesService {
  constructor(
    private readonly database: Database,
    private readonly store: ObjectStore,
    private readonly models: ModelsService,
    private readonly quotas: Quotas,
    private readonly workers: Workers,
  ) {}

  async *download(reference: string, caller: Caller): AsyncGenerator<FileChunk> {
    const { name, version, storageKey } = await this.models.get(reference, caller);
    yield* download(await this.store.stream(storageKey), `${name}-v${version}.sinew`);
  }

  async *export({ model, format }: ExportModelRequest, call: Call): AsyncGenerator<FileChunk> {
    if (format && format !== 'c') throw new InputError('format', `"${format}" is not known. Use c.`);
    const { name, version, storageKey } = await this.models.get(model, call);
    const zip = await this.workers.run(zipModelAsC, { storageKey, place: `${name}@${version}` }, call.signal);
    const chunks = Array.from({ length: Math.ceil(zip.length / CHUNK_BYTES) }, (_, at) =>
      zip.subarray(at * CHUNK_BYTES, (at + 1) * CHUNK_BYTES),
    );
    yield* download(chunks, `${name}-v${version}-c.zip`, 'application/zip');
  }

  async upload(requests: AsyncIterable<UploadModelRequest>, caller: Caller): Promise<ModelMessage> {
    const { siteId } = caller;
    const { name, file } = await gather(requests);
    const facts = factsOf(await Model.fromBytes(file, name), file, keys.uploadedModel(siteId, sha256(file)));
    const row = await this.database.$transaction(async (transaction) => {
      await lock(transaction, `models/${siteId}`);
      const same = await transaction.modelVersion.findFirst({
        where: { siteId, name, sha256: facts.sha256, deletedAt: null },
      });
      if (same) return same;
      await this.quotas.requireRoom(siteId, file.length, 'The model', transaction);
      await this.store.put(facts.storageKey, file);
      return addVersion(transaction, { ...facts, siteId, name });
    });
    return this.models.get(row.id, caller);
  }
}

async function gather(requests: AsyncIterable<UploadModelRequest>): Promise<{ name: string; file: Buffer }> {
  const chunks: Uint8Array[] = [];
  let [name, size] = ['', 0];
  for await (const request of requests) {
    name ||= request.name;
    size += request.data.length;
    if (size > MAX_MODEL_MIB << 20) throw new InputError(name, `a model file may be at most ${MAX_MODEL_MIB} MiB.`);
    chunks.push(request.data);
  }
  return { name: check(nameSchema, name, 'name'), file: Buffer.concat(chunks) };
}
