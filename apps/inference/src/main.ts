import { runAlone } from '@sinew/platform/launch';
import { InferenceModule } from './index.js';

await runAlone('inference', { module: InferenceModule });
