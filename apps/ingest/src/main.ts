import { runAlone } from '@sinew/platform/launch';
import { IngestModule } from './index.js';

await runAlone('ingest', { module: IngestModule });
