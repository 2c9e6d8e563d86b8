import { joinSignals, SimulatedArm } from '@sinew/signal';

export const GESTURES = ['fist', 'open', 'flexion', 'pinch'];
export const EVEN = [1, 2].flatMap(() =>
  GESTURES.flatMap((gesture) => [
    ['rest', 0.5],
    [gesture, 1.5],
  ]),
);

/** A synthetic recording of `holds`, each a label and its seconds. */
export function record(
  session,
  holds,
  { turn = 0, change = (signal) => signal, layout = 'ring', subject = '1', repetition = '1' } = {},
) {
  const arm = new SimulatedArm({ subject, session, sampleRateHz: 200 });
  // The simulator turns its electrodes, which takes the pattern toward the lower channels.
  arm.turn = -turn;
  let end = 0;
  const labels = holds.map(([label, seconds]) => ({ label, repetition, start: end, end: (end += 200 * seconds) }));
  const chunks = holds.map(([label, seconds]) => arm.next(label, 200 * seconds));
  const [acquisition, samples] = [{ ...arm.acquisition, layout: layout || undefined }, change(joinSignals(chunks, 8))];
  return {
    path: `${subject}/${session}/${repetition}`,
    subject,
    session,
    acquisition,
    labels,
    restLabel: 'rest',
    samples,
  };
}
