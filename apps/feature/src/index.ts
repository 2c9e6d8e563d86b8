import { Module } from '@nestjs/common';
import { CacheSweeper } from './cache-sweeper.js';
import { FeatureController } from './feature.controller.js';
import { FeatureService } from './feature.service.js';
import { QualityController } from './quality/quality.controller.js';
import { QualityService } from './quality/quality.service.js';

@Module({
  controllers: [FeatureController, QualityController],
  providers: [FeatureService, QualityService, CacheSweeper],
})
export class FeatureModule {}
