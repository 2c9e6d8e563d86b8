import { listFolder, packZip } from '@sinew/formats';
import { EXPERIMENT } from '../../support/platform.js';

/** For each method, a request that works for the owner and names the owner's things wherever it can. */
export default async function cases({ site, grpc, folder, importId, dataset, recording, run, model }) {
  const upload = await site.client.createUpload({ data: packZip(listFolder(folder)) });
  const { token } = await site.client.createToken({ name: 'spare', role: 'viewer' });
  const method = { from: 'labels' };
  const { segmentations } = await grpc.segmentRecordings({ recordingIds: [recording.id], method });
  await site.client.setAlias({ model: model.id, alias: 'old' });
  const start = { model: model.id, channels: 4, sampleRateHz: 1000 };
  return {
    getCaller: {},
    listSites: {},
    createSite: { name: 'another' },
    listTokens: {},
    createToken: { name: 'mine', role: 'viewer' },
    revokeToken: { id: token.id },
    createUpload: { data: Buffer.from('bytes') },
    startImport: { uploadId: upload.id },
    reviseDataset: { dataset: dataset.id },
    getImport: { id: importId },
    watchImport: { id: importId },
    cancelImport: { id: importId },
    listDatasets: { name: dataset.name },
    getDataset: { dataset: dataset.id },
    deleteDataset: { id: dataset.id },
    listRecordings: { datasetId: dataset.id },
    listSuspectChannels: { dataset: dataset.id },
    getRecording: { id: recording.id },
    batchGetRecordings: { ids: [recording.id] },
    downloadOriginal: { id: recording.id },
    segmentRecordings: { recordingIds: [recording.id], method },
    computeFeatures: { segmentations, frontEnd: { window: { lengthMs: 100, stepMs: 100 }, features: ['MAV'] } },
    createExperiment: { dataset: dataset.id, spec: EXPERIMENT },
    listExperiments: { datasetId: dataset.id },
    getExperiment: { id: run.experimentId },
    listRuns: { experimentId: run.experimentId },
    getRun: { id: run.id },
    watchRun: { id: run.id },
    cancelRun: { id: run.id },
    listResults: { runId: run.id },
    listModels: { runId: run.id },
    getModel: { model: model.id },
    checkModel: { model: model.id, streams: true },
    downloadModel: { model: model.id },
    exportModel: { model: model.id },
    uploadModel: { name: model.name, data: await (await site.client.downloadModel({ model: model.id })).bytes() },
    setAlias: { model: model.id, alias: 'live' },
    deleteAlias: { model: model.id, alias: 'old' },
    predict: { model: model.id, sampleRateHz: 1000, channels: Array(4).fill({ samples: [0, 1] }) },
    predictStream: { steps: [{ start: { ...start, model: model.name } }] },
    stream: { start },
  };
}
