import { createHash } from 'node:crypto';
import http from 'node:http';
import https from 'node:https';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { codeOf, messageOf, SinewError } from '@sinew/core';
import { Client } from 'minio';
import {
  checkedKey,
  MissingObjectError,
  type ObjectContent,
  ObjectStore,
  storeIsFull,
  type StoreSettings,
} from './object-store.js';

const PART_BYTES = 8 << 20;
/** A server that says nothing for this long is taken for gone, though its connection stands. */
const SILENT_MS = 60_000;
const MISSING = ['NoSuchKey', 'NotFound'];
const FULL = ['XMinioStorageFull', 'XMinioAdminBucketQuotaExceeded', 'QuotaExceeded', 'InsufficientCapacity'];
const REFUSED = ['AccessDenied', 'InvalidAccessKeyId', 'SignatureDoesNotMatch'];
const UNKNOWN_REGION = ['InvalidLocationConstraint', 'InvalidRegion'];
/** The client gives the statuses that ask for patience, such as 503 SlowDown, in this message alone. */
const BUSY = /Retryable (HTTP status: \d+)/;
/** The waits double from this, and come to between 3 and 6 seconds in all. */
const FIRST_WAIT_MS = 100;
const MAX_WAITS = 6;

const hasCode = (error: unknown, codes: readonly string[]): boolean => codes.includes(String(codeOf(error)));

export class S3Store extends ObjectStore {
  private readonly client: Client;
  private readonly bucket: string;
  private readonly region: string;

  constructor({ endpoint, bucket, region, accessKey, secretKey }: Extract<StoreSettings, { type: 's3' }>) {
    super();
    const { hostname, port, protocol } = new URL(endpoint);
    const useSSL = protocol === 'https:';
    this.client = new Client({
      endPoint: hostname,
      port: port ? Number(port) : undefined,
      useSSL,
      region,
      accessKey,
      secretKey,
      transport: impatient(useSSL ? https : http),
      // Its own retries print to the console, among the JSON logs.
      retryOptions: { disableRetry: true },
    });
    this.bucket = bucket;
    this.region = region;
  }

  async prepare(): Promise<void> {
    const exists = (): Promise<boolean> => ask(() => this.client.bucketExists(this.bucket));
    if (await exists()) return;
    await ask(() => this.makeBucket()).catch(async (error: unknown) => {
      // Replicas that start together all try.
      if (!(await exists())) throw error;
    });
  }

  /**
   * The client's own streaming would share one multipart upload among rival writers of a key, and never hears that its
   * source has failed. So parts are sent from here.
   */
  async put(key: string, content: ObjectContent): Promise<void> {
    const { client, bucket } = this;
    checkedKey(key);
    let uploadId: string | undefined;
    const sent: { part: number; etag?: string }[] = [];
    try {
      for await (const { bytes, isLast } of partsOf(ArrayBuffer.isView(content) ? [content] : content)) {
        if (isLast && !uploadId) {
          await this.send(key, bytes);
          return;
        }
        uploadId ??= await ask(() => client.initiateNewMultipartUpload(bucket, key, {}));
        const part = sent.length + 1;
        const query = `partNumber=${part}&uploadId=${encodeURIComponent(uploadId)}`;
        sent.push({ part, etag: await this.send(key, bytes, query) });
      }
      await ask(() => client.completeMultipartUpload(bucket, key, uploadId ?? '', sent));
    } catch (error) {
      if (uploadId) await client.abortMultipartUpload(bucket, key, uploadId).catch(() => undefined);
      throw error;
    }
  }

  async stream(key: string): Promise<Readable> {
    checkedKey(key);
    const response = await unlessMissing(ask(() => this.client.getObject(this.bucket, key)));
    if (!response) throw new MissingObjectError(key);
    async function* bytes(source: Readable): AsyncGenerator<Buffer> {
      try {
        yield* source;
      } catch (cause) {
        throw explained(cause);
      }
    }
    return Readable.from(bytes(response), { objectMode: false }).once('close', () => response.destroy());
  }

  async sizeOf(key: string): Promise<number | undefined> {
    checkedKey(key);
    return (await unlessMissing(ask(() => this.client.statObject(this.bucket, key))))?.size;
  }

