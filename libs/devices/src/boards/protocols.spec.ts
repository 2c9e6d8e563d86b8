import fc from 'fast-check';
import { bitalino } from './bitalino.js';
import { cyton } from './cyton.js';
import { Framer } from '../frames/framer.js';
import { lines, myoware } from './lines.js';
import { MYO, myoDecoder } from './myo.js';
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
    expect(bitalino({ inputs: [1, 6], sampleRateHz: 100 }).begin.map(([byte]) => byte)).toEqual([
      0, 0b10000011, 0b10000101,
    ]);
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

describe('Myo', () => {
  it('is kept awake and asked for EMG alone, as myohw.h lays the commands out', () => {
    expect(MYO.begin.map((command) => Buffer.from(command).toString('hex'))).toEqual(['090101', '0103020000']);
    expect(MYO.emgCharacteristics[3]).toBe('d5060405-a904-deb9-4748-2c7f4a124842');
  });

  it('reads two signed samples from each notification, and counts those that are skipped or cut', () => {
    const read = myoDecoder();
    const bytes = Buffer.from('00017f80ff020304' + '0505050505050505', 'hex');
    const samples = [[0, 1, 127, -128, -1, 2, 3, 4], Array(8).fill(5)];
    expect([...read(3, bytes), ...read(0, bytes)]).toEqual([...samples, ...samples]);
    expect(read(3, bytes)).toMatchObject([{ lost: 4 }, ...samples]);
    expect(read(0, bytes.subarray(1))).toMatchObject([{ lost: 2 }]);
  });
});

describe('Cyton', () => {
  const textOf = (board) => board.begin.map((command) => Buffer.from(command).toString()).join(' ');

  it('takes the chosen inputs off SRB2 and powers the others down, unless its settings are to be kept', () => {
    expect(textOf(cyton({ inputs: [1, 3] }))).toBe(
      's c x1060100X x2160000X x3060100X x4160000X x5160000X x6160000X x7160000X x8160000X b',
    );
    expect(textOf(cyton({ channels: 16 }))).toMatch(/^s C x1060100X .* x8060100X xQ060100X .* xI060100X b$/);
    expect(textOf(cyton({ keepSettings: true }))).toBe('s c b');
    expect(() => cyton({ channels: 17 })).toThrow('9 to 16');
    expect(() => cyton({ channels: 16, sampleRateHz: 250 })).toThrow('125 Hz');
  });

  it("joins the board's odd packet to the Daisy's even one, and never across a loss", () => {
    const counters = [252, 253, 254, 255, 0, 1, 4, 5, 6];
    const packets = counters.map((counter) => cytonPacket(counter, Array(8).fill(1000 * counter)));
    const board = cyton({ inputs: [8, 9] });
    expect(board.sampleRateHz).toBe(125);
    const counted = decode(board, Buffer.concat(packets), 7).map(
      (reading) => reading.lost ?? reading.map((microvolts) => Math.round(microvolts / 22.3517)),
    );
    expect(counted).toEqual([[253, 254], [255, 0], 2, [5, 6]]);
  });

  it('gives no samples where 16 channels are asked of a board that has no Daisy', () => {
    const packets = range(6).map((counter) => cytonPacket(counter, Array(8).fill(1)));
    const bytes = Buffer.concat([Buffer.from('no daisy to attach!8$$$'), ...packets]);
    const readings = decode(cyton({ channels: 16 }), bytes, 5);
    expect(new Set(readings.map(({ why }) => why))).toEqual(new Set([expect.stringContaining('no Daisy')]));
  });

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
      for (const board of [myoware({}), bitalino({}), cyton({}), cyton({ channels: 16 })])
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
