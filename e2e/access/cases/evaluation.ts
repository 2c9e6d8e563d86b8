import { EXPERIMENT } from '../../support/platform.js';

export default async function cases({ site, dataset, run }) {
  const { id } = run;
  const rival = await site.run(dataset.id, { ...EXPERIMENT, features: ['MAV'] });
  return {
    repeatRun: { id },
    getRunClasses: { id },
    getRunFeatures: { id },
    getRunTuning: { id },
    getRunAdaptation: { id },
    getRunCommands: { id },
    getRunPredictions: { id },
    exportRunPredictions: { id },
    compareRuns: { runIds: [id, rival.id] },
    previewSplit: { dataset: dataset.id, spec: EXPERIMENT },
    listPresets: {},
    getExperimentSchema: {},
  };
}
