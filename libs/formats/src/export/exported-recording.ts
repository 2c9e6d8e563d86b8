import type { Recording } from '@sinew/signal';

export type ExportedRecording = Pick<Recording, 'path' | 'acquisition' | 'labels' | 'samples'>;
