import { mergeTallies, scoreCommands, tallyCommands } from './commands.js';

/** A letter is a gesture, a dot is rest, and a question mark has no label. */
const read = (text) => [...text].map((letter) => (letter === '.' ? '' : letter === '?' ? undefined : letter));
const tally = (truths, commands) => tallyCommands({ truths: read(truths), commands: read(commands), stepMs: 50 });

it('counts by hand: a late start, a slow release, a wrong command and a missed movement', () => {
  expect(tally('..aaaa....bbb...', '....aaa..c.c....')).toEqual({
    windows: 16,
    rightWindows: 9,
    durationMs: 800,
    wrongCommands: 2,
    missedMovements: 1,
    onsetDelaysMs: [100, 150],
    releaseDelaysMs: [50],
  });
});

it('does not call a command wrong that begins early, but does one that comes back after its movement', () => {
  expect(tally('...aa.....', '.aaaa..aa.')).toMatchObject({
    wrongCommands: 1,
    onsetDelaysMs: [0],
    releaseDelaysMs: [0],
  });
});

it('scores nothing where there is no label, nor the release of a movement that the stream ends in', () => {
  expect(tally('???..aa', 'bb...aa')).toMatchObject({
    windows: 4,
    rightWindows: 4,
    wrongCommands: 0,
    releaseDelaysMs: [],
  });
});

it('takes means over subjects for rates, and medians over movements for delays', () => {
  const first = mergeTallies([tally('.aaa', '..aa'), tally('.aaa', 'b..a')]);
  expect(scoreCommands([first, tally('aaaa', 'aaaa')])).toMatchObject({
    right: (4 / 8 + 1) / 2,
    wrongPerMinute: expect.closeTo(150 / 2),
    movements: 3,
    onsetDelayMs: 50,
  });
});
