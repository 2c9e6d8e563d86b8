import type { sendUnaryData } from '@grpc/grpc-js';
import { beginWork } from '../telemetry/observe.js';
import { HEADERS, withinRequest } from '../telemetry/request-context.js';
import { headerOf, IncomingCall, type Method, type ServerCall } from './incoming-call.js';

/** Serves one call of any shape under its request id, and tells the metrics, the traces and the log how it ended. */
export async function serveCall(method: Method, call: ServerCall, respond?: sendUnaryData<unknown>): Promise<void> {
  const { rpc, checks } = method;
  const requestId = headerOf(call, HEADERS.requestId);
  const traceparent = headerOf(call, HEADERS.traceparent);
  // Such as the polls by which streams follow their models, which no request is behind.
  const isRoutine =
    rpc.access === 'public' || (!requestId && checks.guard.isDelegated(headerOf(call, 'authorization')));
  const work = beginWork('call', rpc.name, { requestId, traceparent }, isRoutine);
  const context = { ...work.context, peerKey: checks.guard.peerKey, uses: new Map<string, string>() };
  const incoming = new IncomingCall(method, context.uses, call, respond);
  const outcome = await withinRequest(context, () => answer(incoming));
  work.end(outcome, { service: rpc.app, siteId: incoming.caller?.siteId, tokenId: incoming.caller?.tokenId });
}

/** The steps of every call, in their order. Gives `ok`, or the kind of the failure. */
async function answer(call: IncomingCall): Promise<string> {
  using _recheck = call.recheckAccessWhileOpen();
  try {
    const caller = await call.authenticate();
    call.limitRate(caller);
    call.validateRequest();
    const record = await call.beginAudit(caller);
    const response = await call.runHandler(caller, record);
    await call.sendResponse(response, record);
    return 'ok';
  } catch (error) {
    return await call.fail(error);
  }
}
