// The parameter section, by "The C3D File Format User Guide" (Motion Lab Systems).
import { InputError } from '@sinew/core';
import { type NumberArray, numbersOf } from '../reading/binary.js';
import { type ByteSource, readExactly } from '../reading/source.js';
import { fieldText } from '../reading/text.js';

export const BLOCK_BYTES = 512;
const [INTEL, DEC, MIPS] = [84, 85, 86];
const [TEXT, BYTE, INTEGER] = [-1, 1, 2];

interface Parameter {
  readonly type: number;
  readonly shape: readonly number[];
  readonly data: Buffer;
}

/** A file's parameters by `GROUP:NAME`, and its processor's way of writing numbers. */
export class C3dParameters {
  private readonly processor: number;
  private readonly byName = new Map<string, Parameter>();

  constructor(source: ByteSource) {
    const start = (readExactly(source, 0, 1, 'its header')[0] - 1) * BLOCK_BYTES;
    this.processor = readExactly(source, start, 4, 'its parameters')[3];
    const damaged = new InputError(source.name, 'the C3D parameters are cut off or damaged. Export the file again.');
    if (![INTEL, DEC, MIPS].includes(this.processor)) throw damaged;

    // Some writers state too few blocks, so the chain of entries is followed to its own end.
    const bytes = source.read(start, 1024 * BLOCK_BYTES);
    const groups = new Map<number, string>();
    const entries: [group: number, name: string, Parameter][] = [];
    for (let at = 4; at + 4 <= bytes.length && bytes[at] !== 0;) {
      const [linkAt, group] = [at + 2 + Math.abs(bytes.readInt8(at)), bytes.readInt8(at + 1)];
      if (linkAt + 4 > bytes.length) throw damaged;
      const name = bytes.toString('latin1', at + 2, linkAt).toUpperCase();
      if (group < 0) groups.set(-group, name);
      else {
        const [type, dataAt] = [bytes.readInt8(linkAt + 2), linkAt + 4 + bytes[linkAt + 3]];
        const shape = [...bytes.subarray(linkAt + 4, dataAt)];
        const size = shape.reduce((product, length) => product * length, Math.abs(type));
        entries.push([group, name, { type, shape, data: bytes.subarray(dataAt, dataAt + size) }]);
      }
      const [link] = this.integers(bytes.subarray(linkAt, linkAt + 2), true);
      if (link === 0) break;
      at = linkAt + link;
    }
    for (const [group, name, parameter] of entries) this.byName.set(`${groups.get(group) ?? ''}:${name}`, parameter);
  }

  integers(bytes: Uint8Array, isUnsigned = false): NumberArray {
    return numbersOf(bytes, { type: isUnsigned ? 'uint16' : 'int16', isBigEndian: this.processor === MIPS });
  }

  floats(bytes: Uint8Array): NumberArray {
    if (this.processor !== DEC) return numbersOf(bytes, { type: 'float32', isBigEndian: this.processor === MIPS });
    // A DEC float is an IEEE one with its halves swapped, times four.
    const swapped = numbersOf(bytes, { type: 'uint32' }).map((word) => (word << 16) | (word >>> 16));
    return new Float32Array(swapped.buffer).map((value) => value / 4);
  }

  numbers(name: string, isUnsigned = false): number[] {
    return this.partsOf(name).flatMap(({ type, data }) =>
      type === TEXT
        ? []
        : [...(type === BYTE ? data : type === INTEGER ? this.integers(data, isUnsigned) : this.floats(data))],
    );
  }

  texts(name: string): string[] {
    return this.partsOf(name).flatMap(({ type, shape: [width = 1], data }) => {
      const length = type === TEXT && width > 0 ? Math.floor(data.length / width) : 0;
      return Array.from({ length }, (_, at) => fieldText(data.subarray(at * width, (at + 1) * width)));
    });
  }

  /** A list of over 255 goes on in NAME2, NAME3 and so on. */
  private partsOf(name: string): Parameter[] {
    const parts: Parameter[] = [];
    for (let part = this.byName.get(name); part; part = this.byName.get(`${name}${parts.length + 1}`)) parts.push(part);
    return parts;
  }
}
