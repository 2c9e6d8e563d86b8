import { decodeContainer, encodeContainer } from '@sinew/core';
import type { Segment } from '@sinew/signal';

const FORMAT = { kind: 'segmentation', version: 1 };

export function encodeSegmentation(segments: readonly Segment[]): Uint8Array {
  return encodeContainer(FORMAT, { segments });
}

export function decodeSegmentation(bytes: Uint8Array, place: string): Segment[] {
  return (decodeContainer(FORMAT, bytes, place).content as { segments: Segment[] }).segments;
}
