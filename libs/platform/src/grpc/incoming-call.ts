import { on, once } from 'node:events';
import type { sendUnaryData, ServerDuplexStream, ServerUnaryCall } from '@grpc/grpc-js';
import type { Rpc } from '@sinew/contracts';
import { SinewError } from '@sinew/core';
import { isObservable, lastValueFrom } from 'rxjs';
import { type Caller, Refusal } from '../access/guard.js';
import { statusOf } from '../grpc-client/wire.js';
import type { Infrastructure } from '../infrastructure.js';
import { log, publicError } from '../log.js';
import { HEADERS } from '../telemetry/request-context.js';
import { CallRecord } from './call-record.js';
import { checkRequest } from './check-request.js';
import type { Call } from './implements.js';

/** How often an open stream's token and shares are checked again, so that revoking one ends the stream. */
const RECHECK_MS = 3000;
const UNSHARED = new SinewError('not-found', 'What this call reads is no longer shared with the site.');
const CANCELLED = new SinewError('cancelled', 'The caller went away.');

export type Handler = (request: unknown, call: Call) => Promise<unknown>;
export type ServerCall = ServerUnaryCall<unknown, unknown> & ServerDuplexStream<unknown, unknown>;
export type Checks = Pick<Infrastructure, 'guard' | 'audit' | 'rateLimits' | 'shares'>;

export interface Method {
  readonly rpc: Rpc;
  readonly handler: Handler;
  readonly checks: Checks;
}

export function headerOf(call: ServerCall, name: string): string | undefined {
  return call.metadata.get(name).at(0)?.toString();
}

/** One call under way, with a method for each step that `serve-call.ts` takes it through. */
export class IncomingCall {
  /** Known once it is authenticated. */
  caller?: Caller;

  private record?: CallRecord;
  private readonly ended = new AbortController();

  constructor(
    private readonly method: Method,
    /** The site that owns each thing that the call has used. */
    private readonly uses: ReadonlyMap<string, string>,
    private readonly call: ServerCall,
    private readonly respond?: sendUnaryData<unknown>,
  ) {
    call.once('cancelled', () => this.ended.abort(CANCELLED));
  }

  recheckAccessWhileOpen(): Disposable | undefined {
    const { requestStream, responseStream } = this.method.rpc.definition;
    if (!requestStream && !responseStream) return undefined;
    const recheck = async (): Promise<void> => {
      const { siteId } = await this.admit();
      if (!(await this.method.checks.shares.allowsAll(siteId, this.record?.borrowed ?? []))) throw UNSHARED;
    };
    const endIfRefused = (error: unknown): void => {
      if (error instanceof SinewError) this.endWith(error);
    };
    return setInterval(() => void recheck().catch(endIfRefused), RECHECK_MS);
  }

  async authenticate(): Promise<Caller> {
    this.caller = await this.admit();
    return this.caller;
  }

  limitRate(caller: Caller): void {
    const { rpc, checks } = this.method;
    // A busy site must keep its devices moving, and its operator able to raise the limit.
    const isExempt = (rpc.definition.requestStream && rpc.definition.responseStream) || rpc.access === 'operator';
    if (!isExempt && !this.isFromService(caller)) checks.rateLimits.take(caller);
  }

  /** The first request of a stream is validated when it arrives. */
  validateRequest(): void {
    const { rpc } = this.method;
    if (!rpc.definition.requestStream) checkRequest(rpc.request, this.call.request);
  }

  async beginAudit(caller: Caller): Promise<CallRecord> {
    const { rpc, checks } = this.method;
    this.record = new CallRecord(checks.audit, rpc, caller, this.isFromService(caller), this.uses);
    if (!rpc.definition.requestStream) this.record.request = this.call.request;
    await this.record.begin();
    return this.record;
  }

  async runHandler(caller: Caller, record: CallRecord): Promise<unknown> {
    const { rpc, handler } = this.method;
    const request = rpc.definition.requestStream ? this.requests(record) : this.call.request;
    const returned = await handler(request, { ...caller, signal: this.ended.signal });
    // Nest hands back a handler's error as an observable.
    return isObservable(returned) ? lastValueFrom(returned) : returned;
  }

  /** Nothing is sent before the audit log has the call. */
  async sendResponse(response: unknown, record: CallRecord): Promise<void> {
    const { signal } = this.ended;
    if (!this.method.rpc.definition.responseStream) {
      await record.settle('ok', response);
      if (!signal.aborted) this.respond?.(null, response);
      return;
    }
    signal.throwIfAborted();
    for await (const message of response as AsyncIterable<unknown>) {
      if (!record.isSettled) await record.settle('ok');
      signal.throwIfAborted();
      if (!this.call.write(message)) await once(this.call, 'drain', { signal });
    }
    await record.settle('ok');
    this.call.end();
  }

  /** Records the failure, tells the caller, and gives its kind. */
  async fail(error: unknown): Promise<string> {
    const { rpc, checks } = this.method;
    const { signal } = this.ended;
    const failure = signal.aborted ? (signal.reason as SinewError) : publicError(error, rpc.definition.name);
    if (error instanceof Refusal) await checks.audit.recordRefusal(error, rpc);
    await this.record
      ?.settle(failure.kind)
      .catch((cause: unknown) => log.warn({ err: cause }, 'A failure was not recorded'));
    this.endWith(failure);
    return failure.kind;
  }

  private admit(): Promise<Caller> {
    return this.method.checks.guard.admit(headerOf(this.call, 'authorization'), this.method.rpc.access);
  }

  /** Whether a job makes the call, or a service on the way to answering another. */
  private isFromService({ tokenId }: Caller): boolean {
    return !tokenId || this.method.checks.guard.isPeerKey(headerOf(this.call, HEADERS.peerKey));
  }

  private endWith(failure: SinewError): void {
    if (this.ended.signal.aborted) return;
    if (this.respond) this.respond(statusOf(failure));
    else this.call.emit('error', statusOf(failure));
    this.ended.abort(failure);
  }

  private async *requests(record: CallRecord): AsyncGenerator {
    const { signal } = this.ended;
    let isFirst = true;
    // The call's own iterator would destroy it on an error, before that error has been sent as its status.
    for await (const [request] of on(this.call, 'data', { close: ['end', 'close'], highWaterMark: 16 })) {
      signal.throwIfAborted();
      if (isFirst) {
        checkRequest(this.method.rpc.request, request);
        record.request = request;
      }
      isFirst = false;
      yield request;
    }
    signal.throwIfAborted();
  }
}
