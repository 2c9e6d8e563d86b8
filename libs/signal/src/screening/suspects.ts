// Judges each channel over a whole data set. One file cannot tell a column of labels from an electrode that came off.
import type { Channel, RecordingInfo } from '../recording.js';
import { type Behaviour, cureFor, type NamedChannel, warningFor } from './behaviour.js';
import { contrastOf, type LevelContrast } from './levels.js';
import { joinLevels, type Levels, NO_LEVELS, type ScreenedChannel, type Screening } from './screener.js';

export interface ScreenedRecording extends Pick<RecordingInfo, 'path' | 'subject' | 'session' | 'acquisition'> {
  readonly screening: Screening;
}

/** A channel that is no muscle, or whose level follows the label. */
export interface Suspect {
  readonly channel: string;
  readonly kind: 'clock' | 'counter' | 'class' | 'trigger' | 'constant' | 'level' | 'drift';
  /** A recording that shows it. */
  readonly path: string;
  /** What it does, and the keys that settle it. */
  readonly message: string;
  /** Whether a run that takes it as an input is refused. */
  readonly isRefused: boolean;
  /** Whether a high-pass filter on it lifts that. */
  readonly isCuredByHighpass: boolean;
}

/** The chance of a false alarm in a data set whose levels are unrelated to its labels. */
const FALSE_ALARMS = 0.003;
/** Strong contractions clip an 8-bit armband more on one side, which moves the level by up to half of this. */
const MIN_SPAN = 0.4;
const MIN_PULSING = 0.5;
const MIN_EXPLAINED = 0.75;
/** Twice what an even drift gives. */
const STEADY_GAP = 7;
/** A larger step between two labels of one recording rings through a high-pass filter. */
const MAX_FILTERED_SPAN = 20;
/** A dead channel may jump in a file or two. */
const MIN_STEPPING_SHARE = 0.05;

/** One channel in one recording. */
interface Appearance extends ScreenedChannel {
  readonly recording: ScreenedRecording;
  readonly channel: Channel;
  readonly place: number;
}

/** Channels whose kind the user has stated are taken at their word. */
export function findSuspects(recordings: readonly ScreenedRecording[]): Suspect[] {
  const appearances = recordings.flatMap((recording) =>
    recording.screening.channels.flatMap((screened, place): Appearance[] =>
      screened.isDeclared ? [] : [{ ...screened, recording, channel: recording.acquisition.channels[place], place }],
    ),
  );
  const channels = [...Map.groupBy(appearances, ({ channel }) => channel.name).values()];
  return channels.flatMap((own) => byBehaviour(own) ?? byLevel(own, channels.length) ?? asConstant(own) ?? []);
}

const nameOf = ({ channel, column }: Appearance): NamedChannel => ({ name: channel.name, column });
const sittingOf = ({ recording }: Appearance): string => JSON.stringify([recording.subject, recording.session]);

function refused(shown: Appearance, kind: Suspect['kind'], warning: string | undefined): Suspect {
  const message = `${warning ?? ''} If a model is meant to see it, list it under channels with its kind.`;
  return {
    channel: shown.channel.name,
    kind,
    path: shown.recording.path,
    message,
    isRefused: true,
    isCuredByHighpass: false,
  };
}

function byBehaviour(all: readonly Appearance[]): Suspect | undefined {
  const known = all.filter(({ behaviour }) => behaviour !== 'unknown');
  const showing = (...behaviours: Behaviour[]): Appearance[] =>
    known.filter(({ behaviour }) => behaviours.includes(behaviour));
  const asShown = ([first]: Appearance[]): Suspect =>
    refused(first, first.behaviour as Suspect['kind'], warningFor(nameOf(first), first.behaviour));

  const counting = showing('clock', 'counter');
  if (counting.length > 0 && 2 * counting.length >= known.length) return asShown(counting);
  if (showing('signal').length > 0) return undefined;
  const stepping = showing('class', 'trigger');
  if (stepping.length > showing('flicker').length && stepping.length >= MIN_STEPPING_SHARE * known.length)
    return asShown(stepping);

  const constants = showing('constant');
  const sittings = [...Map.groupBy(constants, sittingOf).values()];
  const shown = sittings.find((own) => own.some(({ value }) => value !== own[0].value))?.[0];
  if (!shown || 2 * constants.length < known.length) return undefined;
  const habit = 'is constant within each file but differs between them, and looks like a label column';
  return refused(
    shown,
    'class',
    `${shown.channel.name} ${habit}. In dataset.yaml, ${cureFor(nameOf(shown), 'class')}.`,
  );
}

