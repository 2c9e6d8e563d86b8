// An OpenBCI Cyton packet: 0xA0, a counter, eight signed big-endian values of 24 bits, six other bytes, and 0xC0 to 0xCF.
import { InputError } from '@sinew/core/browser';
import { packetDecoder } from './packets.js';
import type { Board, BoardOptions } from './protocol.js';

const [SIZE, RATE_HZ, INPUTS] = [33, 250, 8];
/** The ADS1299's reference of 4.5 V, at the default gain of 24. */
const MICROVOLTS_A_COUNT = 4.5e6 / 24 / (2 ** 23 - 1);
const [STOP, DEFAULT_SETTINGS, BEGIN] = new TextEncoder().encode('sdb');

export function cyton({ channels = INPUTS, sampleRateHz = RATE_HZ, ...options }: BoardOptions): Board {
  const inputs = options.inputs ?? Array.from({ length: channels }, (_, index) => index + 1);
  if (sampleRateHz !== RATE_HZ) throw new InputError('--sample-rate-hz', `a Cyton's dongle gives ${RATE_HZ} Hz alone.`);
  if (inputs.some((input) => input > INPUTS))
    throw new InputError('--inputs', `a Cyton has the inputs 1 to ${INPUTS}.`);
  return {
    channels: inputs.length,
    sampleRateHz,
    unit: 'uV',
    signal: 'raw',
    begin: [STOP, DEFAULT_SETTINGS, BEGIN],
    end: [STOP],
    decoder: () =>
      packetDecoder({
        size: SIZE,
        modulus: 256,
        packetsToTrust: 2,
        isValid: (packet) => packet[0] === 0xa0 && packet[SIZE - 1] >> 4 === 0xc,
        counterOf: (packet) => packet[1],
        valuesOf: (packet) => inputs.map((input) => int24At(packet, 3 * input - 1) * MICROVOLTS_A_COUNT),
      }),
  };
}

function int24At(bytes: Uint8Array, at: number): number {
  return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8)) >> 8;
}
