import { type Init, messageSchema, type StreamRequest } from '@sinew/contracts';
import { check, InputError, type SinewError } from '@sinew/core';
import { z } from 'zod';

const MAX_CONTROL_BYTES = 1 << 16;

/** What a device says in JSON over WebSocket and MQTT: a start, with its token, or that it has no more frames. */
export interface Control extends Pick<Init<StreamRequest>, 'start'> {
  readonly token?: string;
  readonly end?: true;
}

let controlSchema: z.ZodType | undefined;

export function readControl(packet: Buffer): Control {
  if (packet.length > MAX_CONTROL_BYTES) throw new InputError('message', `is longer than ${MAX_CONTROL_BYTES} bytes.`);
  let value: unknown;
  try {
    value = JSON.parse(packet.toString());
  } catch {
    throw new InputError('message', 'is not JSON. A stream begins with {"start": {…}}, and its frames are binary.');
  }
  controlSchema ??= z
    .strictObject({
      token: z
        .string()
        .regex(/^[!-~]{1,500}$/, 'holds characters that no token has.')
        .optional(),
      start: messageSchema('sinew.v1.StreamStart').optional(),
      end: z.literal(true).optional(),
    })
    .refine(({ start, end }) => !start !== !end, 'give either start or end.');
  return check(controlSchema, value, 'message') as Control;
}

/** The last message to a device over WebSocket and MQTT. */
export interface ClosingMessage {
  readonly ended: true;
  readonly error?: Pick<SinewError, 'kind' | 'message'>;
}

export function closingMessageOf(error?: SinewError): string {
  return JSON.stringify({
    ended: true,
    error: error && { kind: error.kind, message: error.message },
  } satisfies ClosingMessage);
}
