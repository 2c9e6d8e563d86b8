import { type Platform, type PlatformOptions, startPlatform as start } from '@sinew/server';
import { allowLongerCleanUp } from '../interrupt.js';

/** Starts the platform, and gives it the time that it needs to drain after Ctrl-C. */
export function startPlatform(options: PlatformOptions): Promise<Platform> {
  allowLongerCleanUp(1000 * options.settings.drainSeconds);
  return start(options);
}
