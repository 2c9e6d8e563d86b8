import type { Decoder, Reading } from './protocol.js';

/** Packets of one size, each with one sample of every channel and a counter. */
export interface PacketFormat {
  readonly size: number;
  /** The counter goes back to 0 here. */
  readonly modulus: number;
  /** How many packets in a row, counting up, show where packets begin. A weak check needs more. */
  readonly packetsToTrust: number;
  isValid(packet: Uint8Array): boolean;
  counterOf(packet: Uint8Array): number;
  valuesOf(packet: Uint8Array): number[];
}

export function packetDecoder(format: PacketFormat): Decoder {
  const { size, modulus, packetsToTrust } = format;
  let unread = new Uint8Array(0);
  let last: number | undefined;
  let [isAligned, skipped] = [false, 0];
  const packetAt = (at: number): Uint8Array => unread.subarray(at, at + size);
  const continues = (packet: Uint8Array, counter: number): boolean =>
    format.isValid(packet) && format.counterOf(packet) === counter % modulus;
  const beginsRun = (at: number): boolean => {
    const first = format.counterOf(packetAt(at));
    return Array.from({ length: packetsToTrust }).every((_, n) => continues(packetAt(at + n * size), first + n));
  };

  return (bytes) => {
    const joined = new Uint8Array(unread.length + bytes.length);
    joined.set(unread);
    joined.set(bytes, unread.length);
    unread = joined;
    const readings: Reading[] = [];
    let at = 0;
    while (unread.length - at >= (isAligned ? size : packetsToTrust * size)) {
      const packet = packetAt(at);
      if (isAligned && !continues(packet, (last ?? 0) + 1)) isAligned = false;
      else if (!isAligned && !beginsRun(at)) [at, skipped] = [at + 1, skipped + 1];
      else {
        const counter = format.counterOf(packet);
        const missed = last === undefined ? 0 : (counter - last - 1 + modulus) % modulus;
        // The counter tells the loss only up to whole turns, which the skipped bytes tell.
        const turns = last === undefined ? 0 : Math.max(0, Math.round((skipped / size - missed) / modulus));
        if (missed + turns > 0)
          readings.push({ lost: missed + turns * modulus, why: 'packets were missing or damaged' });
        readings.push(format.valuesOf(packet));
        [at, last, isAligned, skipped] = [at + size, counter, true, 0];
      }
    }
    unread = unread.subarray(at);
    return readings;
  };
}
