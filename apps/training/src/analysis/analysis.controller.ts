import type * as v1 from '@sinew/contracts';
import { AnalysisServiceDefinition } from '@sinew/contracts';
import { DEFAULT_PRESET, experimentJsonSchema, presets } from '@sinew/pipeline';
import { type Call, Implements } from '@sinew/platform';
import { ComparisonService } from './comparison.service.js';
import { ReportsService } from './reports.service.js';
import { SiteScoresService } from './site-scores.service.js';
import { SplitPreviewService } from './split-preview.service.js';

@Implements(AnalysisServiceDefinition)
export class AnalysisController {
  constructor(
    private readonly reports: ReportsService,
    private readonly comparisons: ComparisonService,
    private readonly previews: SplitPreviewService,
    private readonly sites: SiteScoresService,
  ) {}

  getRunSites({ id }: v1.GetRunSitesRequest, call: Call): Promise<v1.RunSites> {
    return this.sites.of(id, call);
  }

  getRunClasses(request: v1.GetRunClassesRequest, call: Call): Promise<v1.RunClasses> {
    return this.reports.classes(request, call);
  }

  getRunFeatures(request: v1.GetRunFeaturesRequest, call: Call): Promise<v1.RunFeatures> {
    return this.reports.features(request, call);
  }

  getRunTuning({ id }: v1.GetRunTuningRequest, call: Call): Promise<v1.RunTuning> {
    return this.reports.tuning(id, call);
  }

  getRunAdaptation({ id }: v1.GetRunAdaptationRequest, call: Call): Promise<v1.RunAdaptation> {
    return this.reports.adaptation(id, call);
  }

  getRunCommands({ id }: v1.GetRunCommandsRequest, call: Call): Promise<v1.RunCommands> {
    return this.reports.commands(id, call);
  }

  getRunPredictions(request: v1.GetRunPredictionsRequest, call: Call): Promise<v1.RunPredictions> {
    return this.reports.predictions(request, call);
  }

  exportRunPredictions(request: v1.ExportRunPredictionsRequest, call: Call): AsyncIterable<v1.FileChunk> {
    return this.reports.predictionTable(request, call);
  }

  compareRuns(request: v1.CompareRunsRequest, call: Call): Promise<v1.Comparison> {
    return this.comparisons.compare(request, call);
  }

  previewSplit(request: v1.PreviewSplitRequest, call: Call): Promise<v1.SplitPreview> {
    return this.previews.preview(request, call);
  }

  listPresets(): Promise<v1.ListPresetsResponse> {
    return Promise.resolve({
      presets: presets.map(({ name, summary, keys, replication }) => ({
        name,
        summary,
        keys,
        replicationKeys: replication,
        isDefault: name === DEFAULT_PRESET,
      })),
    });
  }

  getExperimentSchema(): Promise<v1.ExperimentSchema> {
    return Promise.resolve({ schema: experimentJsonSchema() });
  }
}
