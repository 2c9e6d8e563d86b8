import { InputError } from '@sinew/core/browser';
import { interleave, type Signal } from '@sinew/signal/browser';

/** A stream's samples, numbered so that a loss shows. */
export interface Frame {
  sequence: number;
  /** Little-endian float32: every channel's first sample, then every channel's second, and so on. */
  samples: Uint8Array;
}

export const MAX_FRAME_BYTES = 1 << 20;
/** How far a stream's frames may run ahead of their answers. */
export const MAX_UNANSWERED_FRAMES = 128;
const SEQUENCE_BYTES = 8;

/** The `samples` of a Frame. */
export function encodeFrame(signal: Signal): Uint8Array {
  return new Uint8Array(interleave(signal).buffer);
}

/** Refuses `samples` that are not whole, finite samples of `channels`, and gives how many each channel has. */
export function checkFrame(samples: Uint8Array, channels: number, place: string): number {
  const { length } = samples;
  if (length > MAX_FRAME_BYTES)
    throw new InputError(place, `${length} bytes, where at most ${MAX_FRAME_BYTES} are taken. Send shorter frames.`);
  if (length === 0 || length % (4 * channels) !== 0)
    throw new InputError(place, `${length} bytes is not one or more whole samples of ${channels} float32 channels.`);
  // A float32 is NaN or infinite where its exponent is all ones (IEEE 754). Reading that needs no aligned copy.
  for (let at = 0; at < length; at += 4) {
    if ((samples[at + 3] & 0x7f) !== 0x7f || samples[at + 2] < 0x80) continue;
    const [sample, channel] = [Math.floor(at / 4 / channels) + 1, ((at / 4) % channels) + 1];
    throw new InputError(
      place,
      `sample ${sample} of channel ${channel} is not a finite number. To mark a loss, skip a sequence number.`,
    );
  }
  return length / (4 * channels);
}

/** The signal in `samples` that `checkFrame` has passed. */
export function decodeFrame(samples: Uint8Array, channels: number): Signal {
  // The bytes arrive at any offset of a larger buffer, and a Float32Array would need them aligned.
  const view = viewOf(samples);
  const length = samples.length / 4 / channels;
  const planes = new Float32Array(length * channels);
  return Array.from({ length: channels }, (_, c) => {
    for (let i = 0; i < length; i++) planes[c * length + i] = view.getFloat32(4 * (i * channels + c), true);
    return planes.subarray(c * length, (c + 1) * length);
  });
}

/** A frame as WebSocket and MQTT carry it. */
export function packFrame({ sequence = 0, samples = new Uint8Array() }: Partial<Frame>): Uint8Array<ArrayBuffer> {
  const packet = new Uint8Array(SEQUENCE_BYTES + samples.length);
  viewOf(packet).setBigUint64(0, BigInt(sequence), true);
  packet.set(samples, SEQUENCE_BYTES);
  return packet;
}

export function unpackFrame(packet: Uint8Array): Frame {
  if (packet.length < SEQUENCE_BYTES)
    throw new InputError(
      'frame',
      `${packet.length} bytes is too short for its ${SEQUENCE_BYTES}-byte sequence number.`,
    );
  const sequence = Number(viewOf(packet).getBigUint64(0, true));
  if (!Number.isSafeInteger(sequence))
    throw new InputError('frame', 'its sequence number is above 2^53. The first 8 bytes are a little-endian uint64.');
  return { sequence, samples: packet.subarray(SEQUENCE_BYTES) };
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
