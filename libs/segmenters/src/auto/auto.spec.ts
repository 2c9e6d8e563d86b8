import { lengthOf, sliceSignal } from '@sinew/signal';
import { scoreEvents } from '../scoring/score.js';
import { bursts, detect } from '../testing/bursts.js';
import { ActivityGate } from './activity-gate.js';

const EDGES = Array.from({ length: 8 }, (_, i) => [1.5 + 2.513 * i, 2.7 + 2.537 * i]);
const seconds = (found, rateHz = 500) =>
  found.map(({ start, end }) => [start, end].map((at) => Math.round((10 * at) / rateHz) / 10));

describe('auto', () => {
  it.each([1, 4])('places the edges of 10 dB bursts within 20 ms, on %i channels', (channels) => {
    const recording = bursts(22, EDGES, { snrDb: 10, rateHz: 1000, channels });
    const score = scoreEvents(detect('auto', recording), recording.labels, 1000);
    expect(score.eventF1).toBe(1);
    expect(Math.max(score.medianOnsetErrorMs, score.medianOffsetErrorMs)).toBeLessThan(20);
  });

  it.each([
    ['all rest', 20, []],
    [
      'activity on the first and last sample',
      10,
      [
        [0, 2],
        [8, 10],
      ],
    ],
    ['a hold of half a minute', 50, [[10, 40]]],
    ['a hold with hardly any rest', 10, [[0.5, 10]]],
    ['one brief burst in a long rest', 40, [[20, 20.3]]],
    [
      'brisk movements',
      4,
      [
        [0.5, 1],
        [1.4, 1.9],
        [2.3, 2.8],
        [3.2, 3.7],
      ],
    ],
    [
      'holds of 5 s a second apart',
      25,
      [
        [1, 6],
        [7, 12],
        [13, 18],
        [19, 24],
      ],
    ],
  ])('is right about %s', (_, length, edges) => {
    expect(seconds(detect('auto', bursts(length, edges)))).toEqual(edges);
  });

  it('tells steady activity from rest by its level, where the unit is known', () => {
    expect(seconds(detect('auto', bursts(5, [], { unit: 'mV', rms: 0.3 })))).toEqual([[0, 5]]);
    expect(detect('auto', bursts(5, [], { unit: 'mV', rms: 0.01 }))).toEqual([]);
  });

  it('finds activity on one channel of eight', () => {
    const recording = bursts(10, [], { channels: 8 });
    recording.samples[3] = bursts(10, [[4, 6]], { snrDb: 15 }).samples[0];
    expect(seconds(detect('auto', recording))).toEqual([[4, 6]]);
  });

  it('believes a faint movement that lasts as the clear ones do, but not alone', () => {
    const withFaint = (edges) => {
      const recording = bursts(30, edges, { channels: 4 });
      for (const channel of recording.samples) for (let i = 7000; i < 8500; i++) channel[i] *= 1.18;
      return detect('auto', recording);
    };
    expect(
      withFaint([
        [2, 5],
        [26, 29],
      ]),
    ).toHaveLength(3);
    expect(withFaint([])).toEqual([]);
  });

  it('reads an envelope', () => {
    const recording = bursts(10, [], { rateHz: 100, rms: 0 });
    for (const channel of recording.samples) channel.fill(0.002).fill(0.3, 300, 600);
    recording.acquisition.signal = 'envelope';
    expect(detect('auto', recording)).toEqual([{ start: 300, end: 600 }]);
  });
});

it.each(['auto', 'live'])('%s minds neither drift, a spike, a dead channel, one that dies, nor a gap', (name) => {
  const edges = [
    [3, 5],
    [12, 14],
    [24, 26],
  ];
  const recording = bursts(30, edges, { channels: 4 });
  recording.samples.forEach((channel) => {
    channel.forEach((value, i) => (channel[i] = value * (1 + i / 15_000) + 500 + 20 * Math.sin(i / 300)));
    channel.fill(1e5, 4001, 4004).fill(NaN, 8500, 9000);
  });
  recording.samples[0].fill(7);
  recording.samples[1].fill(0, 10_000);
  expect(seconds(detect(name, recording))).toEqual(edges);
});

describe('the activity gate', () => {
  it('reports each onset of 10 dB bursts within 100 ms', () => {
    const { acquisition, samples, labels } = bursts(22, EDGES, { snrDb: 10, rateHz: 1000 });
    const onsets = new ActivityGate(acquisition).push(samples).changes.filter(({ active }) => active);
    const delays = onsets.map(({ reportedAt }, i) => reportedAt - labels[i].start);
    expect(delays.filter((delay) => delay > 0 && delay <= 100)).toHaveLength(8);
  });

  it.each([1, 7, 333])('says the same in chunks of %i samples', (size) => {
    const { acquisition, samples } = bursts(3, [[1, 2]]);
    const [gate, changes] = [new ActivityGate(acquisition), []];
    for (let at = 0; at < lengthOf(samples); at += size)
      changes.push(...gate.push(sliceSignal(samples, at, at + size)).changes);
    expect(changes).toHaveLength(2);
    expect(changes).toEqual(new ActivityGate(acquisition).push(samples).changes);
  });

  it('learns rest after a start in mid-contraction, and gives strength only while active', () => {
    const { acquisition, samples } = bursts(8, [
      [0, 2],
      [4, 6],
    ]);
    const gate = new ActivityGate(acquisition);
    expect(gate.push(sliceSignal(samples, 0, 1900))).toEqual({ active: false, strength: 0, changes: [] });
    const { active, strength } = gate.push(sliceSignal(samples, 1900, 2500));
    expect([active, strength > 0.7]).toEqual([true, true]);
    expect(gate.push(sliceSignal(samples, 2500))).toMatchObject({ active: false, strength: 0 });
  });

  it('stays open through a hold of 20 s', () => {
    expect(seconds(detect('live', bursts(26, [[2, 22]])))).toEqual([[2, 22]]);
  });
});
