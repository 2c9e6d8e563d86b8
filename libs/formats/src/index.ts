export { bidsFiles } from './bids/bids-writer.js';
export { mismatchFindings, readAtSharedRate } from './dataset/agreement.js';
export { keptChannels } from './dataset/channels.js';
export { type DatasetFile, isFolder, listFolder } from './dataset/dataset-files.js';
export { findManifestFor, planLoneFile } from './dataset/find-manifest.js';
export { duplicateFindings, type Finding } from './dataset/findings.js';
export { sha256OfFile } from './dataset/hash-file.js';
export { checkRestLabel, numberRepetitions } from './dataset/labels.js';
export { loadDataset, loadRecording, openDataset } from './dataset/load.js';
export {
  decodeManifest,
  isManifestName,
  type Manifest,
  MANIFEST_NAME,
  manifestSchema,
  parseManifest,
} from './dataset/manifest.js';
export { packedSize, packZip } from './dataset/pack-zip.js';
export type { DatasetPlan, PlannedFile } from './dataset/dataset-plan.js';
export { planDataset, planDatasetAs, unmatchedWarning } from './dataset/plan.js';
export { planPaths, proposeFromSamples, proposeManifest } from './dataset/plan-paths.js';
export { manifestText } from './dataset/proposal-text.js';
export { proposePattern } from './dataset/propose.js';
export { type ReadRecording, readRecording } from './dataset/read-recording.js';
export { planVersion, type VersionSources } from './dataset/versions.js';
export { writeSimulatedDataset } from './dataset/write-simulated.js';
export { type MadeFile, unpackZip, zipEntries, zipMadeFiles } from './dataset/zip.js';
export { type RecordingFormat, recordingFormatOf, writeRecording } from './export/recording-writer.js';
export { type TableColumn, type TableFormat, tableFormatOf, writeBatches, writeTable } from './export/table-writer.js';
export { type Inspection, inspectFile, summarizeLabels } from './reading/inspect.js';
export { LIMITS, sizeText } from './reading/limits.js';
export { type LoadedFile, loadFile } from './reading/load-file.js';
export type { FileChannel, ReadHints } from './reading/reader.js';
export { readBytes } from './reading/source.js';
export { decodeText } from './reading/text.js';
