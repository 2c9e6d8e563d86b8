import { scoreEvents } from '../scoring/score.js';
import { bursts, detect } from '../testing/bursts.js';

const RATE_HZ = 500;
/** Seven movements of 2 s, each followed by 3 s of rest. The fourth runs from 17 to 19 s. */
const EDGES = Array.from({ length: 7 }, (_, i) => [2 + 5 * i, 4 + 5 * i]);

/** The movements, with the noise from 17 s to 22 s scaled by `gainAt` in place of the fourth. */
function withFourth(gainAt) {
  const recording = bursts(37, EDGES.toSpliced(3, 1), { channels: 4, snrDb: 26 });
  for (const channel of recording.samples)
    for (let i = 17 * RATE_HZ; i < 22 * RATE_HZ; i++) channel[i] *= gainAt(i / RATE_HZ - 17);
  return detect('auto', recording);
}

const scoreOf = (found) => scoreEvents(found, bursts(0, EDGES).labels, RATE_HZ);

it.each([
  ['is far weaker than its neighbours', (seconds) => (seconds < 2 ? 1.3 : 1)],
  ['fades as it is held', (seconds) => (seconds < 0.6 ? 20 : seconds < 2 ? 1.5 : 1)],
  ['relaxes until the next one', (seconds) => (seconds < 2 ? 20 : 4.5)],
])('finds the extent of a movement that %s', (_, gainAt) => {
  expect(scoreOf(withFourth(gainAt))).toMatchObject({ hits: 7, extras: 0 });
});

it('does not invent a repetition that was skipped', () => {
  expect(scoreOf(withFourth(() => 1))).toMatchObject({ hits: 6, extras: 0 });
});

it('keeps a steady hold whole, though it is twice as long as the others', () => {
  const fourth = withFourth((seconds) => (seconds < 4 ? 20 : 1))[3];
  expect([fourth.start, fourth.end].map((sample) => Math.round((10 * sample) / RATE_HZ) / 10)).toEqual([17, 21]);
});
