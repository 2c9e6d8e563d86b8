// The Myo armband over Bluetooth Low Energy, as myohw.h in thalmiclabs/myo-bluetooth describes it.
import type { Board, Reading } from './protocol.js';

const CHANNELS = 8;
const SAMPLES_A_NOTIFICATION = 2;
const SET_MODE = 0x01;
const SET_SLEEP_MODE = 0x09;
const NEVER_SLEEP = 1;
const FILTERED_EMG = 0x02;

const uuidOf = (short: string): string => `d506${short}-a904-deb9-4748-2c7f4a124842`;
const command = (code: number, ...payload: number[]): Uint8Array => Uint8Array.of(code, payload.length, ...payload);

interface Myo extends Omit<Board, 'decoder'> {
  readonly controlService: string;
  readonly commandCharacteristic: string;
  readonly emgService: string;
  readonly emgCharacteristics: readonly string[];
}

export const MYO: Myo = {
  channels: CHANNELS,
  sampleRateHz: 200,
  unit: '',
  signal: 'raw',
  layout: 'ring',
  fullScale: 128,
  // The two zeros of a mode turn off the motion data and the armband's own classifier.
  begin: [command(SET_SLEEP_MODE, NEVER_SLEEP), command(SET_MODE, FILTERED_EMG, 0, 0)],
  end: [command(SET_MODE, 0, 0, 0), command(SET_SLEEP_MODE, 0)],
  controlService: uuidOf('0001'),
  commandCharacteristic: uuidOf('0401'),
  emgService: uuidOf('0005'),
  emgCharacteristics: ['0105', '0205', '0305', '0405'].map(uuidOf),
};

/**
 * Reads a notification of the EMG characteristic at `index`. There is no counter, but the four take turns, so a loss
 * shows unless it is of a multiple of four notifications.
 */
export function myoDecoder(): (index: number, bytes: Uint8Array) => Reading[] {
  const turns = MYO.emgCharacteristics.length;
  let last: number | undefined;
  return (index, bytes) => {
    const missed = last === undefined ? 0 : (index - last - 1 + turns) % turns;
    last = index;
    const why = 'notifications were missing or damaged';
    if (bytes.length !== SAMPLES_A_NOTIFICATION * CHANNELS)
      return [{ lost: SAMPLES_A_NOTIFICATION * (missed + 1), why }];
    const values = [...Int8Array.from(bytes)];
    const samples = [values.slice(0, CHANNELS), values.slice(CHANNELS)];
    return missed > 0 ? [{ lost: SAMPLES_A_NOTIFICATION * missed, why }, ...samples] : samples;
  };
}
