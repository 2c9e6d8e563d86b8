import { mean, median } from '@sinew/core/statistics';

/** Unbroken windows in order of time. Rest is the empty string. */
export interface CommandStream {
  /** The label at each window's last sample. A window that has none is not scored. */
  readonly truths: readonly (string | undefined)[];
  readonly commands: readonly string[];
  /** From one window to the next. */
  readonly stepMs: number;
}

/** Counts that add up over streams. */
export interface CommandTally {
  readonly windows: number;
  readonly rightWindows: number;
  readonly durationMs: number;
  readonly wrongCommands: number;
  readonly missedMovements: number;
  /** One for each movement. */
  readonly onsetDelaysMs: readonly number[];
  /** One for each movement that was not missed, and that ends before the stream does. */
  readonly releaseDelaysMs: readonly number[];
}

/** What a wearer feels. */
export interface CommandScores {
  /** The share of windows whose command is the label. */
  readonly right: number;
  /** Runs of one gesture's command during which that gesture is never the label. */
  readonly wrongPerMinute: number;
  readonly movements: number;
  /** Those during which their command never came. */
  readonly missedMovements: number;
  /** The median time from a movement's first window to its first command. A missed movement counts its whole length. */
  readonly onsetDelayMs?: number;
  /** The median time for which a command outlasts its movement, over the movements that were not missed. */
  readonly releaseDelayMs?: number;
  readonly minutes: number;
}

/** Calls `visit` for each run of one gesture. */
function forEachGesture(
  values: readonly (string | undefined)[],
  visit: (gesture: string, start: number, end: number) => void,
): void {
  for (let start = 0, end = 0; start < values.length; start = end) {
    const value = values[start];
    while (end < values.length && values[end] === value) end++;
    if (value) visit(value, start, end);
  }
}

export function tallyCommands({ truths, commands, stepMs }: CommandStream): CommandTally {
  let windows = 0;
  let rightWindows = 0;
  truths.forEach((truth, at) => {
    if (truth !== undefined) windows++;
    if (truth === commands[at]) rightWindows++;
  });

  let wrongCommands = 0;
  forEachGesture(commands, (gesture, start, end) => {
    const during = truths.slice(start, end);
    if (!during.includes(gesture) && during.some((truth) => truth !== undefined)) wrongCommands++;
  });

  let missedMovements = 0;
  const onsetDelaysMs: number[] = [];
  const releaseDelaysMs: number[] = [];
  forEachGesture(truths, (gesture, start, end) => {
    const first = commands.slice(start, end).indexOf(gesture);
    onsetDelaysMs.push(stepMs * (first < 0 ? end - start : first));
    if (first < 0) missedMovements++;
    else if (truths[end] !== undefined) {
      let released = end;
      while (commands[released] === gesture && truths[released] !== gesture) released++;
      releaseDelaysMs.push(stepMs * (released - end));
    }
  });
  const durationMs = windows * stepMs;
  return { windows, rightWindows, durationMs, wrongCommands, missedMovements, onsetDelaysMs, releaseDelaysMs };
}

export function mergeTallies(tallies: readonly CommandTally[]): CommandTally {
  const sumOf = (key: Exclude<keyof CommandTally, `${string}DelaysMs`>): number =>
    tallies.reduce((sum, tally) => sum + tally[key], 0);
  return {
    windows: sumOf('windows'),
    rightWindows: sumOf('rightWindows'),
    durationMs: sumOf('durationMs'),
    wrongCommands: sumOf('wrongCommands'),
    missedMovements: sumOf('missedMovements'),
    onsetDelaysMs: tallies.flatMap(({ onsetDelaysMs }) => onsetDelaysMs),
    releaseDelaysMs: tallies.flatMap(({ releaseDelaysMs }) => releaseDelaysMs),
  };
}

/** Given a tally for each subject: rates are means over subjects, and delays are medians over all their movements. */
export function scoreCommands(subjects: readonly CommandTally[]): CommandScores {
  const { onsetDelaysMs, releaseDelaysMs, missedMovements, durationMs } = mergeTallies(subjects);
  return {
    right: mean(subjects.map(({ rightWindows, windows }) => rightWindows / windows)),
    wrongPerMinute: mean(subjects.map((own) => own.wrongCommands / (own.durationMs / 60_000))),
    movements: onsetDelaysMs.length,
    missedMovements,
    onsetDelayMs: onsetDelaysMs.length > 0 ? median(onsetDelaysMs) : undefined,
    releaseDelayMs: releaseDelaysMs.length > 0 ? median(releaseDelaysMs) : undefined,
    minutes: durationMs / 60_000,
  };
}
