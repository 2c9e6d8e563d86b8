import { type ChannelOptions, status, type StatusObject } from '@grpc/grpc-js';
import type { Codec } from '@sinew/contracts';
import type { ErrorKind, SinewError } from '@sinew/core';

const MAX_MESSAGE_BYTES = 64 << 20;
/** A status travels in a header, which proxies limit. */
const LONGEST_DETAILS = 1500;

export const CHANNEL_OPTIONS: ChannelOptions = {
  'grpc.max_receive_message_length': MAX_MESSAGE_BYTES,
  'grpc-node.max_session_memory': 1024,
  'grpc.enable_channelz': 0,
};

const CODES: Record<ErrorKind, status> = {
  invalid: status.INVALID_ARGUMENT,
  unauthenticated: status.UNAUTHENTICATED,
  forbidden: status.PERMISSION_DENIED,
  'not-found': status.NOT_FOUND,
  conflict: status.FAILED_PRECONDITION,
  exhausted: status.RESOURCE_EXHAUSTED,
  cancelled: status.CANCELLED,
  unavailable: status.UNAVAILABLE,
  internal: status.INTERNAL,
};

export function statusOf({ kind, message }: SinewError): Pick<StatusObject, 'code' | 'details'> {
  return { code: CODES[kind], details: message.slice(0, LONGEST_DETAILS).toWellFormed() };
}

export function kindOf(code: status): ErrorKind {
  return (Object.keys(CODES) as ErrorKind[]).find((kind) => CODES[kind] === code) ?? 'internal';
}

export function serialize(codec: Codec, message: unknown): Buffer {
  const bytes = codec.encode(message).finish();
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
