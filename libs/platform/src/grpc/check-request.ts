import { messageInfoOf } from '@sinew/contracts';
import { InputError } from '@sinew/core';

const LONGEST_TEXT = 1000;
/** The fields that hold a whole file or header, and that no index covers. */
const LONGER_TEXTS: Partial<Record<string, number>> = { manifest: 1_000_000, metadata: 16_384 };

/** Refuses a request that lacks a required field, or holds text that Postgres cannot store or index. */
export function checkRequest(type: string, request: unknown): void {
  for (const { name, required, type: fieldType } of messageInfoOf(type).fields) {
    const value = (request as Record<string, unknown>)[name];
    if (required && (!value || (Array.isArray(value) && value.length === 0))) throw new InputError(name, 'missing.');
    const longest = LONGER_TEXTS[name] ?? LONGEST_TEXT;
    if (typeof value === 'string' && value.length > longest) {
      throw new InputError(name, `is longer than ${longest} characters.`);
    }
    const mayHoldText = value !== undefined && (fieldType === 'string' || fieldType === 'google.protobuf.Struct');
    if (mayHoldText && JSON.stringify(value).includes('\\u0000')) throw new InputError(name, 'holds a NUL character.');
  }
}
