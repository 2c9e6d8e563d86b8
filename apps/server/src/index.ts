import type { App } from '@sinew/contracts';
import { launch, type Platform, type PlatformOptions, type Service } from '@sinew/platform/launch';

export type { Platform, PlatformOptions };

/** A process loads only the services that it runs. */
const LOADERS: Record<App, () => Promise<Service>> = {
  api: async () => (await import('@sinew/api')).apiService,
  ingest: async () => ({ module: (await import('@sinew/ingest')).IngestModule }),
  segmentation: async () => ({ module: (await import('@sinew/segmentation')).SegmentationModule }),
  feature: async () => ({ module: (await import('@sinew/feature')).FeatureModule }),
  training: async () => ({ module: (await import('@sinew/training')).TrainingModule }),
  inference: async () => ({ module: (await import('@sinew/inference')).InferenceModule }),
  'device-gateway': async () => ({ module: (await import('@sinew/device-gateway')).DeviceGatewayModule }),
};

/** Starts the platform, or some of its services, in this process. */
export function startPlatform(options: PlatformOptions): Promise<Platform> {
  return launch(options, (app) => LOADERS[app]());
}
