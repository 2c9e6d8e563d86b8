import { Module } from '@nestjs/common';
import { DatasetsController } from './datasets/datasets.controller.js';
import { DatasetsService } from './datasets/datasets.service.js';
import { RecordingsService } from './datasets/recordings.service.js';
import { ScreeningService } from './datasets/screening.service.js';
import { ErasureSweeper } from './erasure/erasure-sweeper.js';
import { ErasureController } from './erasure/erasure.controller.js';
import { ErasureService } from './erasure/erasure.service.js';
import { ExportsService } from './exports/exports.service.js';
import { ImportJob } from './imports/import.job.js';
import { ImportsController } from './imports/imports.controller.js';
import { ImportsService } from './imports/imports.service.js';
import { SignalsController } from './signals/signals.controller.js';
import { SignalsService } from './signals/signals.service.js';
import { UploadExpiry } from './uploads/upload-expiry.js';
import { UploadsService } from './uploads/uploads.service.js';

@Module({
  controllers: [ImportsController, DatasetsController, ErasureController, SignalsController],
  providers: [
    UploadsService,
    UploadExpiry,
    ExportsService,
    ImportsService,
    ImportJob,
    DatasetsService,
    RecordingsService,
    ScreeningService,
    SignalsService,
    ErasureService,
    ErasureSweeper,
  ],
})
export class IngestModule {}
