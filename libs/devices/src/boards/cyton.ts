// An OpenBCI Cyton packet: 0xA0, a counter, eight signed big-endian values of 24 bits, six other bytes, and 0xC0 to 0xCF.
// With a Daisy module, an odd packet holds the board's inputs and the even one after it the Daisy's.
import { InputError } from '@sinew/core/browser';
import { packetDecoder, type PacketFormat } from './packets.js';
import type { Board, BoardOptions, Decoder, Reading } from './protocol.js';

const SIZE = 33;
const PACKETS_A_SECOND = 250;
const BOARD_INPUTS = 8;
/** How a command names each input. */
const INPUT_NAMES = '12345678QWERTYUI';
/** The ADS1299's reference of 4.5 V, at a gain of 24. */
const FULL_SCALE_UV = 4.5e6 / 24;
const MICROVOLTS_A_COUNT = FULL_SCALE_UV / (2 ** 23 - 1);
/**
 * A digit each for: power down, gain (6 is 24), input type, in the bias, on SRB2, on SRB1. The firmware's default puts
 * every input on SRB2, the common reference of EEG, which joins one electrode of every bipolar pair.
 */
const BIPOLAR = '060100';
/** An open input would feed its noise to the bias electrode. */
const UNUSED = '160000';
const NO_DAISY = 'no daisy to attach';

const PACKETS: Omit<PacketFormat, 'valuesOf'> = {
  size: SIZE,
  modulus: 256,
  packetsToTrust: 2,
  isValid: (packet) => packet[0] === 0xa0 && packet[SIZE - 1] >> 4 === 0xc,
  counterOf: (packet) => packet[1],
};

export function cyton({ channels = BOARD_INPUTS, keepSettings, ...options }: BoardOptions): Board {
  const inputs = options.inputs ?? Array.from({ length: channels }, (_, index) => index + 1);
  if (inputs.some((input) => input > INPUT_NAMES.length))
    throw new InputError('--inputs', 'a Cyton has the inputs 1 to 8, and its Daisy module 9 to 16.');
  const hasDaisy = inputs.some((input) => input > BOARD_INPUTS);
  const sampleRateHz = hasDaisy ? PACKETS_A_SECOND / 2 : PACKETS_A_SECOND;
  if ((options.sampleRateHz ?? sampleRateHz) !== sampleRateHz)
    throw new InputError('--sample-rate-hz', "a Cyton's dongle gives 250 Hz, or 125 Hz with the Daisy's inputs.");
  const settings = Array.from(
    INPUT_NAMES.slice(0, hasDaisy ? undefined : BOARD_INPUTS),
    (name, at) => `x${name}${inputs.includes(at + 1) ? BIPOLAR : UNUSED}X`,
  );
  return {
    channels: inputs.length,
    sampleRateHz,
    unit: 'uV',
    signal: 'raw',
    fullScale: FULL_SCALE_UV,
    // A Daisy that is fitted takes every other packet until `c` turns it off.
    begin: ['s', hasDaisy ? 'C' : 'c', ...(keepSettings ? [] : settings), 'b'].map(bytesOf),
    end: [bytesOf('s')],
    decoder: () =>
      hasDaisy
        ? daisyDecoder(inputs)
        : packetDecoder({ ...PACKETS, valuesOf: (packet) => inputs.map((input) => microvoltsOf(packet, input)) }),
  };
}

function daisyDecoder(inputs: readonly number[]): Decoder {
  // Each packet is handed on as its bytes, since its counter says whose inputs it holds.
  const decode = packetDecoder({ ...PACKETS, valuesOf: (packet) => [...packet] });
  const text = new TextDecoder('latin1');
  let reply = '';
  let isMissing = false;
  let odd: readonly number[] | undefined;
  let lostPackets = 0;
  const join = (packet: Reading): Reading[] => {
    if ('lost' in packet) {
      lostPackets += packet.lost + (odd ? 1 : 0);
      odd = undefined;
      return [];
    }
    if (isMissing) return [{ lost: 1, why: 'the Cyton finds no Daisy module. Fit it, or read the inputs 1 to 8' }];
    const first = odd;
    odd = packet[1] % 2 === 1 ? packet : undefined;
    if (!first) return [];
    const sample = inputs.map((input) =>
      input > BOARD_INPUTS ? microvoltsOf(packet, input - BOARD_INPUTS) : microvoltsOf(first, input),
    );
    const lost = Math.ceil(lostPackets / 2);
    lostPackets = 0;
    return lost > 0 ? [{ lost, why: 'packets were missing or damaged' }, sample] : [sample];
  };
  return (bytes) => {
    reply = reply.slice(-NO_DAISY.length) + text.decode(bytes);
    isMissing ||= reply.includes(NO_DAISY);
    return decode(bytes).flatMap(join);
  };
}

function microvoltsOf(packet: ArrayLike<number>, input: number): number {
  const at = 3 * input - 1;
  return (((packet[at] << 24) | (packet[at + 1] << 16) | (packet[at + 2] << 8)) >> 8) * MICROVOLTS_A_COUNT;
}

function bytesOf(command: string): Uint8Array {
  return new TextEncoder().encode(command);
}
