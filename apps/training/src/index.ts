import { Module } from '@nestjs/common';
import { AnalysisController } from './analysis/analysis.controller.js';
import { ComparisonService } from './analysis/comparison.service.js';
import { ReportsService } from './analysis/reports.service.js';
import { SiteScoresService } from './analysis/site-scores.service.js';
import { SplitPreviewService } from './analysis/split-preview.service.js';
import { ExperimentData } from './experiments/experiment-data.js';
import { ExperimentsController } from './experiments/experiments.controller.js';
import { ExperimentsService } from './experiments/experiments.service.js';
import { ResultsService } from './experiments/results.service.js';
import { RoomForRuns } from './experiments/room-for-runs.js';
import { RunsService } from './experiments/runs.service.js';
import { LineageController } from './models/lineage.controller.js';
import { LineageService } from './models/lineage.service.js';
import { ModelFilesService } from './models/model-files.service.js';
import { ModelsController } from './models/models.controller.js';
import { ModelsService } from './models/models.service.js';
import { PromotionService } from './models/promotion.service.js';
import { RefitService } from './models/refit.service.js';
import { RemovalService } from './models/removal.service.js';
import { FinishJob } from './runs/finish.job.js';
import { FoldJob } from './runs/fold.job.js';
import { PlanJob } from './runs/plan.job.js';
import { RunContext } from './runs/run-context.js';

@Module({
  controllers: [ExperimentsController, AnalysisController, ModelsController, LineageController],
  providers: [
    ExperimentsService,
    RoomForRuns,
    RunsService,
    ResultsService,
    RunContext,
    PlanJob,
    FoldJob,
    FinishJob,
    ExperimentData,
    ReportsService,
    ComparisonService,
    SiteScoresService,
    SplitPreviewService,
    ModelsService,
    ModelFilesService,
    LineageService,
    PromotionService,
    RefitService,
    RemovalService,
  ],
})
export class TrainingModule {}
