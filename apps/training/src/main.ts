import { runAlone } from '@sinew/platform/launch';
import { TrainingModule } from './index.js';

await runAlone('training', { module: TrainingModule });
