import { applyEdits } from './labels/edit.js';
import { labelStretches } from './labels/labelling.js';
import { doubleEnvelope, pairMuscles } from './pires/pires.js';
import { segmenters } from './registry.js';
import { scoreEvents } from './scoring/score.js';
import { survey } from './detection/survey.js';
import { bursts, find } from './testing/bursts.js';

const span = (start, end) => ({ start, end });
const segment = (start, end, label, repetition) => ({ start, end, label, repetition });
const labels = [
  segment(0, 100, 'rest', '1'),
  segment(100, 200, 'fist', '1'),
  segment(200, 300, 'rest', '2'),
  segment(300, 400, 'open', '2'),
];
const recording = { ...bursts(4, [], { rateHz: 100 }), labels, sampleCount: 400 };
const label = (found, options, of = recording) =>
  labelStretches(found, of, { labelBy: 'overlap', rest: 'exclude', trimFraction: 0, ...options });

describe('labelling', () => {
  it("gives two parts of a contraction their cue's repetition, and drops what has no cue", () => {
    expect(label([span(10, 20), span(90, 140), span(160, 230), span(290, 400)])).toEqual([
      segment(90, 140, 'fist', '1'),
      segment(160, 230, 'fist', '1'),
      segment(290, 400, 'open', '2'),
    ]);
  });

  it('by centre, lets rest inherit the movement before it, and parts neighbours that overlap', () => {
    expect(label([span(10, 20), span(200, 320), span(300, 400)], { labelBy: 'centre' })).toEqual([
      segment(10, 20, 'fist', '1'),
      segment(200, 310, 'fist', '1'),
      segment(310, 400, 'open', '2'),
    ]);
  });

  it('keeps as rest only what is labelled rest and was not found active', () => {
    const rests = label([span(10, 20), span(90, 230)], { rest: 'include' }).filter(({ label }) => label === 'rest');
    expect(rests).toEqual([segment(0, 10, 'rest', '1'), segment(20, 90, 'rest', '1'), segment(230, 300, 'rest', '2')]);
  });

  it("gives each contraction a file's one label, with the file's repetition or its own number", () => {
    const [file, found] = [
      { ...recording, labels: [segment(0, 400, 'fist', '7')] },
      [span(0, 50), span(60, 90), span(200, 300)],
    ];
    expect(label(found, {}, file).map(({ label, repetition }) => label + repetition)).toEqual([
      'fist7',
      'fist7',
      'fist7',
    ]);
    expect(label(found, { labelBy: 'file' }, file).map(({ repetition }) => repetition)).toEqual(['1', '1', '2']);
    expect(() => label(found, { labelBy: 'file' })).toThrow('needs one label');
  });
});

describe('scoring', () => {
  it('counts a hit from half the union, one to one', () => {
    const truth = [span(0, 100), span(200, 300), span(400, 500)];
    expect(scoreEvents([span(0, 50), span(50, 100), span(210, 320), span(400, 449)], truth, 100)).toEqual({
      hits: 2,
      misses: 1,
      extras: 2,
      eventF1: 4 / 7,
      medianOnsetErrorMs: 50,
      medianOffsetErrorMs: 350,
    });
  });

  it('holds a detection without a cue against the method', async () => {
    const signal = bursts(10, [
      [2, 4],
      [6, 8],
    ]);
    const { segments, score } = await survey(
      { ...signal, labels: signal.labels.slice(0, 1) },
      segmenters.schema.parse('auto'),
    );
    expect([segments.map(({ label }) => label), score.hits, score.extras]).toEqual([['move', ''], 1, 1]);
  });
});

it('realigns cues that lead the muscle, and keeps a cue over silence', async () => {
  const signal = bursts(10, [
    [2.4, 4.3],
    [6.35, 8.5],
  ]);
  const cues = [segment(1000, 2000, 'fist', '1'), segment(3000, 4000, 'open', '4')];
  const moved = await find('realign', { ...signal, labels: cues });
  expect(moved.map(({ label, repetition }) => label + repetition)).toEqual(['fist1', 'open4']);
  const edges = moved.flatMap(({ start, end }) => [start, end]);
  [1200, 2150, 3175, 4250].forEach((edge, i) => expect(Math.abs(edges[i] - edge)).toBeLessThanOrEqual(5));
  expect(await find('realign', { ...bursts(10, [], { rms: 0 }), labels: cues })).toEqual(cues);
});

describe("Pires's detector", () => {
  it('opens when the quick envelope reaches both thresholds, and closes when it is below both', () => {
    // The slow envelope is 2000/2750 at the onset, which 237 of 325 samples reach. A later blip keeps it above 0,
    // so the quick one first lies below it at 6000, where it is 0. Both edges are then moved by half its window.
    const x = new Float32Array(12_325).fill(1, 4000, 6000).fill(1, 8000, 8001);
    const [{ start, end }] = doubleEnvelope(x, 1000, segmenters.schema.parse('pires'));
    expect(start).toBe(4000 - 325 + 237 + 163);
    expect(end - 1).toBe(6000 + 163);
  });

  it('pairs only contractions whose onsets and offsets both agree', () => {
    const extensor = [span(0, 1000), span(3000, 4000), span(6000, 7000), span(9000, 9900)];
    const flexor = [span(3500, 4400), span(6100, 7600), span(8900, 9800)];
    expect(pairMuscles(extensor, flexor, 500)).toEqual([span(3000, 4400), span(8900, 9900)]);
  });
});

describe('editing', () => {
  const before = [labels[1], labels[3]];

  it('counts indices in the list as it was, and takes repetitions from the cues', () => {
    const edits = [
      { action: 'delete', index: 0 },
      { action: 'relabel', index: 1, label: 'pinch' },
      { action: 'move', index: 1, start: 110, end: 150 },
      { action: 'add', start: 290, end: 380, label: 'open' },
    ];
    expect(applyEdits(before, edits, recording)).toEqual([
      segment(110, 150, 'pinch', '1'),
      segment(290, 380, 'open', '2'),
    ]);
  });

  it.each([
    [{ action: 'move', index: 0, end: 301 }, 'would overlap'],
    [{ action: 'move', index: 1, end: 401 }, 'end by sample 400'],
    [{ action: 'add', start: 9, end: 9, label: 'a' }, 'must run forwards'],
    [{ action: 'delete', index: 2 }, 'no segment 2'],
  ])('refuses %j', (edit, message) => {
    expect(() => applyEdits(before, [edit], recording)).toThrow(message);
  });
});
