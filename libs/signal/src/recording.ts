/** Samples in physical units, an array for each channel. NaN marks a gap. */
export type Signal = readonly Float32Array[];

export interface Channel {
  readonly name: string;
  /** `emg`, `fmg`, `acc` and so on. */
  readonly kind: string;
  /** Empty where neither the file nor the manifest states one. */
  readonly unit: string;
  readonly sampleRateHz: number;
  /** Where on the body the sensor sits. */
  readonly site?: string;
}

/** How a signal was taken: all that a method may know of it besides its samples. */
export interface Acquisition {
  readonly channels: readonly Channel[];
  /** An `envelope` is already rectified and smoothed. */
  readonly signal: 'raw' | 'envelope';
  /** On a `ring` the channels are evenly spaced round the limb, in order. */
  readonly layout?: 'ring';
  readonly mainsHz?: number;
}

/** A stretch of one label, from `start` up to, and without, `end`, in samples of the recording's fastest channel. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  readonly label: string;
  readonly repetition: string;
}

/** All that is known of a recording besides its samples. */
export interface RecordingInfo {
  /** The file's path inside its data set. Errors name it. */
  readonly path: string;
  readonly subject: string;
  readonly session: string;
  readonly acquisition: Acquisition;
  /** In order and without overlap. Samples outside them are unlabelled. */
  readonly labels: readonly Segment[];
  /** The label that means no movement. */
  readonly restLabel?: string;
  /** One for each channel. */
  readonly channelNotes?: readonly ChannelNote[];
}

/** What the user and the file say of a channel, which matters where it does not behave as muscle does. */
export interface ChannelNote {
  /** Whether the user has stated its kind. A model may then take it, whatever it holds. */
  readonly isDeclared?: boolean;
  /** Its position among the file's columns, from 1. */
  readonly column?: number;
}

/** Continuous values to predict, such as joint angles, each at its own rate. They begin with the signal's first sample. */
export interface TargetSignal {
  readonly channels: readonly Pick<Channel, 'name' | 'unit' | 'sampleRateHz'>[];
  readonly samples: Signal;
}

export interface Recording extends RecordingInfo {
  readonly samples: Signal;
  /** Apart from `samples`, so that no method can take them as inputs. */
  readonly targets?: TargetSignal;
}
