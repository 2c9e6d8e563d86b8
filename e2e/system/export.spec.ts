import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportAsC } from '@sinew/codegen';
import { zipEntries } from '@sinew/formats';
import { resolveExperiment, runExperiment } from '@sinew/pipeline';
import { simulateRecordings, sliceSignal } from '@sinew/signal';
import { csvOf, SANITIZED, STRICT } from '../support/exported-c.js';
import { folderWith, newSite, sinew } from '../support/platform.js';
import { itWith } from '../support/programs.js';

const NAMES = { fist: '=fist, "tight" */ %s\\', open: 'öffnen??/\n#error' };
const recordings = simulateRecordings({
  subjects: 1,
  channels: 3,
  sampleRateHz: 2048,
  gestures: ['fist', 'open'],
  holdMs: 600,
  restMs: 400,
}).map((recording) => ({
  ...recording,
  labels: recording.labels.map((segment) => ({ ...segment, label: NAMES[segment.label] ?? segment.label })),
}));
const signal = sliceSignal(recordings[1].samples, 0, 6000);

async function fit(keys) {
  const written = { preset: 'hudgins-lda', split: { test: { session: 2 } }, ...keys };
  return (await runExperiment(resolveExperiment(written, 'test'), recordings)).models[0].model;
}

/** CSV without the confidences, whose last digit may differ. */
const withoutConfidence = (csv) => csv.replace(/,(1|0\.\d+)(?=,[^\d]|\n)/g, '');

describe('sinew export model', () => {
  let folder, out, exported;
  const predict = (input, ...args) =>
    spawnSync(join(out, 'predict'), args, { input, encoding: 'utf8', env: { ASAN_OPTIONS: 'detect_leaks=0' } });

  beforeAll(async () => {
    const model = await fit({ filters: [{ type: 'highpass', cutoffHz: 20 }] });
    folder = folderWith({ 'model.sinew': model.toBytes(), 'samples.csv': csvOf(signal) });
    out = join(folder, 'my firmware');
    exported = await sinew(['export', 'model', join(folder, 'model.sinew'), out, '--format', 'c']);
  });

  it('states the flash, RAM and multiplications', () => {
    expect(exported).toMatchObject({ code: 0, stdout: expect.stringMatching(/kB of flash, .* RAM and .* multipl/) });
  });

  itWith('make', 'builds a program that prints the rows of predict, whatever the labels hold', async () => {
    expect(execFileSync('make', ['-C', out, 'test', `CFLAGS=${SANITIZED}`], { encoding: 'utf8' })).toContain('passed');
    const { stdout } = await sinew(['predict', join(folder, 'model.sinew'), join(folder, 'samples.csv'), '--commands']);
    expect(stdout).toContain('öffnen??/\n#error');
    expect(withoutConfidence(predict(csvOf(signal), '--commands').stdout)).toBe(withoutConfidence(stdout));
  });

  itWith('make', 'leaves out the windows over a lost value, and names a line that is no row', () => {
    const startsOf = ({ stdout }) => stdout.match(/^\d[\d.]*/gm).map(Number);
    const lines = csvOf(signal).split('\n');
    const kept = startsOf(predict(lines.join('\n'))).filter((startMs) => startMs > 500 || startMs + 200.2 <= 500);
    expect(startsOf(predict(`\ufeff${lines.with(1024, '0,,nan').join('\r\n')}`))).toEqual(kept);
    expect(predict('1,2,3\n1,2\n')).toMatchObject({ status: 2, stderr: expect.stringContaining('line 2: 2 columns') });
    expect(predict('a,b,c\n')).toMatchObject({ status: 2, stderr: expect.stringContaining('line 1, column 1') });
  });

  itWith('arm-none-eabi-g++', 'has a sketch that compiles against a stand-in for Arduino', () => {
    const arduino = `#include <stdint.h>
      enum { A0 = 14 }; int analogRead(int); uint32_t micros();
      extern struct Port { void begin(long); void print(float); void print(const char *); void println(const char *); } Serial;`;
    writeFileSync(join(folder, 'Arduino.h'), arduino);
    const flags = `${STRICT} -fsyntax-only -Isrc -include ../Arduino.h -x c++ examples/Predict/Predict.ino`;
    const { stderr, status } = spawnSync('arm-none-eabi-g++', flags.split(' '), { cwd: out, encoding: 'utf8' });
    expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  });

  itWith('make', 'has a self-test that fails once the weights are damaged', () => {
    const tables = join(out, 'src', 'sinew_tables.h');
    writeFileSync(tables, readFileSync(tables, 'utf8').replace(/(biases_1\[\d+\] = \{)[^,]+/, '$1 1e9f'));
    execFileSync('make', ['-C', out, 'CFLAGS=-O0']);
    expect(predict('', '--self-test')).toMatchObject({ status: 1, stderr: expect.stringContaining('failed') });
  });

  it("keeps an edited sketch, and does not write among a user's own files", async () => {
    const sketch = join(out, 'examples', 'Predict', 'Predict.ino');
    writeFileSync(sketch, 'mine');
    expect((await sinew(['export', 'model', join(folder, 'model.sinew'), out])).code).toBe(0);
    expect(readFileSync(sketch, 'utf8')).toBe('mine');
    expect((await sinew(['export', 'model', join(folder, 'model.sinew'), folder])).code).toBe(2);
    expect(existsSync(join(folder, 'Makefile'))).toBe(false);
  });
});

it('serves the same files as a zip, or the reason why it cannot', async () => {
  const { client } = await newSite();
  const model = await fit({});
  await client.uploadModel({ name: 'plain', data: model.toBytes() });
  await client.uploadModel({ name: 'neighbours', data: (await fit({ classifier: 'knn' })).toBytes() });
  const zip = join(folderWith({ 'c.zip': await (await client.exportModel({ model: 'plain' })).bytes() }), 'c.zip');
  const files = {};
  for await (const entry of zipEntries(zip, 'zip'))
    files[entry.path.replace('SinewModel/', '')] = Buffer.concat(await Array.fromAsync(entry.content())).toString();
  expect(files).toEqual(exportAsC(model, 'plain').files);
  await expect(client.exportModel({ model: 'neighbours' })).rejects.toThrow('classifier "knn"');
  await expect(client.exportModel({ model: 'plain', format: 'onnx' })).rejects.toThrow('Use c');
});

it.each([
  [{ classifier: 'knn' }, 'its classifier "knn" cannot be exported'],
  [{ classifier: { type: 'soft-voting', members: ['lda', 'naive-bayes'] } }, 'classifier "naive-bayes"'],
  [{ features: ['TSTD'] }, 'feature "SAMPEN" of the group "TSTD"'],
  [{ features: [{ type: 'MAV', wavelet: {} }] }, 'feature "MAV" on wavelet bands'],
  [{ filters: [{ type: 'highpass', cutoffHz: 20, zeroPhase: true }] }, 'step "highpass", which looks ahead'],
  [{ window: 'segment' }, 'step "window: segment"'],
])('refuses %j, and names the step', async (keys, message) => {
  const model = await fit(keys);
  expect(() => exportAsC(model, 'model')).toThrow(message);
});
