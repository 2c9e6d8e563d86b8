import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { AppendUploadRequest, BeginUploadRequest, CreateUploadRequest, Upload } from '@sinew/contracts';
import { InputError, sha256, SinewError } from '@sinew/core';
import { LIMITS, sizeText } from '@sinew/formats';
import {
  ACTIVE,
  type Caller,
  Database,
  found,
  isActive,
  keys,
  lock,
  ObjectStore,
  Quotas,
  type Rows,
} from '@sinew/platform';
import { partsOf, peek } from './parts.js';
import { standingImport } from './standing-import.js';

const LIFE_MS = 24 * 3600 * 1000;
const OVER_THE_LIMIT = `is over the limit of ${sizeText(LIMITS.uploadBytes)}. Split the data set.`;

const expiry = (): Date => new Date(Date.now() + LIFE_MS);
const nameOf = (fileName = ''): string => fileName.slice(0, 200) || 'the upload';

/** An upload is a list of objects. A part counts once the row names it, so a broken or rival request leaves no hole. */
@Injectable()
export class UploadsService {
  constructor(
    private readonly database: Database,
    private readonly store: ObjectStore,
    private readonly quotas: Quotas,
  ) {}

  async create(requests: AsyncIterable<CreateUploadRequest>, { siteId }: Caller): Promise<Upload> {
    const [first, all] = await peek(requests);
    const data = { siteId, fileName: nameOf(first?.fileName), sizeBytes: LIMITS.uploadBytes, expiresAt: expiry() };
    const row = await this.database.upload.create({ data });
    try {
      const { receivedBytes } = await this.receive(row, all, OVER_THE_LIMIT);
      if (receivedBytes === 0n) throw new InputError('the upload', 'is empty. Send the bytes of a zip.');
      return uploadMessage(
        await this.database.upload.update({ where: { id: row.id }, data: { sizeBytes: receivedBytes } }),
      );
    } catch (error) {
      await this.remove(siteId, row.id);
      throw error;
    }
  }

  async begin(request: BeginUploadRequest, { siteId }: Caller): Promise<Upload> {
    const { sizeBytes, metadata } = request;
    const fileName = nameOf(request.fileName);
    if (sizeBytes > LIMITS.uploadBytes) throw new InputError(fileName, OVER_THE_LIMIT);
    const fingerprint = request.fingerprint && sha256(request.fingerprint);
    const where = { siteId, fingerprint, sizeBytes, expiresAt: { gt: new Date() } };
    const same = fingerprint ? await this.database.upload.findFirst({ where, orderBy: { createdAt: 'desc' } }) : null;
    // One whose import has ended is about to be removed.
    const started = same && (await standingImport(this.database, siteId, same.id));
    if (same && (!started || isActive(started))) return uploadMessage(same);
    await this.quotas.requireRoom(siteId, sizeBytes, 'The upload');
    return uploadMessage(
      await this.database.upload.create({
        data: { siteId, fileName, sizeBytes, fingerprint, metadata, expiresAt: expiry() },
      }),
    );
  }

  async get(id: string, { siteId }: Caller): Promise<Upload> {
    return uploadMessage(await this.rowOf(siteId, id));
  }

  async append(requests: AsyncIterable<AppendUploadRequest>, { siteId }: Caller): Promise<Upload> {
    const [first, all] = await peek(requests);
    if (!first?.id) throw new InputError('id', 'missing from the first message.');
    const row = await this.rowOf(siteId, first.id);
    if (Number(row.receivedBytes) !== first.offsetBytes) {
      throw new SinewError(
        'conflict',
        `The upload stands at byte ${row.receivedBytes}, not ${first.offsetBytes}. Go on from there.`,
      );
    }
    return uploadMessage(
      await this.receive(row, all, `is longer than the ${row.sizeBytes} bytes that were announced.`),
    );
  }

  async delete(id: string, { siteId }: Caller): Promise<Upload> {
    const row = await this.rowOf(siteId, id);
    if (!(await this.removeIfIdle(row)))
      throw new SinewError('conflict', 'The upload is being imported. Cancel the import instead.');
    return uploadMessage(row);
  }

  async removeExpired(): Promise<void> {
    for (const row of await this.database.upload.findMany({ where: { expiresAt: { lt: new Date() } } }))
      await this.removeIfIdle(row);
  }

  async partKeys(siteId: string, id: string): Promise<string[]> {
    return (await this.rowOf(siteId, id)).parts.map((part) => `${keys.upload(siteId, id)}/${part}`);
  }

  async remove(siteId: string, id: string): Promise<void> {
    await this.store.remove(keys.upload(siteId, id));
    await this.database.upload.deleteMany({ where: { id, siteId } });
  }

  private async removeIfIdle({ id, siteId }: Rows.Upload): Promise<boolean> {
    const isIdle = await this.database.$transaction(async (transaction) => {
      await lock(transaction, `upload/${id}`);
      if ((await transaction.import.count({ where: { uploadId: id, state: ACTIVE } })) > 0) return false;
      // Emptied under the lock, so that no import starts on it. The row goes last, so that no object is forgotten.
      await transaction.upload.updateMany({
        where: { id },
        data: { parts: [], receivedBytes: 0, expiresAt: new Date(0) },
      });
      return true;
    });
    if (isIdle) await this.remove(siteId, id);
    return isIdle;
  }

  private async rowOf(siteId: string, id: string): Promise<Rows.Upload> {
    return found(await this.database.upload.findFirst({ where: { id, siteId } }), 'upload', id);
  }

  private async receive(
    start: Rows.Upload,
    messages: AsyncIterable<{ data: Uint8Array }>,
    tooLong: string,
  ): Promise<Rows.Upload> {
    let row = start;
    for await (const bytes of partsOf(messages)) {
      const { id, siteId, receivedBytes } = row;
      const next = { receivedBytes: receivedBytes + BigInt(bytes.length), expiresAt: expiry() };
      if (next.receivedBytes > row.sizeBytes) throw new InputError(row.fileName, tooLong);
      await this.quotas.requireRoom(siteId, bytes.length, 'The upload');
      const part = randomUUID();
      const key = `${keys.upload(siteId, id)}/${part}`;
      await this.store.put(key, bytes);
      const where = { id, receivedBytes, expiresAt: { gt: new Date(0) } };
      if ((await this.database.upload.updateMany({ where, data: { ...next, parts: { push: part } } })).count === 0) {
        await this.store.remove(key);
        throw new SinewError(
          'conflict',
          'Another request has changed the upload. Ask where it stands, and go on from there.',
        );
      }
      row = { ...row, ...next };
    }
    return row;
  }
}

function uploadMessage({ id, fileName, sizeBytes, receivedBytes, expiresAt, metadata }: Rows.Upload): Upload {
  return {
    id,
    fileName,
    sizeBytes: Number(sizeBytes),
    receivedBytes: Number(receivedBytes),
    expiresAt: expiresAt.toISOString(),
    metadata: metadata ?? '',
  };
}
