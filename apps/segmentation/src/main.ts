import { runAlone } from '@sinew/platform/launch';
import { SegmentationModule } from './index.js';

await runAlone('segmentation', { module: SegmentationModule });
