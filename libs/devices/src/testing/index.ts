// What the boards send, written out from their makers' descriptions and sharing nothing with the decoders.

export function bitalinoFrame(counter, levels) {
  const [a1, a2 = 0, a3 = 0, a4 = 0, a5 = 0, a6 = 0] = levels;
  const all = [
    ((a5 & 3) << 6) | a6,
    (a4 << 4) | (a5 >> 2),
    (a3 << 6) | (a4 >> 4),
    a3 >> 2,
    a2,
    (a1 << 2) | (a2 >> 8),
    a1 >> 6,
    counter << 4,
  ];
  const frame = Buffer.from(all.slice(-[3, 4, 6, 7, 8, 8][levels.length - 1]));
  let register = 0;
  for (const bit of [...frame].flatMap((byte) => [...byte.toString(2).padStart(8, '0')]))
    register = (((register << 1) & 15) | Number(bit)) ^ (register & 8 ? 3 : 0);
  frame[frame.length - 1] |= register;
  return frame;
}

export function cytonPacket(counter, counts) {
  return Buffer.from([
    0xa0,
    counter,
    ...counts.flatMap((count) => [count >> 16, count >> 8, count]),
    0,
    0,
    0,
    0,
    0,
    0,
    0xc0,
  ]);
}
