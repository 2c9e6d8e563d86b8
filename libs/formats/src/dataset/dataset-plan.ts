import type { DatasetFile } from './dataset-files.js';
import type { Manifest } from './manifest.js';
import type { Captures } from './path-pattern.js';

export interface PlannedFile extends DatasetFile {
  readonly captures: Captures;
  /** The other files that it is read with: a WFDB header, its events, BIDS sidecars. */
  readonly companions: readonly DatasetFile[];
  /** One of the companions. */
  readonly events?: DatasetFile;
  /** Whether its companions are BIDS sidecars. */
  readonly isBids?: boolean;
  /** The rate of the data set's other files, which settles what this one's time stamps leave open. */
  readonly sharedRateHz?: number;
}

export interface DatasetPlan {
  readonly manifest: Manifest;
  /** The manifest as it was written. EMG-BIDS has none. */
  readonly manifestText?: string;
  /** In natural order. */
  readonly recordings: readonly PlannedFile[];
  /** The paths that are neither recordings nor read with one. */
  readonly unmatched: readonly string[];
  /** The folder that the whole data set is wrapped in, with its slash, or empty. The plan's paths leave it out. */
  readonly root: string;
}
