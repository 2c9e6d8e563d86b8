// Starting services in this process. It loads little, so the database can start while the services are being loaded.
export { launch, type Platform, type PlatformOptions } from './launch.js';
export { runAlone } from './run-alone.js';
export type { FrontDoor, Service } from './service.js';
