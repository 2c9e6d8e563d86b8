import { runAlone } from '@sinew/platform/launch';
import { apiService } from './service.js';

await runAlone('api', apiService);
