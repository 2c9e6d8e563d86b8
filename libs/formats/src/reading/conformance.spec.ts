// What every reader must do, on files that the writers in testing/ make.
import { InputError } from '@sinew/core';
import fc from 'fast-check';
import { openRecording, readers } from './registry.js';
import { namesOf } from '../testing/binary-writers.js';
import { type Files, read, sourceOf } from '../testing/files.js';
import { FIXTURES, truthOf } from '../testing/fixtures.js';

const truths = fc
  .tuple(
    fc.nat(),
    fc.integer({ min: 1, max: 6 }),
    fc.integer({ min: 4, max: 30 }),
    fc.constantFrom(200, 1000, 2000, 4000),
  )
  .map(([seed, channels, tens, rate]) => truthOf(seed, channels, 10 * tens, rate));

/** Bytes that turn a count or a size into a huge, a negative or no number, and any others. */
const damages = fc.oneof(
  fc
    .constantFrom('\xff\xff\xff\x7f', '\xff\xff\xff\xff', '\0\0\0\0', '99999999', '-1', '1e9', '\n', '"')
    .map((text) => Buffer.from(text, 'latin1')),
  fc.uint8Array({ minLength: 1, maxLength: 4 }),
);

it('has a fixture for every reader', () => {
  expect(new Set(FIXTURES.map(({ reader }) => reader))).toEqual(new Set(readers.map(({ name }) => name)));
});

describe.each(FIXTURES)('$name', ({ states, write, hints }) => {
  const small = truthOf(1);
  const filesOf = async (truth): Promise<Files> => {
    const written = await write(truth);
    // The name tells nothing of the format.
    return typeof written === 'string' || Buffer.isBuffer(written) ? { 'a.bin': written } : written;
  };

  /** How many values the files give, or nothing where they are refused as bad input, by name. */
  async function valuesIn(files: Files): Promise<number | undefined> {
    let values = 0;
    const before = process.memoryUsage().arrayBuffers;
    try {
      const file = await openRecording(sourceOf(files), hints?.(small));
      await file.decode((chunk) => chunk.forEach(({ length }) => (values += length)));
      return values;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^a\.\w+/);
      expect(error.message).not.toContain('Patient Name');
      return undefined;
    } finally {
      expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(64e6);
    }
  }

  it('reads back what was written', async () => {
    const property = fc.asyncProperty(truths, async (truth) => {
      const { samples, channels, warnings } = await read(await filesOf(truth), hints?.(truth));
      expect(samples).toEqual(truth.samples);
      expect(warnings).toEqual([]);
      if (states.includes('names')) expect(channels.map(({ name }) => name)).toEqual(namesOf(truth));
      for (const { unit, sampleRateHz } of channels) {
        expect([unit, sampleRateHz]).toEqual([
          states.includes('unit') ? 'µV' : '',
          states.includes('rate') ? truth.rate : undefined,
        ]);
      }
    });
    await fc.assert(property, { numRuns: 12 });
  });

  it('refuses a cut file or, where the format states no length, reads no more than is there', async () => {
    const files = await filesOf(small);
    const [[name, content]] = Object.entries(files);
    const bytes = Buffer.from(content);
    // A few bytes of a signature may be any text.
    const property = fc.asyncProperty(fc.noBias(fc.integer({ min: 20, max: bytes.length - 1 })), async (length) => {
      const values = await valuesIn({ ...files, [name]: bytes.subarray(0, length) });
      if (states.includes('length')) expect(values).toBeUndefined();
      else expect(values ?? 0).toBeLessThanOrEqual(80);
    });
    await fc.assert(property, { numRuns: 30 });
  });

  it('meets a corrupted file with samples or a typed error', async () => {
    const files = await filesOf(small);
    const places = fc.noBias(fc.oneof(fc.nat(300), fc.nat(1e6)));
    const edits = fc.array(fc.tuple(places, damages), { minLength: 1, maxLength: 3 });
    const property = fc.asyncProperty(fc.constantFrom(...Object.keys(files)), edits, async (name, changes) => {
      const bytes = Buffer.from(files[name]);
      for (const [at, damage] of changes) Buffer.from(damage).copy(bytes, at % bytes.length);
      await valuesIn({ ...files, [name]: bytes });
    });
    await fc.assert(property, { numRuns: Number(process.env.CORRUPTIONS ?? 60) });
  });
});
