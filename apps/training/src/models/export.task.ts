import { buffer } from 'node:stream/consumers';
import { exportAsC } from '@sinew/codegen';
import { zipMadeFiles } from '@sinew/formats';
import { Model } from '@sinew/pipeline';
import type { Task } from '@sinew/platform/storage';

/** A model's C as a zip with one folder, which is how the Arduino IDE takes a library. */
export const zipModelAsC: Task<{ storageKey: string; place: string }, Uint8Array> = {
  module: import.meta.url,
  name: 'zipModelAsC',
  async run({ storageKey, place }, store) {
    const { files } = exportAsC(await Model.fromBytes(await store.get(storageKey), place), place);
    const made = Object.entries(files).map(([path, text]) => ({
      path: `SinewModel/${path}`,
      content: () => [Buffer.from(text)],
    }));
    return buffer(zipMadeFiles(made));
  },
};
