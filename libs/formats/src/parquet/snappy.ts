const [LITERAL, SHORT_COPY] = [0, 1];
const LONGEST_INLINE_LITERAL = 60;

/** Unpacks Snappy's block format. The Parquet library's own decoder can loop for ever on a damaged length. */
export function unpackSnappy(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  // The size leads the block, in seven bits to a byte.
  let at = packed.findIndex((byte) => byte < 0x80) + 1;
  let filled = 0;
  const take = (count: number): number => {
    let value = 0;
    for (let place = 1; count > 0; count--, place *= 256) value += packed[at++] * place;
    return value;
  };
  while (at < packed.length) {
    const tag = packed[at++];
    const kind = tag & 3;
    let length = kind === SHORT_COPY ? ((tag >> 2) & 7) + 4 : (tag >> 2) + 1;
    if (kind === LITERAL && length > LONGEST_INLINE_LITERAL) length = take(length - LONGEST_INLINE_LITERAL) + 1;
    if (!(filled + length <= size)) throw new RangeError('A Snappy block is longer than it states.');
    if (kind === LITERAL) {
      if (at + length > packed.length) throw new RangeError('A Snappy block is cut off.');
      bytes.set(packed.subarray(at, (at += length)), filled);
      filled += length;
      continue;
    }
    const distance = kind === SHORT_COPY ? (tag >> 5) * 256 + take(1) : take(2 * kind - 2);
    if (!(distance > 0 && distance <= filled)) throw new RangeError('A Snappy block copies from before its start.');
    for (const end = filled + length; filled < end; filled++) bytes[filled] = bytes[filled - distance];
  }
  if (filled < size) throw new RangeError('A Snappy block is shorter than it states.');
  return bytes;
}