/** Offsets may differ between sittings and between people, so each is also tested by itself. */
function byLevel(all: readonly Appearance[], channelCount: number): Suspect | undefined {
  const isSignal = all.some(({ behaviour }) => behaviour === 'signal');
  const [{ channel, recording }] = all;
  if (isSignal && !(channel.kind === 'emg' && recording.acquisition.signal === 'raw')) return undefined;
  const subjects = [...Map.groupBy(all, (one) => one.recording.subject).values()];
  const sittings = [...Map.groupBy(all, sittingOf).values()];
  const groups = [
    all,
    ...(subjects.length > 1 ? subjects : []),
    ...(sittings.length > subjects.length ? sittings : []),
  ];

  const telling = groups.flatMap((group) => {
    const contrast = contrastOf(levelsByLabel(group));
    const isTelling =
      contrast && contrast.explained >= MIN_EXPLAINED && contrast.chance * groups.length * channelCount < FALSE_ALARMS;
    return isTelling ? [{ ...contrast, shown: group[0] }] : [];
  });
  if (!isSignal) {
    const shown = telling.at(0)?.shown;
    const habit = 'has only a few values, and they follow the label';
    return (
      shown && refused(shown, 'class', `${channel.name} ${habit}. In dataset.yaml, ${cureFor(nameOf(shown), 'class')}.`)
    );
  }
  const large = telling.filter(({ span, pulsing }) => span >= MIN_SPAN || pulsing >= MIN_PULSING);
  const steady = large.find(({ gap }) => gap >= STEADY_GAP);
  if (steady) return steadyLevel(steady.shown, steady);
  return large.length > 0 ? driftingLevel(large[0].shown) : undefined;
}

function levelsByLabel(group: readonly Appearance[]): Levels[] {
  const byLabel = new Map<string, Levels>();
  for (const { recording, place } of group) {
    for (const { label, levels } of recording.screening.labels)
      byLabel.set(label, joinLevels(byLabel.get(label) ?? NO_LEVELS, levels[place]));
  }
  return [...byLabel.values()];
}

const HIGHPASS = 'filters: [{ type: highpass, cutoffHz: 20 }]';

function steadyLevel(shown: Appearance, { span, pulsing }: LevelContrast): Suspect {
  // Where the level stands far off, the skewness that noise has by chance says nothing.
  const isPulsing = pulsing >= MIN_PULSING && span < 1;
  const isCuredByHighpass = !isPulsing && (span <= MAX_FILTERED_SPAN || shown.recording.screening.labels.length === 1);
  const warning =
    `${shown.channel.name} is taken as raw EMG, but its steady level gives the label away. In dataset.yaml, give ` +
    `signal: envelope if it is rectified, and if it is no muscle, ${cureFor(nameOf(shown), 'signal')}.` +
    (isCuredByHighpass ? ` If the level is an electrode's offset, give the experiment ${HIGHPASS}.` : '');
  return { ...refused(shown, 'level', warning), isCuredByHighpass };
}

function driftingLevel({ channel, recording }: Appearance): Suspect {
  const message =
    `The level of ${channel.name} differs by label, as when a baseline drifts while the movements are recorded one ` +
    `after another. A model can learn that in place of the muscle. If it is raw EMG, give the experiment ${HIGHPASS}, ` +
    'and if it is rectified, give signal: envelope in dataset.yaml.';
  return {
    channel: channel.name,
    kind: 'drift',
    path: recording.path,
    message,
    isRefused: false,
    isCuredByHighpass: true,
  };
}

/** A channel that is dead throughout tells a model nothing, so it does no harm. */
function asConstant(all: readonly Appearance[]): Suspect | undefined {
  const [shown] = all;
  if (!all.every(({ behaviour }) => behaviour === 'constant')) return undefined;
  const message = `${shown.channel.name} is constant in every file. In dataset.yaml, ${cureFor(nameOf(shown), 'signal')} to leave it out.`;
  return {
    channel: shown.channel.name,
    kind: 'constant',
    path: shown.recording.path,
    message,
    isRefused: false,
    isCuredByHighpass: false,
  };
}
