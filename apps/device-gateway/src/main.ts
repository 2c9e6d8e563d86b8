import { runAlone } from '@sinew/platform/launch';
import { DeviceGatewayModule } from './index.js';

await runAlone('device-gateway', { module: DeviceGatewayModule });
