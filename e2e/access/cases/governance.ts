import { EXPERIMENT, newSite, syntheticFolder } from '../../support/platform.js';

export default async function cases({ site, dataset, recording, model }) {
  const { client } = site;
  const other = await newSite();
  const file = await (await client.downloadModel({ model: model.id })).bytes();
  const spareModel = await client.uploadModel({ name: 'spare', data: file });
  const [spareRun] = (await client.createExperiment({ dataset: dataset.id, name: 'spare', spec: EXPERIMENT })).runIds;
  await client.cancelRun({ id: spareRun });
  const share = await client.createShare({ site: other.name, model: spareModel.id });
  const { datasetId: spareSet } = await site.importFolder(syntheticFolder({ subjects: 1 }, 'spare'));
  const [erasedRecording] = (await client.listRecordings({ datasetId: spareSet })).recordings;
  return {
    listAuditEvents: { site: site.name },
    getMetrics: {},
    getUsage: { site: site.id },
    clearCache: {},
    setSiteLimits: { site: site.id, requestsPerMinute: 1 },
    createShare: { site: other.name, dataset: dataset.id },
    listShares: { targetId: spareModel.id },
    revokeShare: { id: share.id },
    previewErasure: { dataset: dataset.id, subject: '1' },
    eraseSubject: { dataset: dataset.id, subject: '2' },
    listErasures: {},
    traceRecordings: { recordingIds: [recording.id] },
    markErased: { recordingIds: [erasedRecording.id] },
    refitModel: { model: model.id },
    deleteModel: { model: spareModel.id },
    deleteRun: { id: spareRun },
  };
}
