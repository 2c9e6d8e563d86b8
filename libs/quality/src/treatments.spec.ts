// What holds for every treatment, and then what each is for.
import { decodeContainer, encodeContainer, Random } from '@sinew/core';
import { expectClose } from '@sinew/core/testing';
import { SectionFilter } from '@sinew/kernels';
import { joinSignals, sliceSignal } from '@sinew/signal';
import { sourcesOf } from './contamination/contaminate.js';
import { identify } from './identification.js';
import { treatments } from './registry.js';
import { arm } from './testing/arm.js';

const { acquisition, training, powers, spoil, test } = arm({ channels: 2 });
const FORMAT = { kind: 'test', version: 1 };

function fit(written) {
  const spec = treatments.schema.parse(written);
  const treatment = treatments.get(spec.type);
  const banded = (signal) => (treatment.band ? new SectionFilter(treatment.band(acquisition)).process(signal) : signal);
  const clean = { acquisition, rest: training.rest.map(banded), movement: training.movement.map(banded) };
  const saved = encodeContainer(FORMAT, treatment.fit(clean, spec, new Random(1)));
  const state = treatment.state.parse(decodeContainer(FORMAT, saved, 'test').content);
  return { banded, state, spec, clean, open: (more = {}) => treatment.open(state, { ...spec, ...more }, acquisition) };
}

const fitted = {
  guard: fit('guard'),
  tosin: fit({ type: 'tosin', episodes: 8, pooled: true }),
  'tosin-thesis': fit({ type: 'tosin-thesis', episodes: 1, pooled: true, windowMs: 500, hiddenUnits: 4 }),
};

it('has a case here for each treatment', () => expect(Object.keys(fitted)).toEqual(treatments.names));

describe.each([
  ['guard', {}, 0.8],
  ['tosin', {}, 0.6],
  ['tosin', { online: true }, 0.6],
  ['tosin', { learner: 'fuzzy-argmax' }, 0.6],
])('%s %j', (name, options, leastAccuracy) => {
  const { open, banded } = fitted[name];

  it('gives the same signal and judgements however the signal is cut, and leaves it unchanged', () => {
    const signal = sliceSignal(spoil({ kinds: ['blocks'] }).signal, 0, 6000);
    const [before, whole, treater] = [joinSignals([signal], 2), open(options).process(signal), open(options)];
    const parts = [0, 1, 1, 38, 700, 4321].map((start, at, starts) =>
      treater.process(sliceSignal(signal, start, starts[at + 1])),
    );
    expect(
      joinSignals(
        parts.map((part) => part.signal),
        2,
      ),
    ).toEqual(whole.signal);
    expect(parts.flatMap(({ judgements }) => judgements)).toEqual(whole.judgements);
    expect(signal).toEqual(before);
  });

  it('names the five classes in another session', () => {
    const trial = {
      restPowers: powers.rest,
      snrDb: -25,
      sources: sourcesOf({ harmonics: 0, recordings: {} }, acquisition),
      seed: [1],
      episodes: 1,
    };
    const counts = identify(open(options), [banded(test.samples)], trial)[0].flatMap((own) =>
      own.map((row, truth) => [row[truth], row.reduce((a, b) => a + b)]),
    );
    const [right, all] = [0, 1].map((at) => counts.reduce((sum, pair) => sum + pair[at], 0));
    expect(right / all).toBeGreaterThan(leastAccuracy);
  });
});

describe("Tosin's agent", () => {
  const signal = fitted.tosin.banded(sliceSignal(spoil({ kinds: ['blocks'] }).signal, 0, 12_000));
  const severitiesOf = (treater) => treater.process(signal).judgements.map(({ channels }) => channels[0].severity);

  it('takes its window and its hidden units from its options', () => {
    const { open, state } = fitted['tosin-thesis'];
    expect(
      open()
        .process(sliceSignal(signal, 0, 1200))
        .judgements.map(({ end }) => end),
    ).toEqual([500, 1000]);
    expect(state[0]).toMatchObject({ actor: { hidden: 4 }, critic: { hidden: 4 } });
    expect(state[0].systems[0].form).toBe('reciprocal');
  });

  it('carries what it learned online into the next recording, as if the signal had gone on', () => {
    const [unbroken, broken] = [fitted.tosin.open({ online: true }), fitted.tosin.open({ online: true })];
    const first = severitiesOf(unbroken);
    expect(severitiesOf(broken)).toEqual(first);
    const second = severitiesOf(broken.carryOn());
    expect(second).toEqual(severitiesOf(unbroken));
    expect(second).not.toEqual(first);
    expect(fitted.tosin.open().carryOn).toBeUndefined();
  });

  it("goes on from a fitted state, with that state's fuzzy systems, and leaves it as it was", () => {
    const { state, spec, clean } = fitted.tosin;
    const before = state[0].actor.weights.slice();
    const [resumed] = treatments
      .get('tosin')
      .resume(state, clean, { ...spec, episodes: 1, learningRate: 1e-6 }, new Random(2));
    expect(resumed.systems).toBe(state[0].systems);
    expect(resumed.actor.weights).not.toEqual(before);
    expectClose(resumed.actor.weights, before, { absolute: 1e-3 });
    expect(state[0].actor.weights).toEqual(before);
  });
});

describe('the guard', () => {
  const shareOf = (judgements, [from, to], holds) => {
    const within = judgements.filter(({ end }) => end > from && end <= to);
    return within.filter(({ channels }) => holds(channels)).length / within.length;
  };

  it.each(['white', 'dead', 'saturated'])('leaves a %s channel out, and takes it back when it recovers', (kind) => {
    const { signal } = spoil(
      { kinds: [kind], snrDb: -30, clipAt: 0.1, channels: [2] },
      sliceSignal(test.samples, 4500, 7000),
    );
    const { judgements } = fitted.guard
      .open()
      .process(joinSignals([sliceSignal(test.samples, 0, 4500), signal, sliceSignal(test.samples, 7000)], 2));
    expect(shareOf(judgements, [4800, 7000], ([, { used, state }]) => !used && state === kind)).toBeGreaterThan(0.85);
    expect(shareOf(judgements, [8000, Infinity], ([, { used }]) => used)).toBeGreaterThan(0.95);
    expect(shareOf(judgements, [0, Infinity], ([{ used }]) => used)).toBeGreaterThan(0.95);
  });

  it('filters mains out, and keeps the channel', () => {
    const [clean, spoiled] = [test.samples, spoil({ kinds: ['mains'], harmonics: 2 }).signal].map((signal) =>
      fitted.guard.open().process(signal),
    );
    const left = spoiled.signal[0]
      .subarray(2000)
      .reduce((most, value, i) => Math.max(most, Math.abs(value - clean.signal[0][2000 + i])), 0);
    expect(left).toBeLessThan(0.01 * Math.sqrt(powers.rest[0]));
    expect(
      shareOf(spoiled.judgements, [2000, Infinity], ([{ used, state }]) => used && state === 'mains'),
    ).toBeGreaterThan(0.85);
  });
});
