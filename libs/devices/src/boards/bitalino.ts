// A BITalino frame is one little-endian number. From its highest bit: a counter of 4 bits, a check of 4,
// 4 digital ports, then 10 bits for each of the first four inputs and 6 for a fifth and sixth.
import { InputError } from '@sinew/core/browser';
import { packetDecoder } from './packets.js';
import type { Board, BoardOptions } from './protocol.js';

const RATES_HZ = [1, 10, 100, 1000];
const HEADER_BITS = 12;
/** The EMG sensor's range: 3.3 V over a gain of 1009. */
const RANGE_MV = 3300 / 1009;
const STOP = 0;

export function bitalino({ channels = 1, sampleRateHz = 1000, ...options }: BoardOptions): Board {
  const inputs = options.inputs ?? Array.from({ length: channels }, (_, index) => index + 1);
  if (!RATES_HZ.includes(sampleRateHz))
    throw new InputError('--sample-rate-hz', `a BITalino runs at ${RATES_HZ.join(', ')} Hz.`);
  if (!inputs.every((input, at) => input <= 6 && input > (inputs[at - 1] ?? 0)))
    throw new InputError('--inputs', 'a BITalino has the inputs 1 to 6. List them in rising order.');
  const widths = inputs.map((_, position) => (position < 4 ? 10 : 6));
  const size = Math.ceil(widths.reduce((bits, width) => bits + width, HEADER_BITS) / 8);
  const setRate = (RATES_HZ.indexOf(sampleRateHz) << 6) | 0b11;
  const start = inputs.reduce((command, input) => command | (1 << (input + 1)), 0b01);
  return {
    channels: inputs.length,
    sampleRateHz,
    unit: 'mV',
    signal: 'raw',
    fullScale: RANGE_MV / 2,
    begin: [STOP, setRate, start].map((command) => Uint8Array.of(command)),
    end: [Uint8Array.of(STOP)],
    decoder: () =>
      packetDecoder({
        size,
        modulus: 16,
        packetsToTrust: 3,
        isValid: (frame) => checkOf(frame) === (frame[size - 1] & 0x0f),
        counterOf: (frame) => frame[size - 1] >> 4,
        valuesOf(frame) {
          let bit = 8 * size - HEADER_BITS;
          return widths.map((width) => {
            bit -= width;
            const level = ((frame[bit >> 3] | (frame[(bit >> 3) + 1] << 8)) >> (bit & 7)) & (2 ** width - 1);
            return (level / 2 ** width - 0.5) * RANGE_MV;
          });
        },
      }),
  };
}

/** The remainder by x⁴ + x + 1 of the frame's bytes in order, with the check's own bits as zeros. */
function checkOf(frame: Uint8Array): number {
  return frame.reduce((remainder, byte, at) => {
    let dividend = (remainder << 8) | (at === frame.length - 1 ? byte & 0xf0 : byte);
    for (let shift = 7; shift >= 0; shift--) if (dividend & (0b10000 << shift)) dividend ^= 0b10011 << shift;
    return dividend;
  }, 0);
}
