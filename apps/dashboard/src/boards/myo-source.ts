import { messageOf } from '@sinew/core/browser';
import { MYO, myoDecoder, sendCommands } from '@sinew/devices/boards';
import { browserInterface, type Characteristic, chosen } from './interfaces.js';
import { ignore, pause, RETRY_MS } from './retry.js';
import type { Source, SourceEvents } from './source.js';

/** Asks the user for the armband, and starts it. It is connected again whenever it comes back in reach. */
export async function openMyoSource(): Promise<Source> {
  const wanted = { filters: [{ services: [MYO.controlService] }], optionalServices: [MYO.emgService] };
  const device = await chosen(browserInterface('bluetooth').requestDevice(wanted), 'armband');
  const closed = new AbortController();
  let listening = new AbortController();
  let events: SourceEvents | undefined;
  let commands: Characteristic | undefined;
  let isConnected = false;

  const send = (all: readonly Uint8Array[]): Promise<void> =>
    sendCommands(all, async (bytes) => commands?.writeValue(bytes));
  const connect = async (): Promise<void> => {
    listening.abort();
    listening = new AbortController();
    await device.gatt.connect();
    const emg = await device.gatt.getPrimaryService(MYO.emgService);
    const decode = myoDecoder();
    // One at a time, as Bluetooth refuses an operation while another is under way.
    for (const [index, uuid] of MYO.emgCharacteristics.entries()) {
      const characteristic = await emg.getCharacteristic(uuid);
      const read = (): void => {
        const { value } = characteristic;
        if (value) events?.read(decode(index, new Uint8Array(value.buffer, value.byteOffset, value.byteLength)));
      };
      characteristic.addEventListener('characteristicvaluechanged', read, { signal: listening.signal });
      await characteristic.startNotifications();
    }
    const control = await device.gatt.getPrimaryService(MYO.controlService);
    commands = await control.getCharacteristic(MYO.commandCharacteristic);
    await send(MYO.begin);
    isConnected = true;
  };
  const reconnect = async (): Promise<void> => {
    isConnected = false;
    events?.away('The armband is out of reach or off. It goes on when it is back.');
    while (!closed.signal.aborted) {
      try {
        await connect();
        break;
      } catch {
        await pause(RETRY_MS);
      }
    }
    if (closed.signal.aborted) device.gatt.disconnect();
  };

  await connect().catch((cause: unknown) => {
    device.gatt.disconnect();
    const cure = 'Move it to wake it, and close any other program that uses it.';
    throw new Error(`The armband cannot be started (${messageOf(cause)}). ${cure}`, { cause });
  });
  device.addEventListener('gattserverdisconnected', () => void (isConnected && reconnect()), { signal: closed.signal });
  return {
    ...MYO,
    title: 'Myo armband',
    start(given) {
      events = given;
    },
    async close() {
      closed.abort();
      listening.abort();
      await send(MYO.end).catch(ignore);
      device.gatt.disconnect();
    },
  };
}