  list(prefix: string): Promise<string[]> {
    const folder = `${checkedKey(prefix)}/`;
    const items = (): AsyncIterable<{ name: string }> => this.client.listObjectsV2(this.bucket, folder, true);
    return ask(() => Array.fromAsync(items(), ({ name }) => name));
  }

  async remove(key: string): Promise<void> {
    const keys = [key, ...(await this.list(key))];
    // The request succeeds even where some objects stay, and names those in its answer.
    const failures = await ask(() => this.client.removeObjects(this.bucket, keys));
    const kept = (failures as { Code?: string }[]).find(({ Code = '' }) => !MISSING.includes(Code));
    if (kept) throw explained({ code: kept.Code });
  }

  /** AWS must be told the region. A server with regions of its own naming, such as Ceph, refuses one that it does not know. */
  private makeBucket(): Promise<void> {
    return this.client.makeBucket(this.bucket, this.region).catch((error: unknown) => {
      if (!hasCode(error, UNKNOWN_REGION)) throw error;
      return this.client.makeBucket(this.bucket);
    });
  }

  /** Gives the ETag. The server checks the bytes against their digest. */
  private async send(key: string, bytes: Buffer, query?: string): Promise<string | undefined> {
    const headers = { 'Content-MD5': createHash('md5').update(bytes).digest('base64') };
    const request = { method: 'PUT', bucketName: this.bucket, objectName: key, query, headers };
    return (await ask(() => this.client.makeRequestAsyncOmit(request, bytes))).headers.etag?.replaceAll('"', '');
  }
}

/** Parts of one size but for the last, which is empty only where it is the first too. */
async function* partsOf(
  pieces: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): AsyncGenerator<{ bytes: Buffer; isLast: boolean }> {
  let [held, size]: [Uint8Array[], number] = [[], 0];
  for await (let piece of pieces) {
    while (size + piece.length > PART_BYTES) {
      yield { bytes: Buffer.concat([...held, piece], PART_BYTES), isLast: false };
      [piece, held, size] = [piece.subarray(PART_BYTES - size), [], 0];
    }
    held.push(piece);
    size += piece.length;
  }
  yield { bytes: Buffer.concat(held), isLast: true };
}

/**
 * Backs off from a busy server, by waits that are partly random so that replicas do not return together. Other faults get a
 * second try at once, as a kept connection may have been closed just as it was used again. Every request is safe to repeat.
 */
async function ask<Answer>(request: () => Promise<Answer>): Promise<Answer> {
  for (let failures = 0; ; failures++) {
    try {
      return await request();
    } catch (error) {
      const isBusy = BUSY.test(messageOf(error));
      const isFinal = hasCode(error, [...MISSING, ...FULL, ...REFUSED, 'ETIMEDOUT']);
      if (isFinal || failures >= (isBusy ? MAX_WAITS : 1)) throw explained(error);
      if (isBusy) await setTimeout((FIRST_WAIT_MS * 2 ** failures * (1 + Math.random())) / 2);
    }
  }
}

function unlessMissing<Answer>(answer: Promise<Answer>): Promise<Answer | undefined> {
  return answer.catch((error: unknown) => {
    if (hasCode((error as Error).cause, MISSING)) return undefined;
    throw error;
  });
}

function explained(cause: unknown): SinewError {
  if (hasCode(cause, FULL)) return storeIsFull(cause);
  const code = codeOf(cause) ?? BUSY.exec(messageOf(cause))?.[1];
  const problem = hasCode(cause, REFUSED)
    ? 'refuses access. Check S3_ACCESS_KEY and S3_SECRET_KEY, and their rights to S3_BUCKET.'
    : `is not answering as it should (${typeof code === 'string' ? code : messageOf(cause)}).`;
  return new SinewError('unavailable', `The object store ${problem}`, { cause });
}

function impatient(transport: typeof http | typeof https): Pick<typeof http, 'request'> {
  const request = (
    options: http.RequestOptions,
    onResponse: (response: http.IncomingMessage) => void,
  ): http.ClientRequest => {
    const call = transport.request(options, (response) => {
      onResponse(response);
      // The client leaves a busy server's answer unread, which would hold its connection. Any other it has begun to read by then.
      if (Number(response.statusCode) >= 400) setImmediate(() => response.resume());
    });
    return call.setTimeout(SILENT_MS, () => call.destroy(Object.assign(new Error('No answer'), { code: 'ETIMEDOUT' })));
  };
  return { request: request as typeof http.request };
}
