// Runs in the page, in place of Web Serial and Web Bluetooth. A test plays the hardware through `hardware`.
// What the page writes to each piece of it is kept in the session's storage, which outlasts the page.
{
  const page = globalThis;
  const report = (name, bytes) => {
    const text = String.fromCharCode(...bytes);
    page.sessionStorage.setItem(name, (page.sessionStorage.getItem(name) ?? '') + text);
  };

  class Port {
    readable = null;
    writable = null;

    constructor(name, usbProductId) {
      this.name = name;
      this.getInfo = () => ({ usbVendorId: 0x0403, usbProductId });
    }

    async open() {
      if (ports[this.name] !== this) throw new DOMException('Failed to open serial port.', 'NetworkError');
      if (this.writable) throw new DOMException('The port is already open.', 'InvalidStateError');
      this.readable = new ReadableStream({
        start: (controller) => (this.incoming = controller),
        cancel: () => (this.incoming = undefined),
      });
      this.writable = new WritableStream({ write: (bytes) => report(this.name, bytes) });
    }

    async close() {
      if (this.readable?.locked || this.writable?.locked) throw new TypeError('Cannot cancel a locked stream');
      this.readable = this.writable = null;
    }
  }
  const PRODUCTS = { board: 0x6015, hand: 0x6001 };
  const ports = { board: new Port('board', PRODUCTS.board), hand: new Port('hand', PRODUCTS.hand) };

  const uuidOf = (short) => `d506${short}-a904-deb9-4748-2c7f4a124842`;
  const characteristic = () =>
    Object.assign(new EventTarget(), {
      async startNotifications() {
        this.notifies = true;
      },
      writeValue: async (bytes) => report('myo', bytes),
    });
  const myo = Object.assign(new EventTarget(), { isInReach: true });
  myo.gatt = {
    async connect() {
      if (!myo.isInReach) throw new DOMException('Connection failed.', 'NetworkError');
      const service = (...shorts) => new Map(shorts.map((short) => [uuidOf(short), characteristic()]));
      myo.services = { [uuidOf('0001')]: service('0401'), [uuidOf('0005')]: service('0105', '0205', '0305', '0405') };
    },
    disconnect() {
      myo.services = undefined;
      myo.dispatchEvent(new Event('gattserverdisconnected'));
    },
    async getPrimaryService(uuid) {
      if (!myo.allowed.includes(uuid)) throw new DOMException('Origin is not allowed the service.', 'SecurityError');
      return { getCharacteristic: async (own) => myo.services[uuid].get(own) };
    },
  };

  let dropLink;
  page.WebSocket = class extends page.WebSocket {
    constructor(url) {
      super(url);
      dropLink = this.close.bind(this);
    }
  };

  page.hardware = {
    /** The port that the user picks next. */
    pick: 'board',
    send: (name, text) => ports[name]?.incoming?.enqueue(Uint8Array.from(text, (byte) => byte.charCodeAt(0))),
    unplug(name) {
      const port = ports[name];
      ports[name] = undefined;
      port.readable = port.writable = null;
      port.incoming.error(new DOMException('The device has been lost.', 'NetworkError'));
    },
    plugIn: (name) => void (ports[name] = new Port(name, PRODUCTS[name])),
    notify(short, bytes) {
      const target = myo.services?.[uuidOf('0005')].get(uuidOf(short));
      if (!target?.notifies) return;
      target.value = new DataView(Uint8Array.from(bytes).buffer);
      target.dispatchEvent(new Event('characteristicvaluechanged'));
    },
    reach(isInReach) {
      myo.isInReach = isInReach;
      if (!isInReach) myo.gatt.disconnect();
    },
    dropLink: () => dropLink(),
    hide(isHidden) {
      Object.defineProperty(page.document, 'hidden', { value: isHidden, configurable: true });
      page.document.dispatchEvent(new Event('visibilitychange'));
    },
  };

  const offer = (name, value) => Object.defineProperty(page.navigator, name, { value, configurable: true });
  offer('serial', {
    requestPort: async () => ports[page.hardware.pick],
    getPorts: async () => Object.values(ports).filter(Boolean),
  });
  offer('bluetooth', {
    async requestDevice({ filters, optionalServices }) {
      myo.allowed = [...filters[0].services, ...optionalServices];
      return myo;
    },
  });
}
