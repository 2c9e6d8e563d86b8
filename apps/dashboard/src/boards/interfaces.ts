// The parts of Web Serial and Web Bluetooth that are used. TypeScript's DOM types have neither.

export interface SerialPort {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  open(options: { baudRate: number; bufferSize: number }): Promise<void>;
  close(): Promise<void>;
  getInfo(): { usbVendorId?: number; usbProductId?: number };
}

export interface Characteristic extends EventTarget {
  readonly value?: DataView;
  startNotifications(): Promise<unknown>;
  writeValue(bytes: Uint8Array): Promise<void>;
}

export interface BluetoothDevice extends EventTarget {
  readonly gatt: {
    connect(): Promise<unknown>;
    disconnect(): void;
    getPrimaryService(uuid: string): Promise<{ getCharacteristic(uuid: string): Promise<Characteristic> }>;
  };
}

interface Interfaces {
  readonly serial: { requestPort(): Promise<SerialPort>; getPorts(): Promise<SerialPort[]> };
  readonly bluetooth: {
    requestDevice(options: { filters: { services: string[] }[]; optionalServices: string[] }): Promise<BluetoothDevice>;
  };
}

/** Why this page cannot use an interface, and what to use instead. Nothing where it can. */
export function adviceFor(name: keyof Interfaces): string | undefined {
  if (name in navigator) return undefined;
  if (!isSecureContext)
    return 'A browser opens boards only for a page on https or on localhost. Open the dashboard at such an address, or run sinew bridge for a serial board.';
  return name === 'serial'
    ? 'This browser has no Web Serial. Use Chrome or Edge on a computer, or run sinew bridge.'
    : 'This browser has no Web Bluetooth. Use Chrome or Edge; on Linux, turn on "Experimental Web Platform features" at chrome://flags.';
}

export function browserInterface<Name extends keyof Interfaces>(name: Name): Interfaces[Name] {
  const advice = adviceFor(name);
  if (advice) throw new Error(advice);
  return (navigator as unknown as Interfaces)[name];
}

/** What the user picks in the browser's own list. Closing that list is reported as finding nothing. */
export async function chosen<Device>(asking: Promise<Device>, noun: string): Promise<Device> {
  try {
    return await asking;
  } catch (cause) {
    if (!(cause instanceof DOMException) || cause.name !== 'NotFoundError') throw cause;
    throw new Error(`No ${noun} was chosen. If yours was not listed, check that it is on and in reach.`, { cause });
  }
}
