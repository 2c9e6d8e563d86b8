import fc from 'fast-check';
import { bitalino } from './bitalino.js';
import { cyton } from './cyton.js';
import { Framer } from '../frames/framer.js';
import { lines, myoware } from './lines.js';
import { bitalinoFrame, cytonPacket } from '../testing/index.js';

const range = (count) => [...Array(count).keys()];

/** What a board's decoder makes of bytes that come in pieces of `size`. */
function decode(board, bytes, size = bytes.length, midway = false) {
  const decoder = board.decoder(midway);
  return range(Math.ceil(bytes.length / size)).flatMap((at) => decoder(bytes.subarray(at * size, (at + 1) * size)));
}

describe('lines', () => {
  it('reads what Arduino sketches print, however it is cut', () => {
    const text = Buffer.from('1,2\r\n3 4\n-5.5\t6e1\na:7, b: 8\r\n9;10;\n\n');
    const expected = [
      [1, 2],
      [3, 4],
      [-5.5, 60],
      [7, 8],
      [9, 10],
    ];
    for (const size of [1, 2, 7, 100]) expect(decode(myoware({ channels: 2 }), text, size)).toEqual(expected);
  });

  it('drops the line that a port was opened in, and reports the ones that it cannot read', () => {
    const readings = decode(myoware({ channels: 2 }), Buffer.from('23,4\n1,,2\n1,nan\n1,1e99\n512,1023\n'), 3, true);
    expect(readings).toMatchObject([{ why: '"1,,2" is not 2 numbers' }, { lost: 1 }, { lost: 1 }, [512, 1023]]);
  });

  it('assumes no rate', () => expect(() => lines({ channels: 2 })).toThrow('Give --channels and --sample-rate-hz.'));
});

describe('BITalino', () => {
  it('sets the rate and starts the inputs with the documented bytes', () => {
    expect(bitalino({ inputs: [1, 6], sampleRateHz: 100 }).begin).toEqual([0, 0b10000011, 0b10000101]);
    expect(() => bitalino({ channels: 7 })).toThrow('inputs 1 to 6');
  });

  it('reads any number of inputs, in millivolts', () => {
    const levels = fc.array(fc.nat(1023), { minLength: 1, maxLength: 6 });
    fc.assert(
      fc.property(levels, fc.integer({ min: 1, max: 9 }), (wide, size) => {
        const own = wide.map((level, at) => (at < 4 ? level : level >> 4));
        const bytes = Buffer.concat(range(20).map((counter) => bitalinoFrame(counter, own)));
        const volts = own.map((level, at) => ((level / (at < 4 ? 1024 : 64) - 0.5) * 3.3) / 1009);
        expect(decode(bitalino({ channels: own.length }), bytes, size)).toEqual(
          Array(20).fill(volts.map((value) => expect.closeTo(1000 * value, 9))),
        );
      }),
      { numRuns: 30 },
    );
  });

  it('finds the frames again after a damaged one', () => {
    const frames = range(12).map((counter) => bitalinoFrame(counter, [100 + 37 * counter, 900]));
    frames[5] = frames[5].subarray(1);
    const readings = decode(bitalino({ channels: 2 }), Buffer.concat(frames));
    expect(readings.map((reading) => reading.lost ?? 'sample')).toEqual([
      ...Array(5).fill('sample'),
      1,
      ...Array(6).fill('sample'),
    ]);
  });
});

describe('Cyton', () => {
  it('reads signed counts as microvolts, after the banner and across the turn of its counter', () => {
    const packets = [254, 255, 0, 4, 5].map((counter) => cytonPacket(counter, [1, -1, 2 ** 23 - 1, 0, 0, 0, 0, 0xa0]));
    const readings = decode(
      cyton({ inputs: [1, 2, 3] }),
      Buffer.concat([Buffer.from('OpenBCI V3\n$$$'), ...packets]),
      5,
    );
    // The documentation gives 0.02235 µV a count, and the range is 4.5 V / 24.
    const sample = [0.02235, -0.02235, 187_500].map((microvolts) => expect.closeTo(microvolts, 5));
    expect(readings).toEqual([sample, sample, sample, expect.objectContaining({ lost: 3 }), sample, sample]);
  });
});

it('gives finite samples of the right shape, or losses, for any bytes', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 1, maxLength: 300 }), (bytes) => {
      for (const board of [myoware({}), bitalino({}), cyton({})])
        for (const reading of decode(board, Buffer.from(bytes), 11))
          expect(reading.lost > 0 || reading.filter(Number.isFinite).length === board.channels).toBe(true);
    }),
  );
});

it('turns a loss into skipped sequence numbers, and puts no frame across it', () => {
  const frames = new Framer(1, 2).push([[1], [2], [3], { lost: 3, why: '' }, [7], [8]]);
  expect(frames.map(({ sequence, samples }) => [sequence, ...new Float32Array(samples.buffer)])).toEqual([
    [0, 1, 2],
    [3, 7, 8],
  ]);
});
