import { runAlone } from '@sinew/platform/launch';
import { FeatureModule } from './index.js';

await runAlone('feature', { module: FeatureModule });
