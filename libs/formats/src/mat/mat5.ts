// Level 5 MAT-files, by MathWorks' "MAT-File Format".
import { constants, inflateSync } from 'node:zlib';
import { InputError, messageOf, SinewError } from '@sinew/core';
import type { Value, Variables } from '../arrays/value.js';
import { type NumberArray, numbersOf, type NumberType } from '../reading/binary.js';
import { LIMITS, sizeText } from '../reading/limits.js';
import type { ByteSource } from '../reading/source.js';
import { charsOf, listOf, MATLAB_OBJECT } from './mat-values.js';

const HEADER_BYTES = 128;
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const CLASS = { cell: 1, struct: 2, char: 4, firstNumeric: 6, firstInteger: 8, lastNumeric: 15, opaque: 17 };
const COMPLEX_FLAG = 0x800;

const NUMBER_TYPES: Partial<Record<number, NumberType>> = {
  1: 'int8',
  2: 'uint8',
  3: 'int16',
  4: 'uint16',
  5: 'int32',
  6: 'uint32',
  7: 'float32',
  9: 'float64',
  12: 'int64',
  13: 'uint64',
  17: 'uint16',
  18: 'uint32',
};

interface Element {
  readonly type: number;
  readonly data: Buffer;
}

export function readMat5(source: ByteSource): Variables {
  try {
    const file = source.read(0, source.size);
    if (file.length < HEADER_BYTES) throw new RangeError('it ends inside its header');
    const parser = new Parser(file.toString('latin1', 126, HEADER_BYTES) === 'IM');
    const variables = parser.elements(file.subarray(HEADER_BYTES)).map((element) => parser.variable(element, 0));
    // The bytes of tables, strings and other objects follow as a long array with no name.
    return new Map(variables.filter(([name]) => name !== ''));
  } catch (cause) {
    if (cause instanceof SinewError) throw cause;
    throw new InputError(source.name, `the MAT-file is cut off or damaged: ${messageOf(cause)}.`, { cause });
  }
}

class Parser {
  private inflated = 0;

  constructor(private readonly isLittleEndian: boolean) {}

  elements(bytes: Buffer): Element[] {
    const word = (at: number): number => (this.isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
    const elements: Element[] = [];
    for (let at = 0; at < bytes.length;) {
      if (at + 8 > bytes.length) throw new RangeError('it ends inside a tag');
      // Up to four bytes of data share their tag's eight.
      const isSmall = word(at) >>> 16 !== 0;
      const [type, size, start] = isSmall
        ? [word(at) & 0xffff, word(at) >>> 16, at + 4]
        : [word(at), word(at + 4), at + 8];
      if (start + size > bytes.length) throw new RangeError(`an element of ${size} bytes runs past the end`);
      elements.push({ type, data: bytes.subarray(start, start + size) });
      at = isSmall ? at + 8 : start + (type === COMPRESSED ? size : Math.ceil(size / 8) * 8);
    }
    return elements;
  }

  variable({ type, data }: Element, depth: number): [name: string, value: Value] {
    if (depth > LIMITS.matNesting)
      throw new RangeError(`values are nested over the limit of ${LIMITS.matNesting} deep`);
    if (type === COMPRESSED) {
      // Its first tag states its size, so one that is too large is refused before it is unpacked.
      const tag = inflateSync(data.subarray(0, 512), { finishFlush: constants.Z_SYNC_FLUSH });
      const size = 8 + (this.isLittleEndian ? tag.readUInt32LE(4) : tag.readUInt32BE(4));
      if ((this.inflated += size) > LIMITS.matBytes)
        throw new RangeError(`it unpacks to over ${sizeText(LIMITS.matBytes)}`);
      const inner = this.elements(inflateSync(data, { maxOutputLength: size + 8, chunkSize: 1 << 18 })).at(0);
      if (!inner) throw new RangeError('a compressed element is empty');
      return this.variable(inner, depth + 1);
    }
    if (type !== MATRIX) throw new RangeError(`an element of type ${type} stands where a variable should`);
    const parts = this.elements(data);
    if (parts.length < 3) return ['', { type: 'other' }];
    const [flags, dimensions, name, ...content] = parts;
    // A string, table or other object has no dimensions, so its name comes second.
    if ((this.numbers(flags)[0] & 0xff) === CLASS.opaque) return [dimensions.data.toString('latin1'), MATLAB_OBJECT];
    const value = this.value(this.numbers(flags)[0], dimensions, content, depth + 1);
    return [name.data.toString('latin1'), value];
  }

  private value(flags: number, dimensions: Element, content: Element[], depth: number): Value {
    const kind = flags & 0xff;
    const shape = Array.from(this.numbers(dimensions));
    if (kind === CLASS.cell) {
      const items = content.map((item) => this.variable(item, depth)[1]);
      return listOf('cell', items, shape);
    }
    if (content.length === 0) return { type: 'other' };
    if (kind === CLASS.struct) return this.struct(content, shape, depth);
    if (kind === CLASS.char) return charsOf(this.characters(content[0]), shape[0]);
    if (kind < CLASS.firstNumeric || kind > CLASS.lastNumeric || flags & COMPLEX_FLAG) return { type: 'other' };

    const values = this.numbers(content[0]);
    if (shape.length < 2 || shape.some((size) => size < 0) || shape.reduce((a, b) => a * b) !== values.length) {
      throw new RangeError(`a ${shape.join('×')} array holds ${values.length} values`);
    }
    return { type: 'numeric', shape, values, isInteger: kind >= CLASS.firstInteger };
  }

  private struct([nameLength, names, ...values]: Element[], shape: number[], depth: number): Value {
    const width = this.numbers(nameLength)[0];
    const count = Math.floor(names.data.length / width);
    if (!(count > 0 && count <= values.length)) return { type: 'other' };
    const nameOf = (field: number): string =>
      names.data.toString('latin1', field * width, (field + 1) * width).split('\0')[0];
    const items = Array.from({ length: values.length / count }, (_, at): Value => {
      const own = values.slice(at * count, (at + 1) * count);
      return {
        type: 'struct',
        fields: new Map(own.map((value, field) => [nameOf(field), this.variable(value, depth)[1]])),
      };
    });
    return items.length === 1 ? items[0] : listOf('structs', items, shape);
  }

  private characters(element: Element): ArrayLike<number> {
    if (element.type !== UTF8) return this.numbers(element);
    return numbersOf(Buffer.from(element.data.toString('utf8'), 'utf16le'), { type: 'uint16' });
  }

  private numbers({ type, data }: Element): NumberArray {
    const numberType = NUMBER_TYPES[type];
    if (!numberType) throw new RangeError(`an element of type ${type} stands where numbers should`);
    return numbersOf(data, { type: numberType, isBigEndian: !this.isLittleEndian });
  }
}
