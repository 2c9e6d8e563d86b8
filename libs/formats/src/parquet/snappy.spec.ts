import fc from 'fast-check';
import { snappyCompress } from 'hyparquet-writer/src/snappy.js';
import { unpackSnappy } from './snappy.js';

it('unpacks what another program has packed', () => {
  const pieces = fc.array(
    fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 400, size: 'max' }), fc.integer({ min: 1, max: 9 })),
  );
  const property = fc.property(pieces, (repeated) => {
    const bytes = Uint8Array.from(
      repeated.flatMap(([piece, times]) =>
        Array(times)
          .fill([...piece])
          .flat(),
      ),
    );
    expect(Buffer.compare(unpackSnappy(snappyCompress(bytes), bytes.length), bytes)).toBe(0);
  });
  fc.assert(property, { numRuns: 30 });
});

it('refuses a literal whose length would be negative in 32 bits', () => {
  expect(() => unpackSnappy(Uint8Array.of(9, 0xfc, 0xfa, 0xff, 0xff, 0xff, 1, 2, 3), 9)).toThrow(
    'longer than it states',
  );
});
