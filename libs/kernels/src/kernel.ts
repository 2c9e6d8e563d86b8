// The one module that touches WebAssembly memory.
import { readFileSync } from 'node:fs';

const PAGE_BYTES = 65_536;
/** The first page is left to the module's own constants and stack. */
const SCRATCH_START = PAGE_BYTES;
/** Room after each block, so that a kernel may load whole vectors at its end. */
const SLACK_BYTES = 64;
/** When the room for kept arrays is full they are all dropped. It doubles if it filled with some dropped before. */
const [MIN_ROOM_BYTES, MAX_ROOM_BYTES] = [8 << 20, 512 << 20];

type NumberArray = Float32Array | Float64Array | Int32Array | Uint16Array | Uint8Array;

/** Scratch memory, valid during one `Kernel.run`. Addresses are in bytes and 16-byte aligned. */
export class Scratch {
  private top = SCRATCH_START;
  /** Kept arrays lie below this. */
  private floor = SCRATCH_START;
  private kept = new WeakMap<object, number>();
  private readonly everKept = new WeakSet<object>();
  private hasRefetched = false;
  private room = MIN_ROOM_BYTES;
  /** All of the memory. Asking the memory for its buffer is slow, so that is done only when it grows. */
  private buffer: ArrayBuffer;
  private all: Float32Array;
  private allDoubles: Float64Array;

  constructor(private readonly memory: WebAssembly.Memory) {
    this.buffer = memory.buffer;
    this.all = new Float32Array(this.buffer);
    this.allDoubles = new Float64Array(this.buffer);
  }

  /** Reserves bytes whose content is undefined. Views taken before this call may be detached by it. */
  reserve(bytes: number): number {
    const address = this.top;
    this.top = Math.ceil((address + bytes + SLACK_BYTES) / 16) * 16;
    const missing = this.top - 4 * this.all.length;
    if (missing > 0) {
      this.memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.buffer = this.memory.buffer;
      this.all = new Float32Array(this.buffer);
      this.allDoubles = new Float64Array(this.buffer);
    }
    return address;
  }

  /** Copies `values` in, and gives their address. */
  put(values: NumberArray): number {
    const address = this.reserve(values.byteLength);
    if (values instanceof Float32Array) this.write(address, values);
    else if (values instanceof Float64Array) this.allDoubles.set(values, address / 8);
    else new Uint8Array(this.buffer).set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address);
    return address;
  }

  /** Reserves bytes that are all zero. */
  zeros(bytes: number): number {
    const address = this.reserve(bytes);
    this.all.fill(0, address / 4, this.top / 4);
    return address;
  }

  /** As `put`, but later runs find the copy still there. It must be a run's first call, and `values` must never change. */
  keep(values: NumberArray): number {
    return this.kept.get(values) ?? this.keepNew(values, values.byteLength, () => this.put(values));
  }

  /** As `keep`, for `bytes` that `write` fills in place. It is called again if they have been dropped. */
  keepWritten(owner: object, bytes: number, write: (address: number) => void): number {
    let address = this.kept.get(owner);
    if (address === undefined) write((address = this.keepNew(owner, bytes, () => this.reserve(bytes))));
    return address;
  }

  private keepNew(owner: object, bytes: number, place: () => number): number {
    if (this.floor + bytes > this.room) {
      if (this.hasRefetched || this.everKept.has(owner)) this.room = Math.min(MAX_ROOM_BYTES, 2 * this.room);
      [this.top, this.kept, this.hasRefetched] = [SCRATCH_START, new WeakMap(), false];
    } else this.hasRefetched ||= this.everKept.has(owner);
    this.everKept.add(owner);
    const address = place();
    this.kept.set(owner, address);
    this.floor = this.top;
    return address;
  }

  /** Copies `values` to memory that has been reserved. */
  write(address: number, values: Float32Array): void {
    this.all.set(values, address / 4);
  }

  floats(address: number, length: number): Float32Array {
    return new Float32Array(this.buffer, address, length);
  }

  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.buffer, address, length);
  }

  integers(address: number, length: number): Int32Array {
    return new Int32Array(this.all.buffer, address, length);
  }

  /** Gives up all that was reserved. */
  clear(): this {
    this.top = this.floor;
    return this;
  }
}

/** A module compiled from `assembly/NAME.ts`, loaded on first use. */
export class Kernel<Exports> {
  private loaded?: { exports: Exports; scratch: Scratch };

  constructor(private readonly name: string) {}

  /** Runs `work` on fresh scratch memory. It must copy out what it returns, and not call `run` again. */
  run<Result>(work: (exports: Exports, scratch: Scratch) => Result): Result {
    const { exports, scratch } = (this.loaded ??= this.load());
    return work(exports, scratch.clear());
  }

  private load(): { exports: Exports; scratch: Scratch } {
    const memory = new WebAssembly.Memory({ initial: 2 });
    const module = new WebAssembly.Module(readFileSync(new URL(`generated/${this.name}.wasm`, import.meta.url)));
    return {
      exports: new WebAssembly.Instance(module, { env: { memory } }).exports as Exports,
      scratch: new Scratch(memory),
    };
  }
}
